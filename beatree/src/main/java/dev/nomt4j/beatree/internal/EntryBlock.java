package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import java.util.Arrays;

/**
 * A sorted, searchable run of {@linkplain EntryFormat entries}: a leaf, or either half of a {@link
 * InnerNode}.
 *
 * <pre>
 *  0  u16 count
 *  2  u16 length of the prefix that all keys share, at most 24
 *  4  u32 length of the block
 *  8  the prefix, padded to 24 bytes
 * 32  count + 1 slots:  u32 offset of the entry | u32 sort bits: the key's 31 bits after the prefix
 *     the entries; the last slot gives their end
 * </pre>
 *
 * <p>A search reads only slots until sort bits tie, and probes seven at a time: their cache misses
 * overlap, where those of a binary search would follow one another.
 */
final class EntryBlock {
  static final int SLOT_BYTES = Long.BYTES;

  private static final int COUNT = 0;
  private static final int PREFIX_LENGTH = COUNT + Short.BYTES;
  private static final int LENGTH = PREFIX_LENGTH + Short.BYTES;
  private static final int PREFIX = LENGTH + Integer.BYTES;
  private static final int MAX_PREFIX_BYTES = 24;
  private static final int SLOTS = PREFIX + MAX_PREFIX_BYTES;

  /** The length of a block with no entries. */
  static final int EMPTY_BYTES = SLOTS + SLOT_BYTES;

  static final int NO_GUESS = -1;

  private static final int WAYS = 8;

  private static final long SORT_UNIT = 1L << 32;

  private EntryBlock() {}

  static int count(byte[] bytes, int base) {
    return Bytes.getU16(bytes, base + COUNT);
  }

  static int length(byte[] bytes, int base) {
    return Bytes.getInt(bytes, base + LENGTH);
  }

  /** Returns where an entry starts, which is where the one before it ends. */
  static int entry(byte[] bytes, int base, int index) {
    return base + Bytes.getInt(bytes, base + SLOTS + index * SLOT_BYTES);
  }

  /** Writes a range of entries as a block, and returns its length. */
  static int write(EntryList entries, int from, int to, byte[] out, int base) {
    int count = to - from;
    int first = EMPTY_BYTES + count * SLOT_BYTES;
    int length = EMPTY_BYTES + entries.weight(from, to);
    int prefixLength = count == 0 ? 0 : entries.sharedBytes(from, to - 1);
    prefixLength = Math.min(prefixLength, MAX_PREFIX_BYTES);
    byte[] source = entries.bytes();
    Bytes.putU16(out, base + COUNT, count);
    Bytes.putU16(out, base + PREFIX_LENGTH, prefixLength);
    Bytes.putInt(out, base + LENGTH, length);
    Arrays.fill(out, base + PREFIX, base + SLOTS, (byte) 0);
    int shift = first - entries.start(from);
    for (int i = 0; i < count; i++) {
      int entry = entries.start(from + i);
      long sortBits =
          sortBits(
              source,
              entry + EntryFormat.TAG_BYTES,
              EntryFormat.keyLength(source, entry),
              prefixLength);
      Bytes.putLong(out, base + SLOTS + i * SLOT_BYTES, sortBits | (entry + shift));
    }
    Bytes.putLong(out, base + first - SLOT_BYTES, length);
    System.arraycopy(source, entries.start(from), out, base + first, length - first);
    if (count > 0) {
      System.arraycopy(out, base + first + EntryFormat.TAG_BYTES, out, base + PREFIX, prefixLength);
    }
    return length;
  }

  /**
   * Looks for a key among the entries in a range of indexes.
   *
   * @return its index or, if it is absent, the complement of the index of the first greater key
   */
  static int search(byte[] bytes, int base, int from, int to, byte[] key, int offset, int length) {
    return search(bytes, base, from, to, NO_GUESS, key, offset, length);
  }

