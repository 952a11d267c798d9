package dev.nomt4j.trie.internal.keys;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An immutable list of puts and deletes in key order, held in a few flat arrays.
 *
 * <pre>
 * entry:  u16 kind and key length | key | payload
 * PUT     payload is the cell
 * DELETE  no payload
 * BLOB    payload is the cell's first 32 bytes | u32 cell length | u32 blob number
 * </pre>
 *
 * <p>A blob is a long cell that the owner of the list keeps elsewhere.
 */
public final class Changes {
  /** The cell length that stands for a delete, or for a key that has no value. */
  public static final int ABSENT = -1;

  /** How much of a blob's cell stays in the list. */
  public static final int LEAD_BYTES = 32;

  public static final Changes EMPTY = new Builder(0, 0).build();

  private static final VarHandle SHORT =
      MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INT =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle BIG_LONG =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  private static final int LINE_BYTES = 64;
  private static final int MAX_TOUCH_BYTES = 8 << 10;
  private static final int TAG_BYTES = 2;
  private static final int KEY_LENGTH_MASK = 0x0FFF;
  private static final int DELETE = 0x1000;
  private static final int BLOB = 0x2000;
  private static final int BLOB_PAYLOAD_BYTES = LEAD_BYTES + 2 * Integer.BYTES;

  private final byte[] bytes;
  private final int[] offsets;
  private final long[] sortWords;

  /** The length of every entry, if they are all alike; that saves a read its first cache miss. */
  private final int stride;

  /** Made by the first search. Threads may race to, since its fields are final. */
  private @Nullable Bins bins;

  private Changes(byte[] bytes, int[] offsets, long[] sortWords, int stride) {
    this.stride = stride;
    this.bytes = bytes;
    this.offsets = offsets;
    this.sortWords = sortWords;
  }

  /** Returns a key's first 8 bytes, zero-padded, as a signed number that sorts as they do. */
  public static long sortWord(byte[] key, int offset, int length) {
    if (length >= Long.BYTES) {
      return (long) BIG_LONG.get(key, offset) ^ Long.MIN_VALUE;
    }
    long sortWord = 0;
    for (int i = 0; i < length; i++) {
      sortWord |= (key[offset + i] & 0xFFL) << (56 - 8 * i);
    }
    return sortWord ^ Long.MIN_VALUE;
  }

  public long sortWord(int index) {
    return sortWords[index];
  }

  public int size() {
    return sortWords.length;
  }

  /** Returns the array that all offsets point into. It must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  public int keyOffset(int index) {
    return start(index) + TAG_BYTES;
  }

  public int keyLength(int index) {
    return tag(index) & KEY_LENGTH_MASK;
  }

  public byte[] key(int index) {
    return Arrays.copyOfRange(bytes, keyOffset(index), cellOffset(index));
  }

  public int cellOffset(int index) {
    return keyOffset(index) + keyLength(index);
  }

  /** Returns the whole cell's length, also for a blob, or {@link #ABSENT} for a delete. */
  public int cellLength(int index) {
    int tag = tag(index);
    if (tag <= KEY_LENGTH_MASK) {
      return start(index + 1) - start(index) - TAG_BYTES - tag;
    }
    return (tag & DELETE) != 0 ? ABSENT : (int) INT.get(bytes, cellOffset(index) + LEAD_BYTES);
  }

  /** Returns what an entry takes of {@link #bytes}. */
  public int entryBytes(int index) {
    return start(index + 1) - start(index);
  }

  public boolean isBlob(int index) {
    return (tag(index) & BLOB) != 0;
  }

  public int blobNumber(int index) {
    return (int) INT.get(bytes, start(index + 1) - Integer.BYTES);
  }

  /** Compares the key at {@code index} with another key, whose {@link #sortWord} is given. */
  public int compare(int index, long sortWord, byte[] key, int offset, int length) {
    if (sortWords[index] != sortWord) {
      return sortWords[index] < sortWord ? -1 : 1;
    }
    return Arrays.compareUnsigned(
        bytes, keyOffset(index), cellOffset(index), key, offset, offset + length);
  }

