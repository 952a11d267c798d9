package dev.nomt4j.trie;

import dev.nomt4j.trie.internal.evm.EvmFormat;

/**
 * The form of a proof that a contract on the Ethereum Virtual Machine checks, with the Solidity
 * library {@code NomtProof}. It is of one key, present or absent, in {@link Scheme#SHA256}: the
 * only one of the three hash functions that an EVM computes whole.
 */
public final class Evm {
  private Evm() {}

  /**
   * Returns the bytes that the library takes as its {@code proof}.
   *
   * @throws IllegalArgumentException if it is of another scheme, of a range, or not of exactly one
   *     key
   */
  public static byte[] toBytes(Proof proof) {
    return EvmFormat.write(proof.encoded);
  }

  /**
   * Reads those bytes as a proof, which is still to be verified.
   *
   * @throws InvalidProofException if they are malformed, too many, or of an unknown version
   */
  public static Proof fromBytes(byte[] bytes) {
    return EvmFormat.read(bytes);
  }
}
