package dev.nomt4j.internal.read;

import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An ordered walk through runs of changes laid over a tree. It holds nothing that needs closing.
 */
public final class MergedCursor {
  private final Cursor stored;
  private final RunMerge newer;
  private final boolean reverse;

  private boolean hasStored;
  private boolean hasNewer;

  /** How the newer key compares with the stored one. A side that is not ahead has been used. */
  private int order;

  MergedCursor(
      Tree tree, List<SortedRun> runs, byte[] low, byte @Nullable [] high, boolean reverse) {
    this.reverse = reverse;
    newer = new RunMerge(runs, low, high, reverse);
    stored = tree.detachedCursor();
    if (high == null) {
      stored.seek(low, reverse);
    } else {
      stored.seek(low, 0, low.length, high, 0, high.length, reverse);
    }
  }

  /** Moves to the next key that has a value, if there is one. */
  public boolean next() {
    while (true) {
      if (order >= 0) {
        hasStored = stored.next();
      }
      if (order <= 0) {
        hasNewer = newer.next();
      }
      if (!hasNewer) {
        order = 1;
        return hasStored;
      }
      Changes changes = newer.run().changes();
      order = hasStored ? compare(changes, newer.index(), stored) * (reverse ? -1 : 1) : -1;
      if (order > 0 || changes.cellLength(newer.index()) != Changes.ABSENT) {
        return true;
      }
    }
  }

  /** Returns the key in a new array. */
  public byte[] key() {
    if (order <= 0) {
      return newer.run().changes().key(newer.index());
    }
    int from = stored.keyOffset();
    return Arrays.copyOfRange(stored.bytes(), from, from + stored.keyLength());
  }

  /** Returns the cell in a new array. */
  public byte[] cell() {
    return order <= 0 ? newer.run().copyOfCell(newer.index()) : stored.value();
  }

  static int compare(Changes changes, int index, Cursor cursor) {
    byte[] bytes = cursor.bytes();
    int offset = cursor.keyOffset();
    int length = cursor.keyLength();
    return changes.compare(index, Changes.sortWord(bytes, offset, length), bytes, offset, length);
  }
}