  /** As the other search, but looks first among the few slots around a likely index. */
  static int search(
      byte[] bytes, int base, int from, int to, int guess, byte[] key, int offset, int length) {
    int prefixLength = Bytes.getU16(bytes, base + PREFIX_LENGTH);
    int order = comparePrefix(bytes, base + PREFIX, prefixLength, key, offset, length);
    if (order != 0) {
      return order > 0 ? ~from : ~to;
    }
    int slots = base + SLOTS;
    long sortBits = sortBits(key, offset, length, prefixLength);
    int near = from;
    int far = to;
    if (to - from > 2 * WAYS && guess != NO_GUESS) {
      int first = Math.max(from, Math.min(guess - WAYS, to - 2 * WAYS));
      int end = first + 2 * WAYS;
      near = first == from || slot(bytes, slots, first) < sortBits ? first : from;
      far = end == to || slot(bytes, slots, end - 1) >= sortBits ? end : to;
    }
    int low = firstSlotFrom(bytes, slots, near, far, sortBits);
    if (low == to || slot(bytes, slots, low) - sortBits >= SORT_UNIT) {
      return ~low;
    }
    int high = low + 1;
    if (high < to && slot(bytes, slots, high) - sortBits < SORT_UNIT) {
      // Written so that the greatest sort bits cannot overflow.
      high = firstSlotFrom(bytes, slots, high, to, sortBits + (SORT_UNIT - 1));
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      order = EntryFormat.compare(bytes, entry(bytes, base, middle), key, offset, length);
      if (order == 0) {
        return middle;
      } else if (order < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return ~low;
  }

  /** Returns the first index in a range whose key is not below the given one. */
  static int lowerBound(byte[] bytes, int base, int from, int to, int guess, KeySlice key) {
    if (from == to) {
      return from;
    }
    int index = search(bytes, base, from, to, guess, key.bytes, key.offset, key.length);
    return index < 0 ? ~index : index;
  }

  /**
   * Guesses how far a key lies from the entry at an index towards the next, from 0 to 1. For keys
   * that are hashes, this tells where in a child they are.
   */
  static float fraction(byte[] bytes, int base, int index, byte[] key, int offset, int length) {
    int slots = base + SLOTS;
    int prefixLength = Math.min(length, Bytes.getU16(bytes, base + PREFIX_LENGTH));
    // The last entry has no next, so it borrows the width of the one before.
    int left = Math.max(0, Math.min(index, count(bytes, base) - 2));
    long width = slot(bytes, slots, left + 1) - slot(bytes, slots, left);
    long distance = sortBits(key, offset, length, prefixLength) - slot(bytes, slots, index);
    return distance <= 0 ? 0 : distance >= width ? 1 : (float) distance / width;
  }

  /**
   * Asks for what a search is likely to read of a block of about this count and length: the header,
   * the slots around a guess, and the entries within some bytes of it.
   */
  static void touch(
      CacheLinePrefetch lines,
      byte[] bytes,
      int base,
      int count,
      int length,
      float fraction,
      int reach) {
    int end = base + length;
    int entries = base + EMPTY_BYTES + count * SLOT_BYTES;
    int slot = base + SLOTS + ((int) (fraction * count)) * SLOT_BYTES;
    int entry = entries + (int) (fraction * (end - entries));
    lines.add(bytes, base, base + 1);
    lines.add(
        bytes,
        Math.max(base, slot - WAYS * SLOT_BYTES),
        Math.min(entries, slot + 2 * WAYS * SLOT_BYTES));
    if (reach > 0) {
      lines.add(bytes, Math.max(entries, entry - reach), Math.min(end, entry + reach));
    }
  }

  static void touchEntries(CacheLinePrefetch lines, byte[] bytes, int base, int from, int to) {
    if (from < to) {
      lines.add(bytes, entry(bytes, base, from), entry(bytes, base, to));
    }
  }

  /** Asks for what a search among a few entries reads first. */
  static void touchSlots(CacheLinePrefetch lines, byte[] bytes, int base, int from, int to) {
    if (from < to) {
      lines.add(bytes, base, base + 1);
      lines.add(bytes, base + SLOTS + from * SLOT_BYTES, base + SLOTS + (to + 1) * SLOT_BYTES);
    }
  }

  private static int comparePrefix(
      byte[] bytes, int prefix, int prefixLength, byte[] key, int offset, int length) {
    if (prefixLength <= Long.BYTES && prefixLength <= length) {
      long word = EntryFormat.firstWord(key, offset, prefixLength);
      return Long.compareUnsigned(EntryFormat.firstWord(bytes, prefix, Long.BYTES), word);
    }
    int end = offset + Math.min(length, prefixLength);
    return Arrays.compareUnsigned(bytes, prefix, prefix + prefixLength, key, offset, end);
  }

  private static int firstSlotFrom(byte[] bytes, int slots, int from, int to, long bound) {
    int low = from;
    int length = to - from;
    while (length > WAYS) {
      int step = length / WAYS;
      int below = 0;
      for (int i = 1; i < WAYS; i++) {
        below += (int) ((slot(bytes, slots, low + i * step - 1) - bound) >>> 63);
      }
      low += below * step;
      length = step + (below + 1) / WAYS * (length % WAYS);
    }
    // A fixed number of probes and no branch: past the range they repeat a slot, and count nothing.
    int below = 0;
    for (int i = 0; i < WAYS; i++) {
      int inRange = (i - length) >> 31;
      below += (int) ((slot(bytes, slots, low + (i & inRange)) - bound) >>> 63) & inRange;
    }
    return low + below;
  }

  private static long slot(byte[] bytes, int slots, int index) {
    return Bytes.getLong(bytes, slots + index * SLOT_BYTES);
  }

  /** Returns a key's sort bits, in the place that they have in a slot. */
  private static long sortBits(byte[] key, int offset, int length, int prefixLength) {
    return EntryFormat.firstWord(key, offset + prefixLength, length - prefixLength) >>> 33 << 32;
  }
}
