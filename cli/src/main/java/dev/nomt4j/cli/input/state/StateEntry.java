package dev.nomt4j.cli.input.state;

import java.util.Arrays;

/** A key and value with the line that they came from. Entries sort by key. */
final class StateEntry implements Comparable<StateEntry> {
  final byte[] key;
  final byte[] value;
  final long line;

  /** The key's first bytes, which decide most comparisons without a look at the array. */
  private final long head;

  StateEntry(byte[] key, byte[] value, long line) {
    this.key = key;
    this.value = value;
    this.line = line;
    long first = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      first = first << 8 | (i < key.length ? key[i] & 0xff : 0);
    }
    this.head = first;
  }

  @Override
  public int compareTo(StateEntry other) {
    return head != other.head
        ? Long.compareUnsigned(head, other.head)
        : Arrays.compareUnsigned(key, other.key);
  }
}
