package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.verify.EncodedProof;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Evidence of the values of some keys, of the absence of others, and of all that lies in some
 * ranges. It tells nothing until it is {@linkplain #verify verified}. Immutable.
 *
 * <pre>{@code
 * VerifiedProof state = Proof.fromBytes(fromPeer).verify(trustedRoot);
 * byte[] balance = state.get(alice);
 * }</pre>
 */
public final class Proof {
  /** The most bytes that a proof or a witness may have: 256 MiB. */
  public static final int MAX_BYTES = 256 << 20;

  final EncodedProof encoded;

  private Proof(EncodedProof encoded) {
    this.encoded = encoded;
  }

  /**
   * Reads a copy of the binary form.
   *
   * @throws InvalidProofException if it is malformed, too large, or of an unknown version
   */
  public static Proof fromBytes(byte[] bytes) {
    return new Proof(EncodedProof.ofProof(bytes));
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

  /**
   * Checks the proof against a root that the caller trusts.
   *
   * @throws InvalidProofException if it is of another root, or claims more than it shows
   */
  public VerifiedProof verify(Root root) {
    return new VerifiedProof(encoded, root);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Proof that && Arrays.equals(encoded.bytes(), that.encoded.bytes());
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(encoded.bytes());
  }

  @Override
  public String toString() {
    return "a " + scheme() + " proof of " + sizeBytes() + " bytes";
  }
}
