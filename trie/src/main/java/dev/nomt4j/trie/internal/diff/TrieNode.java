package dev.nomt4j.trie.internal.diff;

import dev.nomt4j.trie.internal.page.HashPlan;

/** A subtree of a stored trie. Its {@link NodePair} knows where it lies. Immutable. */
public sealed interface TrieNode permits RowSlice, LeafRun {
  /** The count of a subtree that has a page below it. That is at least two keys. */
  int UNCOUNTED = Integer.MAX_VALUE;

  /** Returns the number of keys, or {@link #UNCOUNTED}. */
  int count();

  /** Returns the left (0) or right (1) half of an opened node. */
  TrieNode half(int side, int depth);

  /** Returns this subtree's node in a plan, which has its hash after the next run. */
  int addTo(HashPlan plan, int depth);
}
