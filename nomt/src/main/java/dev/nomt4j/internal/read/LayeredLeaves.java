package dev.nomt4j.internal.read;

import dev.nomt4j.overlay.internal.frozen.RangeJoin;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TrieSource;

/** Passes on the entries of some ranges, with the changes of uncommitted layers applied. */
final class LayeredLeaves implements TrieSource.LeafSink {
  private final RangeJoin newer;
  private final TrieSource.LeafSink sink;
  private int next;

  LayeredLeaves(RangeJoin newer, TrieSource.LeafSink sink) {
    this.newer = newer;
    this.sink = sink;
  }

  /** Takes the next committed entry. */
  @Override
  public void accept(int range, byte[] bytes, int keyOffset, int cellLength) {
    for (int at = newer.range(next); at >= 0 && at <= range; at = newer.range(next)) {
      Changes changes = newer.changes(next);
      int keyLength = changes.keyLength(newer.index(next));
      int order =
          at < range
              ? -1
              : changes.compare(
                  newer.index(next),
                  Changes.sortWord(bytes, keyOffset, keyLength),
                  bytes,
                  keyOffset,
                  keyLength);
      if (order > 0) {
        break;
      }
      passChange();
      if (order == 0) {
        return;
      }
    }
    sink.accept(range, bytes, keyOffset, cellLength);
  }

  void finish() {
    while (newer.range(next) >= 0) {
      passChange();
    }
  }

  private void passChange() {
    Changes changes = newer.changes(next);
    int index = newer.index(next);
    if (changes.cellLength(index) != Changes.ABSENT) {
      sink.accept(
          newer.range(next), changes.bytes(), changes.keyOffset(index), changes.cellLength(index));
    }
    next++;
  }
}
