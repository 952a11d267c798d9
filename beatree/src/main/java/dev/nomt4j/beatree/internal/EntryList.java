package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.Arrays;

/** A reusable, sorted list of {@linkplain EntryFormat entries}: its own, or a view of a block's. */
final class EntryList {
  private byte[] bytes = new byte[0];
  private int[] starts = new int[128];
  private int size;

  /** Makes this list a view of a block. Such a list cannot be added to. */
  EntryList view(byte[] block, int base) {
    bytes = block;
    size = 0;
    reserve(EntryBlock.count(block, base));
    size = EntryBlock.count(block, base);
    for (int i = 0; i <= size; i++) {
      starts[i] = EntryBlock.entry(block, base, i);
    }
    return this;
  }

  void clear() {
    size = 0;
  }

  int size() {
    return size;
  }

  byte[] bytes() {
    return bytes;
  }

  int start(int index) {
    return starts[index];
  }

  int kind(int index) {
    return EntryFormat.kind(bytes, starts[index]);
  }

  /** Returns how many bytes a range of entries adds to a block. */
  int weight(int from, int to) {
    return starts[to] - starts[from] + (to - from) * EntryBlock.SLOT_BYTES;
  }

  boolean hasExtents(int from, int to) {
    int tags = 0;
    for (int i = from; i < to; i++) {
      tags |= kind(i);
    }
    return (tags & EntryFormat.EXTENT) != 0;
  }

  /** Appends an entry, and returns the offset at which the caller must put its payload. */
  int add(int kind, byte[] key, int keyOffset, int keyLength, int payloadBytes) {
    int entry = starts[size];
    int payload = entry + EntryFormat.TAG_BYTES + keyLength;
    reserve(1, payload + payloadBytes);
    Bytes.putU16(bytes, entry, kind | keyLength);
    System.arraycopy(key, keyOffset, bytes, entry + EntryFormat.TAG_BYTES, keyLength);
    starts[++size] = payload + payloadBytes;
    return payload;
  }

  void addRange(EntryList source, int from, int to) {
    int shift = starts[size] - source.starts[from];
    int length = source.starts[to] - source.starts[from];
    reserve(to - from, starts[size] + length);
    System.arraycopy(source.bytes, source.starts[from], bytes, starts[size], length);
    for (int i = 1; i <= to - from; i++) {
      starts[size + i] = source.starts[from + i] + shift;
    }
    size += to - from;
  }

  /** Compares the key at an index with another. */
  int compare(int index, byte[] key, int offset, int length) {
    return EntryFormat.compare(bytes, starts[index], key, offset, length);
  }

  /** Returns the first index in a range whose key is not below the given one, by galloping. */
  int lowerBound(int from, int to, byte[] key, int offset, int length) {
    int low = from;
    int step = 1;
    while (low + step <= to && compare(low + step - 1, key, offset, length) < 0) {
      low += step;
      step *= 2;
    }
    int high = Math.min(to, low + step - 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (compare(middle, key, offset, length) < 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the length of the prefix that two of the keys share. */
  int sharedBytes(int first, int second) {
    int a = starts[first] + EntryFormat.TAG_BYTES;
    int b = starts[second] + EntryFormat.TAG_BYTES;
    int aEnd = EntryFormat.payload(bytes, starts[first]);
    int shared =
        Arrays.mismatch(bytes, a, aEnd, bytes, b, EntryFormat.payload(bytes, starts[second]));
    return shared < 0 ? aEnd - a : shared;
  }

  /** Returns how many leading bits the key at an index shares with the one before. */
  int sharedBits(int index) {
    int shared = sharedBytes(index - 1, index);
    int before = starts[index - 1];
    if (shared == EntryFormat.keyLength(bytes, before)) {
      return shared * Byte.SIZE;
    }
    int at = EntryFormat.TAG_BYTES + shared;
    int differing = (bytes[before + at] ^ bytes[starts[index] + at]) & 0xFF;
    return shared * Byte.SIZE + Integer.numberOfLeadingZeros(differing << 24);
  }

  /** Returns the key of fewest bits above the one before {@code index}, and not above the next. */
  byte[] separator(int index) {
    int bits = sharedBits(index);
    int key = starts[index] + EntryFormat.TAG_BYTES;
    byte[] separator = Arrays.copyOfRange(bytes, key, key + bits / Byte.SIZE + 1);
    separator[bits / Byte.SIZE] &= (byte) (0xFF80 >> bits % Byte.SIZE);
    return separator;
  }

  private void reserve(int moreEntries, int totalBytes) {
    reserve(moreEntries);
    if (totalBytes > bytes.length) {
      bytes = Arrays.copyOf(bytes, totalBytes + totalBytes / 2);
    }
  }

  private void reserve(int moreEntries) {
    if (size + moreEntries >= starts.length) {
      starts = Arrays.copyOf(starts, 2 * (size + moreEntries));
    }
  }
}
