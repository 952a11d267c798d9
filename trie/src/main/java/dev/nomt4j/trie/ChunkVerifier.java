package dev.nomt4j.trie;

import dev.nomt4j.trie.InvalidProofException.Reason;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a series of chunks holds the whole state under a root, with no gap. A chunk is any
 * proof of a range that includes {@link #nextKey}, so chunks may come from different peers, and may
 * overlap. For one thread at a time.
 */
public final class ChunkVerifier {
  private final Scheme scheme;
  private final Root root;
  private @Nullable InclusiveRange missing;

  /** Starts at the lowest key of the state under a root that the caller trusts. */
  public ChunkVerifier(Scheme scheme, Root root) {
    this.scheme = scheme;
    this.root = root;
    this.missing = InclusiveRange.all(scheme);
  }

  /** Returns whether the chunks so far reach the highest key. */
  public boolean isComplete() {
    return missing == null;
  }

  /**
   * Returns the lowest key that no chunk has covered: the one to ask a peer for.
   *
   * @throws IllegalStateException if the state is complete
   */
  public byte[] nextKey() {
    return missing().first().clone();
  }

  /**
   * Checks the next chunk, and returns its entries from {@link #nextKey} on, in key order.
   *
   * @throws InvalidProofException if it is of another root or leaves a gap. Nothing changes then,
   *     and another chunk may be tried.
   * @throws IllegalStateException if the state is complete
   */
  public List<Lookup.Present> accept(Proof chunk) {
    InclusiveRange wanted = missing();
    if (chunk.scheme() != scheme) {
      throw new InvalidProofException(
          Reason.ROOT_MISMATCH, "the chunk's scheme is " + chunk.scheme() + ", not " + scheme);
    }
    VerifiedProof verified = chunk.verify(root);
    InclusiveRange range = verified.claims.rangeAround(wanted.first());
    if (range == null) {
      throw new InvalidProofException(
          Reason.UNPROVEN, "the chunk leaves a gap at the key " + Bits.hex(wanted.first()));
    }
    List<Lookup.Present> entries =
        verified.entries(new InclusiveRange(wanted.first(), range.last()));
    missing = wanted.above(range.last());
    return entries;
  }

  private InclusiveRange missing() {
    if (missing == null) {
      throw new IllegalStateException("the chunks already cover every key");
    }
    return missing;
  }
}
