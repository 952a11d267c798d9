package dev.nomt4j.examples.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * A signed order to move tokens. Numbers are big-endian.
 *
 * <pre>
 * sender's public key  32 bytes
 * recipient's address  20
 * amount, fee, nonce   8 each
 * chain id             the rest, in UTF-8
 * signature            64, Ed25519 of all before it
 * </pre>
 *
 * @param from the sender's address in hex: CometBFT's address of the public key
 */
public record Payment(String from, String to, long amount, long fee, long nonce, String chainId) {
  static final int ADDRESS_BYTES = 20;
  static final int MAX_BYTES = 256;

  private static final int FIXED_BYTES =
      SigningKey.PUBLIC_KEY_BYTES + ADDRESS_BYTES + 3 * Long.BYTES;
  private static final HexFormat HEX = HexFormat.of();

  /** Returns the address of a key's account. */
  public static String addressOf(SigningKey key) {
    return HEX.formatHex(SigningKey.address(key.publicKey()));
  }

  /** Returns the bytes to broadcast. */
  public static byte[] sign(
      SigningKey sender, String to, long amount, long fee, long nonce, String chainId) {
    if (to.length() != 2 * ADDRESS_BYTES) {
      throw new IllegalArgumentException("an address is 40 hex digits, not " + to);
    }
    byte[] chain = chainId.getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(FIXED_BYTES + chain.length);
    out.put(sender.publicKey()).put(HEX.parseHex(to));
    return sender.sign(out.putLong(amount).putLong(fee).putLong(nonce).put(chain).array());
  }

  static Payment decode(byte[] bytes) throws Refusal {
    int chainBytes = bytes.length - FIXED_BYTES - SigningKey.SIGNATURE_BYTES;
    if (chainBytes < 0) {
      throw new Refusal(TokenChain.MALFORMED, "the payment is too short");
    }
    byte[] publicKey = Arrays.copyOf(bytes, SigningKey.PUBLIC_KEY_BYTES);
    if (!SigningKey.verify(publicKey, bytes)) {
      throw new Refusal(TokenChain.MALFORMED, "the signature is false");
    }
    int toEnd = publicKey.length + ADDRESS_BYTES;
    ByteBuffer numbers = ByteBuffer.wrap(bytes).position(toEnd);
    Payment payment =
        new Payment(
            HEX.formatHex(SigningKey.address(publicKey)),
            HEX.formatHex(bytes, publicKey.length, toEnd),
            numbers.getLong(),
            numbers.getLong(),
            numbers.getLong(),
            new String(bytes, FIXED_BYTES, chainBytes, UTF_8));
    if (payment.amount < 0 || payment.fee < 0) {
      throw new Refusal(TokenChain.MALFORMED, "the amount or the fee is negative");
    }
    return payment;
  }
}
