package dev.nomt4j.internal;

import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.ChangeProof;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.Witness;
import dev.nomt4j.trie.internal.diff.NodePair;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.prove.ChangeProofWriter;
import dev.nomt4j.trie.internal.prove.ProofRequest;
import dev.nomt4j.trie.internal.prove.Prover;
import dev.nomt4j.trie.internal.prove.RecordedTrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Makes the proofs, chunks and witnesses of a leased view. Thread-safe. */
public final class Proofs {
  private static final long SHARED_READ_BYTES =
      Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 16);

  private final Scheme scheme;
  private final TrieUpdater updater;
  private final Lease lease;

  public Proofs(Engine engine, Lease lease) {
    this.scheme = engine.scheme();
    this.updater = engine.overlays().updater();
    this.lease = lease;
  }

  public Proof prove(ProofRequest request) {
    StateView view = lease.enter();
    try {
      return prover(view, view).prove(request);
    } finally {
      lease.exit();
    }
  }

  /** Proves the changes since another view of the same scheme, from the start of a range on. */
  public ChangeProof proveChanges(Lease older, InclusiveRange range, int maxBytes) {
    checkChunkSize(maxBytes);
    return older.readWith(
        lease,
        (before, after) ->
            ChangeProofWriter.prove(
                scheme,
                NodePair.roots(scheme, before, after),
                after::valueOfLeaf,
                range,
                maxBytes));
  }

  /** Returns the start of a range that has at most so many bytes of entries, or only one. */
  public InclusiveRange chunkAt(InclusiveRange range, int maxBytes) {
    checkChunkSize(maxBytes);
    byte[] first = range.first();
    byte[] end = Arrays.copyOf(range.last(), first.length + 1);
    StateView view = lease.enter();
    try {
      byte[] last = null;
      long bytes = 0;
      for (MergedCursor cursor = view.cursor(Space.STATE, List.of(), first, end, false);
          cursor.next(); ) {
        int cellLength = cursor.cell().length;
        bytes += first.length + cellLength - Space.STATE.headerBytes(cellLength);
        if (bytes > maxBytes && last != null) {
          return new InclusiveRange(first, last);
        }
        last = cursor.key();
      }
      return range;
    } finally {
      lease.exit();
    }
  }

  /** A witness, and the trie with what making it has read at hand. */
  public record Witnessed(Witness witness, TrieSource trie) {}

  /** Returns the witness of some reads and changes. */
  public Witnessed witness(ProofRequest reads, SortedRun changes) {
    List<KeyValue> writes = new ArrayList<>();
    for (int i = 0; i < changes.changes().size(); i++) {
      writes.add(new KeyValue(changes.changes().key(i), changes.value(i)));
    }
    StateView view = lease.enter();
    try {
      RecordedTrieSource shared = new RecordedTrieSource(scheme, view, SHARED_READ_BYTES);
      return new Witnessed(prover(view, shared.recorder()).witness(reads, writes), shared);
    } finally {
      lease.exit();
    }
  }

  private Prover prover(StateView view, TrieSource trie) {
    return updater.prover(trie, view::valueOfLeaf);
  }

  private static void checkChunkSize(int maxBytes) {
    if (maxBytes < 1) {
      throw new IllegalArgumentException("a chunk's size must be positive, not " + maxBytes);
    }
  }
}
