package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.internal.keys.KeyList;

/**
 * One unchanging version of a state and its trie pages, read in batches by any number of threads.
 *
 * <p>Bytes handed to a sink are valid only during the call, which is made on the caller's thread.
 */
public interface TrieSource {
  /** Passes on the page under each key that has one, in any order. */
  void triePages(KeyList keys, CellSink sink);

  /**
   * Passes on, in key order, every state entry from {@code lows[i]} to {@code highs[i]}, both
   * included, for each {@code i} in turn. The ranges ascend and do not overlap.
   */
  void leaves(KeyList lows, KeyList highs, LeafSink sink);

  /** Receives the bytes that belong to the key at some index of a list. */
  @FunctionalInterface
  interface CellSink {
    void accept(int index, byte[] bytes, int offset, int length);
  }

  /** Receives state entries. */
  @FunctionalInterface
  interface LeafSink {
    /**
     * Takes a key that is directly followed by its cell. Of a cell that starts with a hash, only
     * that hash may be read.
     */
    void accept(int range, byte[] bytes, int keyOffset, int cellLength);
  }
}
