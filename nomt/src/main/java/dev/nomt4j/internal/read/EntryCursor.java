package dev.nomt4j.internal.read;

import dev.nomt4j.trie.internal.keys.Changes;

/** An ordered walk through the entries of a range. It holds nothing that needs closing. */
interface EntryCursor {
  /** Moves to the next key that has a value, if there is one. */
  boolean next();

  /** Does the same, but may stop at a delete on the way, for a caller who counts its steps. */
  default boolean nextOrDelete() {
    return next();
  }

  default boolean isDelete() {
    return false;
  }

  /** Returns the key in a new array. */
  byte[] key();

  /** Returns the cell in a new array. */
  byte[] cell();

  /** Compares the key of a change with this one. */
  default int compareFrom(Changes changes, int index) {
    byte[] key = key();
    return changes.compare(index, Changes.sortWord(key, 0, key.length), key, 0, key.length);
  }
}
