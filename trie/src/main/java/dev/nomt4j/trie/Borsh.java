package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.borsh.BorshReader;
import dev.nomt4j.trie.internal.borsh.BorshWriter;
import java.util.List;

/**
 * Rust NOMT's {@code PathProof} and {@code MultiProof} in Borsh, for its two schemes. {@link
 * Scheme#JAM} gives an {@link IllegalArgumentException}.
 *
 * <p>These forms hold hashes of values, and do not name the keys that they are about. A reader
 * therefore states what it expects, and gets a {@link Proof} of that, still to be verified.
 */
public final class Borsh {
  private Borsh() {}

  /**
   * Returns the {@code PathProof} for a proof of one key.
   *
   * @throws IllegalArgumentException if it is a proof of a range, or not of exactly one key
   */
  public static byte[] toPathProof(Proof proof) {
    return BorshWriter.pathProof(proof.encoded);
  }

  /**
   * Returns the {@code MultiProof} for a proof of keys.
   *
   * @throws IllegalArgumentException if it is a proof of a range, or of no key
   */
  public static byte[] toMultiProof(Proof proof) {
    return BorshWriter.multiProof(proof.encoded);
  }

  /**
   * Reads a {@code PathProof} as a proof that a key has a value or, if that is null, has none.
   *
   * @throws InvalidProofException if it is malformed, or lacks a leaf with that value
   */
  public static Proof fromPathProof(Scheme scheme, byte[] bytes, KeyValue claim) {
    return BorshReader.pathProof(scheme, bytes, claim);
  }

  /**
   * Reads a {@code MultiProof} as a proof of claims about different keys, in any order.
   *
   * @throws InvalidProofException if it is malformed, or lacks a leaf for a claimed value
   */
  public static Proof fromMultiProof(Scheme scheme, byte[] bytes, List<KeyValue> claims) {
    return BorshReader.multiProof(scheme, bytes, claims);
  }
}
