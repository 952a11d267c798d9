package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofTrieHasher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A session with a verified {@link Witness} in place of a store. It reads its own writes, answers
 * the reads that were recorded, and refuses any other with a {@link NotCoveredException}.
 *
 * <p>For one thread at a time. Arrays are copied on the way in and out. A key of the wrong length
 * gives an {@link IllegalArgumentException}.
 */
public final class StatelessSession {
  private final EncodedProof witness;
  private final VerifiedProof before;
  private WriteTree writes;

  StatelessSession(EncodedProof witness, VerifiedProof before) {
    this(witness, before, WriteTree.EMPTY);
  }

  private StatelessSession(EncodedProof witness, VerifiedProof before, WriteTree writes) {
    this.witness = witness;
    this.before = before;
    this.writes = writes;
  }

  /** Returns what the witness shows of the state that the session started from. */
  public VerifiedProof before() {
    return before;
  }

  /** Returns a key's value, or null if it has none. */
  public byte @Nullable [] get(byte[] key) {
    KeyValue write = writes.get(key);
    if (write == null) {
      return before.get(key);
    }
    byte[] value = write.value();
    return value == null ? null : value.clone();
  }

  /**
   * Scans from one bound, included, to another, excluded. A bound may have any length, and null
   * leaves that end open. The scan does not see later writes, and it is refused only when it goes
   * further than the recorded scans did.
   */
  public Iterator<Lookup.Present> scan(
      byte @Nullable [] from, byte @Nullable [] to, boolean reversed) {
    return scan(InclusiveRange.between(before.scheme(), from, to), reversed);
  }

  /** Scans the keys that start with a prefix, as {@link #scan} does a range. */
  public Iterator<Lookup.Present> scanPrefix(byte[] prefix, boolean reversed) {
    return scan(InclusiveRange.prefix(before.scheme(), prefix), reversed);
  }

  private Iterator<Lookup.Present> scan(@Nullable InclusiveRange span, boolean reversed) {
    if (span == null) {
      return Collections.emptyIterator();
    }
    return new StatelessScan(before, writes, span, reversed);
  }

  /** Sets a key's value. */
  public void put(byte[] key, byte[] value) {
    write(new KeyValue(key.clone(), value.clone()));
  }

  /** Removes a key's value, if it has one. */
  public void delete(byte[] key) {
    write(new KeyValue(key.clone(), null));
  }

  private void write(KeyValue write) {
    Bits.checkKey(before.scheme(), write.key());
    writes = writes.with(write, before.claims.indexOf(write.key()));
  }

  /** Returns an independent session with the writes so far: keep it to go back to this point. */
  public StatelessSession copy() {
    return new StatelessSession(witness, before, writes);
  }

  /**
   * Returns the root of the state with this session's writes.
   *
   * @throws NotCoveredException if a written key was neither read nor written when the witness was
   *     recorded, or the witness lacks a node that the writes need
   */
  public Root newRoot() {
    List<KeyValue> sorted = new ArrayList<>();
    writes.addTo(sorted);
    List<byte[]> recorded = witness.writes().stream().map(KeyValue::key).toList();
    for (KeyValue write : sorted) {
      byte[] key = write.key();
      if (Collections.binarySearch(recorded, key, Arrays::compareUnsigned) < 0
          && !before.claims.covers(key)) {
        throw new NotCoveredException("the witness does not cover the key " + Bits.hex(key));
      }
    }
    try {
      return ProofTrieHasher.root(witness, sorted);
    } catch (InvalidProofException e) {
      throw new NotCoveredException(String.valueOf(e.getMessage()));
    }
  }
}
