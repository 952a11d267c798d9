package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * A state that differs from another by more than fits in memory: an early height, or a recovered
 * head that cannot be checkpointed. The difference stays in the log, and is read from there. It is
 * slower than a layer, and has no limit. Thread-safe.
 */
public final class LoggedState implements IndirectState {
  private final LoggedChanges changes;
  private final StateView below;
  private final DerivedTrie trie;

  /**
   * Takes over some changes and the view that they apply to.
   *
   * @param rootCheck is given the root before any trie page is used, and throws if it is wrong
   */
  public LoggedState(
      LoggedChanges changes,
      StateView below,
      TrieUpdater updater,
      long trieBytes,
      Consumer<Root> rootCheck) {
    this.changes = changes;
    this.below = below;
    trie = new DerivedTrie(changes, below, updater, trieBytes, rootCheck);
  }

  /** Returns the number of keys in the state. The first call hashes the whole difference. */
  public long keyCount() {
    return below.top().keyCount() + trie.keysAdded();
  }

  StateView below() {
    return below;
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    for (int i = 0; i < keys.size(); i++) {
      byte[] page = trie.page(keys.key(i));
      if (page != null) {
        sink.accept(i, page, 0, page.length);
      }
    }
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    PatchedLeaves.read(
        below, lows, highs, (low, high) -> changes.merge(Space.STATE, low, high, false), sink);
  }

  @Override
  public void close() {
    try (changes) {
      below.close();
    }
  }

  @Override
  public byte @Nullable [] get(Space space, byte[] key, long hash) {
    if (space == Space.TRIE) {
      byte[] page = trie.page(key);
      return page == null ? null : page.clone();
    }
    RecordCursor change = changes.find(space, key, hash);
    if (change == null) {
      return below.get(space, key, hash);
    }
    byte[] cell = change.cell();
    return cell == null ? null : StateView.valueOf(space, cell);
  }

  @Override
  public void cells(Space space, KeyList keys, KeySelection selection, CellSink sink) {
    KeyList rest = new KeyList();
    IntArrayList places = new IntArrayList();
    for (int i = 0; i < selection.size(); i++) {
      int place = selection.index(i);
      byte[] key = keys.key(place);
      RecordCursor change = space == Space.TRIE ? null : changes.find(space, key, below.hash(key));
      byte[] cell = space == Space.TRIE ? trie.page(key) : change == null ? null : change.cell();
      if (cell != null) {
        sink.accept(place, cell, 0, cell.length);
      } else if (change == null && space != Space.TRIE) {
        rest.add(key, 0, key.length);
        places.addInt(place);
      }
    }
    below.cells(
        space, rest, (i, cell, at, length) -> sink.accept(places.getInt(i), cell, at, length));
  }

  @Override
  public EntryCursor cursor(Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    return new PatchedCursor(
        changes.merge(space, low, high, reverse),
        below.cursor(space, List.of(), low, high, reverse),
        reverse);
  }
}
