package dev.nomt4j.overlay.internal.layer;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The hash of the in-memory tables. Outsiders choose the keys, so they must not know the seed. */
public final class KeyHash {
  private static final VarHandle LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  private final long first;
  private final long second;

  public KeyHash(long seed, long moreSeed) {
    first = fold(seed, GOLDEN);
    second = fold(moreSeed ^ first, GOLDEN);
  }

  public long of(byte[] key, int offset, int length) {
    long state = first;
    int at = offset;
    int end = offset + length;
    for (; end - at > 2 * Long.BYTES; at += 2 * Long.BYTES) {
      state = fold(word(key, at) ^ second, word(key, at + Long.BYTES) ^ state);
    }
    long front = 0;
    long back = 0;
    if (length >= Long.BYTES) {
      front = word(key, Math.min(at, end - Long.BYTES));
      back = word(key, end - Long.BYTES);
    } else {
      for (; at < end; at++) {
        front = front << Byte.SIZE | (key[at] & 0xFF);
      }
    }
    return fold(fold(front ^ second, back ^ state) ^ length, GOLDEN);
  }

  private static long word(byte[] key, int offset) {
    return (long) LONG.get(key, offset);
  }

  private static long fold(long a, long b) {
    return Math.multiplyHigh(a, b) ^ (a * b);
  }
}
