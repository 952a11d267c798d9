package dev.nomt4j.trie.internal.keys;

import dev.nomt4j.trie.Scheme;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.IntUnaryOperator;

/** Keys as paths: bits count from the top of the first byte, and 0 goes left. */
public final class Bits {
  private Bits() {}

  public static int get(byte[] key, int bit) {
    return get(key, 0, bit);
  }

  public static int get(byte[] bytes, int keyOffset, int bit) {
    return bytes[keyOffset + (bit >>> 3)] >>> (~bit & 7) & 1;
  }

  public static void set(byte[] key, int bit, int value) {
    int shift = ~bit & 7;
    key[bit >>> 3] = (byte) ((key[bit >>> 3] & ~(1 << shift)) | value << shift);
  }

  /** Returns whether a key lies left of, in or right of the subtree at some bits of a path. */
  public static int compareToSubtree(byte[] bytes, int keyOffset, byte[] path, int depth) {
    for (int at = 0; at * Byte.SIZE < depth; at++) {
      int ignored = Math.max((at + 1) * Byte.SIZE - depth, 0);
      int order = ((bytes[keyOffset + at] & 0xFF) >>> ignored) - ((path[at] & 0xFF) >>> ignored);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Returns the first index whose bit is 1, or {@code to}, where all the 0s come first. */
  public static int split(int from, int to, IntUnaryOperator bitOfIndex) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (bitOfIndex.applyAsInt(middle) == 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Does the same for the bit at {@code depth} of the keys in a list. */
  public static int split(int from, int to, KeyList keys, int depth) {
    int low = from;
    for (int length = to - from; length > 0; length >>>= 1) {
      int middle = low + (length >>> 1);
      // With no branch to mispredict, as these bits are random.
      low += (length - (length >>> 1)) & (get(keys.bytes(), keys.offset(middle), depth) - 1);
    }
    return low;
  }

  public static void checkKey(Scheme scheme, byte[] key) {
    if (key.length != scheme.keyLength()) {
      throw new IllegalArgumentException(
          "a " + scheme + " key is " + scheme.keyLength() + " bytes, not " + key.length);
    }
  }

  /** Sets the bits of a key from {@code bit} on to all zeros or all ones. */
  public static void fillFrom(byte[] key, int offset, int length, int bit, boolean ones) {
    int at = offset + (bit >>> 3);
    if (at < offset + length) {
      int tail = 0xFF >>> (bit & 7);
      key[at] = (byte) (ones ? key[at] | tail : key[at] & ~tail);
      Arrays.fill(key, at + 1, offset + length, (byte) (ones ? -1 : 0));
    }
  }

  /** Appends the first and the last key that share their first {@code bits} with a given one. */
  public static void addRange(
      KeyList lows, KeyList highs, byte[] key, int offset, int length, int bits) {
    int low = lows.add(key, offset, length);
    fillFrom(lows.bytes(), low, length, bits, false);
    int high = highs.add(key, offset, length);
    fillFrom(highs.bytes(), high, length, bits, true);
  }

  public static String hex(byte[] bytes) {
    return "0x" + HexFormat.of().formatHex(bytes);
  }
}
