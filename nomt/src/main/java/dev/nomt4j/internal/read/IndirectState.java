package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import org.jspecify.annotations.Nullable;

/**
 * A state that is read through its difference from another, and so stands in for the trees below a
 * {@link StateView}. Thread-safe.
 */
sealed interface IndirectState extends TrieSource, AutoCloseable
    permits LoggedState, ArchivedState {
  /** Returns a key's value in a new array, or null. */
  byte @Nullable [] get(Space space, byte[] key, long hash);

  /** Passes on the cells of those selected keys that have one. */
  void cells(Space space, KeyList keys, KeySelection selection, CellSink sink);

  EntryCursor cursor(Space space, byte[] low, byte @Nullable [] high, boolean reverse);

  @Override
  void close();
}
