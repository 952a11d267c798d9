package dev.nomt4j.internal.read;

import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The entries of a range of a tree. */
final class TreeCursor implements EntryCursor {
  private final Cursor stored;

  TreeCursor(Tree tree, byte[] low, byte @Nullable [] high, boolean reverse) {
    stored = tree.detachedCursor();
    if (high == null) {
      stored.seek(low, reverse);
    } else {
      stored.seek(low, 0, low.length, high, 0, high.length, reverse);
    }
  }

  @Override
  public boolean next() {
    return stored.next();
  }

  @Override
  public boolean nextOrDelete() {
    return stored.nextOrTombstone();
  }

  @Override
  public boolean isDelete() {
    return stored.isTombstone();
  }

  @Override
  public byte[] key() {
    int from = stored.keyOffset();
    return Arrays.copyOfRange(stored.bytes(), from, from + stored.keyLength());
  }

  @Override
  public byte[] cell() {
    return stored.value();
  }

  @Override
  public int compareFrom(Changes changes, int index) {
    return compare(changes, index, stored);
  }

  static int compare(Changes changes, int index, Cursor cursor) {
    byte[] bytes = cursor.bytes();
    int offset = cursor.keyOffset();
    int length = cursor.keyLength();
    return changes.compare(index, Changes.sortWord(bytes, offset, length), bytes, offset, length);
  }
}
