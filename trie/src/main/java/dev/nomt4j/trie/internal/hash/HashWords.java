package dev.nomt4j.trie.internal.hash;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * 32-byte strings held in a {@code long[]}, as the hash functions read them: four little-endian
 * words each. A slot is named by the index of its first word.
 */
public final class HashWords {
  public static final int WORDS = 4;
  public static final int BYTES = WORDS * Long.BYTES;

  /** The top bit of byte 0, in a slot's first word. */
  static final long TOP_BIT = 0x80;

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private HashWords() {}

  public static long word(byte[] bytes, int offset) {
    return (long) WORD.get(bytes, offset);
  }

  public static void load(byte[] bytes, int offset, long[] words, int slot) {
    words[slot] = word(bytes, offset);
    words[slot + 1] = word(bytes, offset + 8);
    words[slot + 2] = word(bytes, offset + 16);
    words[slot + 3] = word(bytes, offset + 24);
  }

  /** Loads up to 32 bytes, and pads them with zeros. */
  public static void loadPadded(byte[] bytes, int offset, int length, long[] words, int slot) {
    for (int i = 0; i < WORDS; i++) {
      int remaining = length - i * Long.BYTES;
      long word = 0;
      if (remaining >= Long.BYTES) {
        word = word(bytes, offset + i * Long.BYTES);
      } else {
        for (int j = 1; j <= remaining; j++) {
          word = word << 8 | (bytes[offset + length - j] & 0xFF);
        }
      }
      words[slot + i] = word;
    }
  }

  public static void store(long[] words, int slot, byte[] bytes, int offset) {
    WORD.set(bytes, offset, words[slot]);
    WORD.set(bytes, offset + 8, words[slot + 1]);
    WORD.set(bytes, offset + 16, words[slot + 2]);
    WORD.set(bytes, offset + 24, words[slot + 3]);
  }
}
