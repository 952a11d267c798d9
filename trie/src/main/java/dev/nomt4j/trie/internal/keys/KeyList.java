package dev.nomt4j.trie.internal.keys;

import java.util.Arrays;

/** A reusable list of keys in one flat array, for batched reads. */
public final class KeyList {
  private byte[] bytes = new byte[256];
  private int[] offsets = new int[9];
  private int size;

  public void clear() {
    size = 0;
  }

  /** Appends a copy of a key, and returns its offset in {@link #bytes}. */
  public int add(byte[] key, int offset, int length) {
    int at = offsets[size];
    if (at + length > bytes.length) {
      bytes = Arrays.copyOf(bytes, 2 * (at + length));
    }
    if (size + 1 == offsets.length) {
      offsets = Arrays.copyOf(offsets, 2 * size + 1);
    }
    System.arraycopy(key, offset, bytes, at, length);
    offsets[++size] = at + length;
    return at;
  }

  public int size() {
    return size;
  }

  /** Returns the array that holds the keys, until the next {@link #add}. */
  public byte[] bytes() {
    return bytes;
  }

  public int offset(int index) {
    return offsets[index];
  }

  public int length(int index) {
    return offsets[index + 1] - offsets[index];
  }

  public int compare(int a, int b) {
    return compare(a, this, b);
  }

  public int compare(int index, KeyList other, int otherIndex) {
    int from = other.offsets[otherIndex];
    return Arrays.compareUnsigned(
        bytes,
        offsets[index],
        offsets[index + 1],
        other.bytes,
        from,
        other.offsets[otherIndex + 1]);
  }

  public byte[] key(int index) {
    return Arrays.copyOfRange(bytes, offsets[index], offsets[index + 1]);
  }

  public KeyList copy() {
    KeyList copy = new KeyList();
    copy.bytes = Arrays.copyOf(bytes, offsets[size]);
    copy.offsets = Arrays.copyOf(offsets, size + 2);
    copy.size = size;
    return copy;
  }

  /** Returns the indexes in the order of their keys. */
  public int[] sortedOrder() {
    // Sorting the leading bits with the index packed below them leaves only ties to compare.
    long indexMask = -1L >>> Long.numberOfLeadingZeros(size | 1);
    long[] packed = new long[size];
    Arrays.setAll(packed, i -> (Changes.sortWord(bytes, offsets[i], length(i)) & ~indexMask) | i);
    Arrays.sort(packed);
    int[] order = new int[size];
    Arrays.setAll(order, i -> (int) (packed[i] & indexMask));
    for (int from = 0; from < size; ) {
      int to = from + 1;
      boolean sorted = true;
      for (; to < size && (packed[to] | indexMask) == (packed[from] | indexMask); to++) {
        sorted = sorted && compare(order[to - 1], order[to]) <= 0;
      }
      if (!sorted) {
        int[] ties =
            Arrays.stream(order, from, to).boxed().sorted(this::compare).mapToInt(i -> i).toArray();
        System.arraycopy(ties, 0, order, from, ties.length);
      }
      from = to;
    }
    return order;
  }
}
