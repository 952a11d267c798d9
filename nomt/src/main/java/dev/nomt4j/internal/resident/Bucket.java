package dev.nomt4j.internal.resident;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TriePage;
import java.util.Arrays;

/**
 * All entries of one small subtree of the state, in key order, as of one commit.
 *
 * <pre>
 *  0  u64 stamp: the sequence number of a commit since which it has not changed
 *  8  u32 the leading bits of its keys that chose its place in the directory
 * 12  u16 count
 * 14  u16 length of the bucket
 * 16  count slots:  u16 offset of the entry | 1 bit, set if its cell is elsewhere | 15 bits of the key's fold
 *     the entries:  key | cell, or else the cell's first 32 bytes | u32 cell length
 * </pre>
 *
 * <p>Only the stamp and the bytes of cells ever change, so a reader who races with a commit stays
 * in bounds.
 */
public final class Bucket {
  /** A subtree of more keys is split. */
  public static final int MAX_ENTRIES = 48;

  /**
   * The stamp of an empty stand-in for a subtree that is too large for a bucket and cannot be
   * split. No chain includes it, so readers take the long way without loading the subtree again.
   */
  static final long STAND_IN = Long.MAX_VALUE;

  private static final int MAX_INLINE_BYTES = 512;

  private static final int STAMP = 0;
  private static final int PREFIX = STAMP + Long.BYTES;
  private static final int COUNT = PREFIX + Integer.BYTES;
  private static final int LENGTH = COUNT + Short.BYTES;
  private static final int SLOTS = LENGTH + Short.BYTES;
  private static final int SLOT_BYTES = 2 * Short.BYTES;
  private static final int ELSEWHERE = 0x8000;
  private static final int LEAD_AND_LENGTH = Changes.LEAD_BYTES + Integer.BYTES;

  static final int MAX_BYTES = SLOTS + MAX_ENTRIES * (SLOT_BYTES + 32 + MAX_INLINE_BYTES);

  /**
   * About half a leaf. It holds any four entries, so a longer bucket's keys have bits to split by.
   */
  static final int SHORT_BYTES = SLOTS + 4 * (SLOT_BYTES + 32 + MAX_INLINE_BYTES);

  private Bucket() {}

  static long stamp(byte[] bytes, int base) {
    return Bytes.getLong(bytes, base + STAMP);
  }

  static void setStamp(byte[] bytes, int base, long stamp) {
    Bytes.putLong(bytes, base + STAMP, stamp);
  }

  static int prefix(byte[] bytes, int base) {
    return Bytes.getInt(bytes, base + PREFIX);
  }

  static int count(byte[] bytes, int base) {
    return Bytes.getU16(bytes, base + COUNT);
  }

  static int length(byte[] bytes, int base) {
    return Bytes.getU16(bytes, base + LENGTH);
  }

  /** Returns where an entry's key starts. */
  static int entry(byte[] bytes, int base, int index) {
    return base + Bytes.getU16(bytes, base + SLOTS + index * SLOT_BYTES);
  }

  static boolean isInline(byte[] bytes, int base, int index) {
    return (tag(bytes, base, index) & ELSEWHERE) == 0;
  }

  static int cellLength(byte[] bytes, int base, int index, int keyLength) {
    int cell = entry(bytes, base, index) + keyLength;
    if (!isInline(bytes, base, index)) {
      return Bytes.getInt(bytes, cell + Changes.LEAD_BYTES);
    }
    return (index + 1 == count(bytes, base)
            ? base + length(bytes, base)
            : entry(bytes, base, index + 1))
        - cell;
  }

  /** Returns the index of a key, or -1. */
  static int find(byte[] bytes, int base, byte[] key, int offset, int keyLength) {
    int fold = fold(key, offset, keyLength);
    for (int index = 0, count = count(bytes, base); index < count; index++) {
      if ((tag(bytes, base, index) & ~ELSEWHERE) == fold
          && sameKey(bytes, entry(bytes, base, index), key, offset, keyLength)) {
        return index;
      }
    }
    return -1;
  }

