package dev.nomt4j.abci;

import dev.nomt4j.abci.internal.wire.Digests;
import java.security.SecureRandom;
import java.util.Arrays;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/**
 * An Ed25519 private key. Bouncy Castle does the arithmetic, so that the same signatures are valid
 * on every JDK. Immutable.
 */
public final class SigningKey {
  /** The length of a public key. */
  public static final int PUBLIC_KEY_BYTES = 32;

  /** The length of a signature. */
  public static final int SIGNATURE_BYTES = 64;

  private static final int ADDRESS_BYTES = 20;

  private final byte[] seed;
  private final byte[] publicKey = new byte[PUBLIC_KEY_BYTES];

  private SigningKey(byte[] seed) {
    if (seed.length != Ed25519.SECRET_KEY_SIZE) {
      throw new IllegalArgumentException("a seed is 32 bytes, not " + seed.length);
    }
    this.seed = seed;
    Ed25519.generatePublicKey(seed, 0, publicKey, 0);
  }

  /** Returns a new random key. */
  public static SigningKey generate() {
    byte[] seed = new byte[Ed25519.SECRET_KEY_SIZE];
    new SecureRandom().nextBytes(seed);
    return new SigningKey(seed);
  }

  /**
   * Returns the key of a seed, which RFC 8032 calls the private key.
   *
   * @throws IllegalArgumentException unless it has 32 bytes
   */
  public static SigningKey fromSeed(byte[] seed) {
    return new SigningKey(seed.clone());
  }

  /** Returns a copy of the secret seed. */
  public byte[] seed() {
    return seed.clone();
  }

  /** Returns a copy of the public key. */
  public byte[] publicKey() {
    return publicKey.clone();
  }

  /** Returns a message with its signature appended. */
  public byte[] sign(byte[] message) {
    byte[] signed = Arrays.copyOf(message, message.length + SIGNATURE_BYTES);
    Ed25519.sign(seed, 0, publicKey, 0, message, 0, message.length, signed, message.length);
    return signed;
  }

  /** Tells whether bytes of any length end with a key's signature of all that comes before. */
  public static boolean verify(byte[] publicKey, byte[] signed) {
    int length = signed.length - SIGNATURE_BYTES;
    return publicKey.length == PUBLIC_KEY_BYTES
        && length >= 0
        && Ed25519.verify(signed, length, publicKey, 0, signed, 0, length);
  }

  /** Returns CometBFT's address of a public key: the first 20 bytes of its SHA-256. */
  public static byte[] address(byte[] publicKey) {
    return Arrays.copyOf(Digests.sha256(publicKey), ADDRESS_BYTES);
  }
}
