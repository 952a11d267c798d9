package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.verify.EncodedChangeProof;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evidence of all the changes that a range of keys has between two states. It tells nothing until a
 * {@link ChangeVerifier} has accepted it, which takes the two roots and neither state. Immutable.
 */
public final class ChangeProof {
  final EncodedChangeProof encoded;

  private ChangeProof(EncodedChangeProof encoded) {
    this.encoded = encoded;
  }

  /**
   * Reads a copy of the binary form, which has at most {@link Proof#MAX_BYTES}.
   *
   * @throws InvalidProofException if it is malformed, too large, or of an unknown version
   */
  public static ChangeProof fromBytes(byte[] bytes) {
    return new ChangeProof(new EncodedChangeProof(bytes));
  }

  /** Returns the binary form, in a new array. */
  public byte[] toBytes() {
    return encoded.bytes().clone();
  }

  /** Returns the length of the binary form. */
  public int sizeBytes() {
    return encoded.bytes().length;
  }

  /** Returns the scheme that the proof names. */
  public Scheme scheme() {
    return encoded.scheme();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ChangeProof that
        && Arrays.equals(encoded.bytes(), that.encoded.bytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded.bytes());
  }

  @Override
  public String toString() {
    return "a " + scheme() + " change proof of " + sizeBytes() + " bytes";
  }
}
