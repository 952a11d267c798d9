package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.internal.hash.HashWords;

/**
 * A trie node during hashing, packed in an int: how many keys are below it, and which slot of a
 * {@link HashPlan} holds or will hold its hash.
 */
public final class PackedNode {
  /** No keys, and the slot that is always zero. */
  public static final int EMPTY = 0;

  private static final int SLOT_NUMBER_BITS = 24;

  static final int MAX_WORDS = HashWords.WORDS << SLOT_NUMBER_BITS;

  private PackedNode() {}

  static int of(int count, int slot) {
    return count << SLOT_NUMBER_BITS | slot >>> 2;
  }

  /** Returns the number of keys below the node, or {@link TriePage#MANY}. */
  public static int count(int node) {
    return node >>> SLOT_NUMBER_BITS;
  }

  static int slot(int node) {
    return (node & ((1 << SLOT_NUMBER_BITS) - 1)) << 2;
  }
}
