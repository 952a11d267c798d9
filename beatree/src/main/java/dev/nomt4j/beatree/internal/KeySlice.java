package dev.nomt4j.beatree.internal;

/** A movable window on a key that lies in somebody else's array. */
final class KeySlice {
  private static final byte[] NO_BYTES = {};

  byte[] bytes = NO_BYTES;
  int offset;
  int length;

  void set(byte[] array, int from, int count) {
    bytes = array;
    offset = from;
    length = count;
  }

  void set(KeySlice other) {
    set(other.bytes, other.offset, other.length);
  }

  void setToKey(byte[] array, int entry) {
    set(array, entry + EntryFormat.TAG_BYTES, EntryFormat.keyLength(array, entry));
  }

  /** Compares this key with an entry's. */
  int compareTo(byte[] array, int entry) {
    return -EntryFormat.compare(array, entry, bytes, offset, length);
  }
}
