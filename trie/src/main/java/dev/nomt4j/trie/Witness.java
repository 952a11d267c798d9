package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.ProofTrieHasher;
import java.util.List;

/**
 * What a session read and wrote, with enough of the trie to run it again from the old root alone.
 * Immutable.
 *
 * <p>The old root vouches for the reads, but nothing vouches for the writes. A validator runs the
 * block itself on the session that {@link #verify} returns.
 */
public final class Witness {
  private final EncodedProof encoded;

  private Witness(EncodedProof encoded) {
    this.encoded = encoded;
  }

  /**
   * Reads a copy of the binary form.
   *
   * @throws InvalidProofException if it is malformed, too large, or of an unknown version
   */
  public static Witness fromBytes(byte[] bytes) {
    return new Witness(EncodedProof.ofWitness(bytes));
  }

  /** Returns the binary form, in a new array. */
  public byte[] toBytes() {
    return encoded.bytes().clone();
  }

  /** Returns the length of the binary form. */
  public int sizeBytes() {
    return encoded.bytes().length;
  }

  /**
   * Returns the scheme that the witness names. {@link Root#EMPTY} is the same in all, so a
   * validator that starts there must check this.
   */
  public Scheme scheme() {
    return encoded.scheme();
  }

  /** Returns copies of the recorded writes, in key order. A null value deletes. */
  public List<KeyValue> writes() {
    return encoded.writes();
  }

  /**
   * Checks the witness against the root that its session started from, and returns a session on
   * that state in which nothing is written yet.
   *
   * @throws InvalidProofException if it is of another root, or claims more than it shows
   */
  public StatelessSession verify(Root oldRoot) {
    return new StatelessSession(encoded, new VerifiedProof(encoded, oldRoot));
  }

  /**
   * Checks the witness as {@link #verify} does, and returns the root that its {@link #writes} lead
   * to.
   *
   * @throws InvalidProofException also if it lacks a node that the writes need
   */
  public Root replay(Root oldRoot) {
    verify(oldRoot);
    return ProofTrieHasher.root(encoded, writes());
  }

  @Override
  public String toString() {
    return "a " + scheme() + " witness of " + sizeBytes() + " bytes";
  }
}