  /** Returns the first index whose key is not below the given one, or {@link #size}. */
  public int lowerBound(byte[] key, int offset, int length) {
    long sortWord = sortWord(key, offset, length);
    int low = 0;
    int high = size();
    if (high >= Bins.MIN_WORDS) {
      Bins known = bins();
      int bin = known.of(sortWord);
      low = known.starts[bin];
      high = known.starts[bin + 1];
    }
    return lowerBound(low, high, sortWord, key, offset, length);
  }

  /**
   * Does the same from an index on, by galloping. That finds the end of a short range in one or two
   * comparisons, where a search among clustered keys would take a cache miss for each of a dozen.
   */
  public int lowerBoundFrom(int from, byte[] key, int offset, int length) {
    long sortWord = sortWord(key, offset, length);
    int low = from;
    int step = 1;
    while (step <= size() - low && compare(low + step - 1, sortWord, key, offset, length) < 0) {
      low += step;
      step *= 2;
    }
    return lowerBound(low, low + Math.min(size() - low, step - 1), sortWord, key, offset, length);
  }

  private int lowerBound(int from, int to, long sortWord, byte[] key, int offset, int length) {
    int low = from;
    int high = to;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(middle, sortWord, key, offset, length) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns about where a search for a sort word starts, and so loads that search's first line. */
  public int guess(long sortWord) {
    return size() < Bins.MIN_WORDS ? 0 : bins().starts[bins().of(sortWord)];
  }

  /** Returns the first index with a sort word, or -1. It reads no key. */
  public int firstWithSortWord(long sortWord) {
    int low = 0;
    int length = size();
    if (length >= Bins.MIN_WORDS) {
      Bins known = bins();
      int bin = known.of(sortWord);
      low = known.starts[bin];
      length = known.starts[bin + 1] - low;
    }
    for (; length > 0; length >>>= 1) {
      int half = length >>> 1;
      low += sortWords[low + half] < sortWord ? length - half : 0;
    }
    return low < size() && sortWords[low] == sortWord ? low : -1;
  }

  public boolean hasKey(int index, byte[] key, int offset, int length) {
    return Arrays.equals(bytes, keyOffset(index), cellOffset(index), key, offset, offset + length);
  }

  /** Returns the index of a key, or -1. */
  public int indexOf(byte[] key, int offset, int length) {
    int index = lowerBound(key, offset, length);
    return index < size() && compare(index, sortWord(key, offset, length), key, offset, length) == 0
        ? index
        : -1;
  }

  public long heapBytes() {
    return bytes.length + (long) offsets.length * Integer.BYTES + size() * (Long.BYTES + 1L);
  }

  /**
   * Starts to load the first bytes of a range of entries into the processor's cache. The caller
   * must use the result, or the compiler drops the loads.
   */
  public int touch(int from, int to) {
    int sum = 0;
    int first = start(from);
    int last = Math.min(start(to), first + MAX_TOUCH_BYTES) - 1;
    for (int at = first; at < last; at += LINE_BYTES) {
      sum += bytes[at];
    }
    return sum + bytes[last];
  }

  /** Does the same for one entry's first line and last. */
  public int touch(int index) {
    return bytes[start(index)] + bytes[start(index + 1) - 1];
  }

  private Bins bins() {
    Bins known = bins;
    if (known == null) {
      known = new Bins(sortWords);
      bins = known;
    }
    return known;
  }

  private int start(int index) {
    return stride == 0 ? offsets[index] : index * stride;
  }

  private int tag(int index) {
    return (short) SHORT.get(bytes, start(index));
  }

  /** Collects entries, which must be added in key order. Exact sizes spare it a copy. */
  public static final class Builder {
    private byte[] bytes;
    private int[] offsets;
    private long[] sortWords;
    private int size;

    /** Makes room for {@code count} entries whose {@link #entryBytes} add up to the total. */
    public Builder(int count, int totalBytes) {
      bytes = new byte[totalBytes];
      offsets = new int[count + 1];
      sortWords = new long[count];
    }

    public static int entryBytes(int keyLength, int cellLength, boolean blob) {
      return TAG_BYTES + keyLength + (blob ? BLOB_PAYLOAD_BYTES : Math.max(cellLength, 0));
    }

    /** Adds a put, or a delete if the cell length is {@link #ABSENT}. */
    public void add(
        byte[] key, int keyOffset, int keyLength, byte[] cell, int cellOffset, int cellLength) {
      if (cellLength == ABSENT) {
        start(DELETE, key, keyOffset, keyLength, 0);
      } else {
        int at = start(0, key, keyOffset, keyLength, cellLength);
        System.arraycopy(cell, cellOffset, bytes, at, cellLength);
      }
    }

    /**
     * Adds a change to the state for hashing alone, which needs only the hash that leads a long
     * cell.
     */
    public void addForHashing(byte[] key, byte @Nullable [] cell) {
      if (cell == null || cell.length <= Cell.MAX_BARE_BYTES) {
        add(key, 0, key.length, cell == null ? key : cell, 0, cell == null ? ABSENT : cell.length);
      } else {
        byte[] joined = Arrays.copyOf(key, key.length + LEAD_BYTES);
        System.arraycopy(cell, 0, joined, key.length, LEAD_BYTES);
        addBlob(joined, 0, key.length, cell.length, 0);
      }
    }

    /** Adds a put of a blob, whose key is directly followed by its lead in {@code source}. */
    public void addBlob(byte[] source, int keyOffset, int keyLength, int cellLength, int number) {
      int at = start(BLOB, source, keyOffset, keyLength, BLOB_PAYLOAD_BYTES);
      System.arraycopy(source, keyOffset + keyLength, bytes, at, LEAD_BYTES);
      INT.set(bytes, at + LEAD_BYTES, cellLength);
      INT.set(bytes, at + LEAD_BYTES + Integer.BYTES, number);
    }

    /** Adds an entry of another list, for which this builder must have been sized. */
    public void add(Changes other, int index) {
      int from = other.start(index);
      int length = other.start(index + 1) - from;
      int at = offsets[size];
      System.arraycopy(other.bytes, from, bytes, at, length);
      sortWords[size] = other.sortWords[index];
      offsets[++size] = at + length;
    }

    /** Adds a range of another list's entries, for which this builder must have been sized. */
    public void addAll(Changes other, int from, int to) {
      int first = other.start(from);
      int shift = offsets[size] - first;
      System.arraycopy(other.bytes, first, bytes, offsets[size], other.start(to) - first);
      System.arraycopy(other.sortWords, from, sortWords, size, to - from);
      for (int i = from; i < to; i++) {
        offsets[++size] = other.start(i + 1) + shift;
      }
    }

    /** Returns the list, which takes over this builder's arrays. */
    public Changes build() {
      int used = offsets[size];
      int stride = size == 0 ? 0 : offsets[1];
      for (int i = 1; i < size && stride != 0; i++) {
        stride = offsets[i + 1] - offsets[i] == stride ? stride : 0;
      }
      return new Changes(
          used == bytes.length ? bytes : Arrays.copyOf(bytes, used),
          stride != 0
              ? new int[0]
              : size == sortWords.length ? offsets : Arrays.copyOf(offsets, size + 1),
          size == sortWords.length ? sortWords : Arrays.copyOf(sortWords, size),
          stride);
    }

    private int start(int kind, byte[] key, int keyOffset, int keyLength, int payloadBytes) {
      int at = offsets[size];
      int end = Math.addExact(at, TAG_BYTES + keyLength + payloadBytes);
      if (end > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(end, bytes.length + (bytes.length >> 1)));
      }
      if (size == sortWords.length) {
        sortWords = Arrays.copyOf(sortWords, 2 * size + 8);
        offsets = Arrays.copyOf(offsets, sortWords.length + 1);
      }
      SHORT.set(bytes, at, (short) (kind | keyLength));
      System.arraycopy(key, keyOffset, bytes, at + TAG_BYTES, keyLength);
      sortWords[size] = sortWord(key, keyOffset, keyLength);
      offsets[++size] = end;
      return at + TAG_BYTES + keyLength;
    }
  }
}
