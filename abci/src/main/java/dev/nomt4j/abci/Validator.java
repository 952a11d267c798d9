package dev.nomt4j.abci;

import java.util.HexFormat;
import java.util.Locale;

/**
 * A validator and its voting power.
 *
 * @param publicKey an Ed25519 key, as 64 hex digits, which are kept in lower case
 * @param power 0 for one that is to leave
 */
public record Validator(String publicKey, long power) {
  /** CometBFT's limit, for one validator and for all together. */
  private static final long MAX_POWER = Long.MAX_VALUE / 8;

  /**
   * Checks the values.
   *
   * @throws IllegalArgumentException if the key is not 32 bytes in hex, or the power is negative or
   *     2^60 or more
   */
  public Validator {
    if (HexFormat.of().parseHex(publicKey).length != SigningKey.PUBLIC_KEY_BYTES) {
      throw new IllegalArgumentException("a public key is 64 hex digits, not " + publicKey);
    } else if (power < 0 || power > MAX_POWER) {
      throw new IllegalArgumentException("a power is from 0 to 2^60 - 1, not " + power);
    }
    publicKey = publicKey.toLowerCase(Locale.ROOT);
  }

  /** Returns the address that a {@link BlockContext} knows it by, in lower-case hex. */
  public String address() {
    return HexFormat.of().formatHex(SigningKey.address(HexFormat.of().parseHex(publicKey)));
  }
}
