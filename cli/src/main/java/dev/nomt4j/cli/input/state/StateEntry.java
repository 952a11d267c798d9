package dev.nomt4j.cli.input.state;

import java.util.Arrays;

/** A key and value with the line that they came from. Entries sort by key. */
final class StateEntry implements Comparable<StateEntry> {
  final byte[] key;
  final byte[] value;
  final long line;

  /** The key's first bytes, which decide most comparisons without a look at the array. */
  private final long sortWord;

  StateEntry(byte[] key, byte[] value, long line) {
    this.key = key;
    this.value = value;
    this.line = line;
    long first = 0;
    for (int i = 0; i < Long.BYTES; i++) {
      first = first << 8 | (i < key.length ? key[i] & 0xff : 0);
    }
    this.sortWord = first;
  }

  @Override
  public int compareTo(StateEntry other) {
    return sortWord != other.sortWord
        ? Long.compareUnsigned(sortWord, other.sortWord)
        : Arrays.compareUnsigned(key, other.key);
  }
}
