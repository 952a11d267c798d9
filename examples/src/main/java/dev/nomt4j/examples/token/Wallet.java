package dev.nomt4j.examples.token;

import dev.nomt4j.Session;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An account. Its key is its address and then zeros, and its value two numbers of 8 bytes. */
public record Wallet(long balance, long nonce) {
  /** Returns the state's key of an address, to ask the query {@code /key} for. */
  public static byte[] key(String address) {
    return Arrays.copyOf(HexFormat.of().parseHex(address), 32);
  }

  /** Reads a value. An account that has none is empty. */
  public static Wallet of(byte @Nullable [] value) {
    ByteBuffer in = ByteBuffer.wrap(value == null ? new byte[2 * Long.BYTES] : value);
    return new Wallet(in.getLong(), in.getLong());
  }

  byte[] toBytes() {
    return ByteBuffer.allocate(2 * Long.BYTES).putLong(balance).putLong(nonce).array();
  }

  /** Adds to the balance under a key. The supply fits a long, so this cannot overflow. */
  static void credit(Session state, byte[] key, long amount) {
    Wallet wallet = of(state.get(key));
    state.put(key, new Wallet(wallet.balance + amount, wallet.nonce).toBytes());
  }
}