  private static int tag(byte[] bytes, int base, int index) {
    return Bytes.getU16(bytes, base + SLOTS + index * SLOT_BYTES + Short.BYTES);
  }

  /** State keys have 31 or 32 bytes, so four words cover them. */
  private static boolean sameKey(byte[] a, int aOffset, byte[] b, int bOffset, int length) {
    int last = length - Long.BYTES;
    return ((Bytes.getLong(a, aOffset) ^ Bytes.getLong(b, bOffset))
            | (Bytes.getLong(a, aOffset + 8) ^ Bytes.getLong(b, bOffset + 8))
            | (Bytes.getLong(a, aOffset + 16) ^ Bytes.getLong(b, bOffset + 16))
            | (Bytes.getLong(a, aOffset + last) ^ Bytes.getLong(b, bOffset + last)))
        == 0;
  }

  private static int fold(byte[] key, int offset, int length) {
    long sum =
        Bytes.getLong(key, offset)
            + Bytes.getLong(key, offset + 8)
            + Bytes.getLong(key, offset + 16)
            + Bytes.getLong(key, offset + length - Long.BYTES);
    return (int) (((sum ^ sum >>> 32) * 0x9E3779B97F4A7C15L) >>> 49);
  }

  /**
   * Gathers entries in key order, for one bucket or for several neighbours. Reusable, by one
   * thread.
   */
  public static final class Builder {
    private final int keyLength;
    private byte[] bytes = new byte[512];

    /** Where each entry starts, doubled, plus one if its cell is elsewhere; and then the end. */
    private int[] starts = new int[17];

    private int size;

    public Builder(int keyLength) {
      this.keyLength = keyLength;
    }

    public void clear() {
      size = 0;
      starts[0] = 0;
    }

    public int size() {
      return size;
    }

    /**
     * Adds a key that is directly followed by its cell or, unless that is whole, by its first 32
     * bytes.
     */
    public void add(byte[] source, int keyOffset, int cellLength, boolean whole) {
      boolean inline = whole && cellLength <= MAX_INLINE_BYTES;
      int at = start(size);
      int end = at + keyLength + (inline ? cellLength : LEAD_AND_LENGTH);
      if (end > bytes.length) {
        bytes = Arrays.copyOf(bytes, 2 * end);
      }
      if (size + 1 == starts.length) {
        starts = Arrays.copyOf(starts, 2 * size + 1);
      }
      System.arraycopy(
          source, keyOffset, bytes, at, keyLength + (inline ? cellLength : Changes.LEAD_BYTES));
      if (!inline) {
        Bytes.putInt(bytes, end - Integer.BYTES, cellLength);
        starts[size] |= 1;
      }
      starts[++size] = end << 1;
    }

    /** Adds what a change puts, if anything. */
    public void add(Changes changes, int index) {
      int cellLength = changes.cellLength(index);
      if (cellLength != Changes.ABSENT) {
        add(changes.bytes(), changes.keyOffset(index), cellLength, !changes.isBlob(index));
      }
    }

    /** Returns which of eight subtrees at a depth an entry lies in. */
    int child(int index, int depth) {
      return TriePage.child(bytes, start(index), depth / TriePage.BITS);
    }

    int length(int from, int to) {
      return SLOTS + (to - from) * SLOT_BYTES + start(to) - start(from);
    }

    void write(int from, int to, int prefix, long stamp, byte[] out, int base) {
      int first = SLOTS + (to - from) * SLOT_BYTES;
      setStamp(out, base, stamp);
      Bytes.putInt(out, base + PREFIX, prefix);
      Bytes.putU16(out, base + COUNT, to - from);
      Bytes.putU16(out, base + LENGTH, length(from, to));
      for (int i = from; i < to; i++) {
        int tag = fold(bytes, start(i), keyLength) | (starts[i] & 1) * ELSEWHERE;
        Bytes.putInt(
            out,
            base + SLOTS + (i - from) * SLOT_BYTES,
            tag << Short.SIZE | (first + start(i) - start(from)));
      }
      System.arraycopy(bytes, start(from), out, base + first, start(to) - start(from));
    }

    private int start(int index) {
      return starts[index] >>> 1;
    }
  }
}
