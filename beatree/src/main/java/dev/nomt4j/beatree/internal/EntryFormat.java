package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.page.Extent;
import dev.nomt4j.allocator.internal.page.PageStore;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * One key with its payload. Whoever holds an entry knows where it ends.
 *
 * <pre>
 * u16 kind (high 4 bits) and key length | key | payload
 *
 * VALUE      the value
 * TOMBSTONE  nothing; found in buffers only
 * EXTENT     the value's first 32 bytes | u32 size | u64 pointer to the whole value
 *
 * size       offset in the first page, in units of 128 bytes (high 5 bits), and the value's length
 * </pre>
 */
final class EntryFormat {
  static final int VALUE = 0;
  static final int TOMBSTONE = 0x1000;
  static final int EXTENT = 0x2000;

  static final int TAG_BYTES = 2;
  static final int LEAD_BYTES = 32;
  private static final int EXTENT_SIZE = LEAD_BYTES;
  private static final int EXTENT_REF = EXTENT_SIZE + Integer.BYTES;
  static final int EXTENT_BYTES = EXTENT_REF + Long.BYTES;

  private static final int LENGTH_BITS = 27;
  static final int MAX_VALUE_BYTES = (1 << LENGTH_BITS) - 1;

  private static final int KEY_LENGTH_MASK = 0x0FFF;
  private static final VarHandle BIG_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private EntryFormat() {}

  static int kind(byte[] bytes, int entry) {
    return Bytes.getU16(bytes, entry) & ~KEY_LENGTH_MASK;
  }

  static int keyLength(byte[] bytes, int entry) {
    return Bytes.getU16(bytes, entry) & KEY_LENGTH_MASK;
  }

  static int payload(byte[] bytes, int entry) {
    return entry + TAG_BYTES + keyLength(bytes, entry);
  }

  static byte[] key(byte[] bytes, int entry) {
    return Arrays.copyOfRange(bytes, entry + TAG_BYTES, payload(bytes, entry));
  }

  static Extent extent(byte[] bytes, int entry) {
    int payload = payload(bytes, entry);
    int size = Bytes.getInt(bytes, payload + EXTENT_SIZE);
    return new Extent(
        Bytes.getLong(bytes, payload + EXTENT_REF),
        (size >>> LENGTH_BITS) * Extent.ALIGNMENT_BYTES,
        size & MAX_VALUE_BYTES);
  }

  /** Fills in an entry's payload, but for the value's first bytes. */
  static void putExtent(byte[] bytes, int payload, Extent extent) {
    int units = extent.offset() / Extent.ALIGNMENT_BYTES;
    Bytes.putInt(bytes, payload + EXTENT_SIZE, units << LENGTH_BITS | extent.length());
    Bytes.putLong(bytes, payload + EXTENT_REF, extent.ref());
  }

  /** Returns the value of an entry that is not a tombstone, in a new array. */
  static byte[] value(PageStore pages, byte[] bytes, int entry, int end) {
    return kind(bytes, entry) == EXTENT
        ? pages.extent(extent(bytes, entry))
        : Arrays.copyOfRange(bytes, payload(bytes, entry), end);
  }

  /** Compares the entry's key with another. */
  static int compare(byte[] bytes, int entry, byte[] key, int offset, int length) {
    return compareKeys(bytes, entry + TAG_BYTES, keyLength(bytes, entry), key, offset, length);
  }

  static int compareKeys(byte[] a, int aOffset, int aLength, byte[] b, int bOffset, int bLength) {
    long aWord = firstWord(a, aOffset, aLength);
    long bWord = firstWord(b, bOffset, bLength);
    return aWord != bWord
        ? Long.compareUnsigned(aWord, bWord)
        : Arrays.compareUnsigned(a, aOffset, aOffset + aLength, b, bOffset, bOffset + bLength);
  }

  /** Returns the first 8 bytes of a key, big-endian and padded with zeros. */
  static long firstWord(byte[] key, int offset, int length) {
    if (length >= Long.BYTES) {
      return (long) BIG_LONG.get(key, offset);
    }
    if (offset + Long.BYTES <= key.length) {
      return (long) BIG_LONG.get(key, offset) & ~(-1L >>> (Byte.SIZE * length));
    }
    long word = 0;
    for (int i = 0; i < length; i++) {
      word |= (key[offset + i] & 0xFFL) << (Long.SIZE - Byte.SIZE * (i + 1));
    }
    return word;
  }
}
