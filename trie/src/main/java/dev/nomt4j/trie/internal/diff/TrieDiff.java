package dev.nomt4j.trie.internal.diff;

import dev.nomt4j.trie.internal.keys.InclusiveRange;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of a range that differ between two tries, found one at a time and in order. */
public final class TrieDiff {
  private final InclusiveRange range;
  private final boolean reversed;

  /** The places that the walk has yet to enter, the nearest first. */
  private final Deque<NodePair> pending = new ArrayDeque<>();

  /** The second difference of an end at which the tries have different keys. */
  private @Nullable Difference waiting;

  /** A key, and its leaf in each trie that has it. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Difference(byte[] key, @Nullable LeafRun before, @Nullable LeafRun after) {}

  public TrieDiff(NodePair roots, InclusiveRange range, boolean reversed) {
    this.range = range;
    this.reversed = reversed;
    pending.push(roots);
  }

  /** Returns the next difference, or null if there are no more. */
  public @Nullable Difference next() {
    Difference found = waiting;
    waiting = null;
    while (found == null && !pending.isEmpty()) {
      NodePair pair = pending.pop();
      if (!range.reaches(pair.path, pair.depth) || pair.isSame()) {
        continue;
      }
      if (pair.isEnd()) {
        found = compare(pair.leafBefore(), pair.leafAfter());
      } else {
        List<NodePair> halves = pair.halves();
        pending.push(halves.get(reversed ? 0 : 1));
        pending.push(halves.get(reversed ? 1 : 0));
      }
    }
    return found;
  }

  private @Nullable Difference compare(LeafRun before, LeafRun after) {
    byte[] oldKey = before.keyIn(range);
    byte[] newKey = after.keyIn(range);
    if (oldKey == null) {
      return newKey == null ? null : new Difference(newKey, null, after);
    } else if (newKey == null) {
      return new Difference(oldKey, before, null);
    }
    int order = Arrays.compareUnsigned(oldKey, newKey);
    if (order == 0) {
      return new Difference(oldKey, before, after);
    }
    Difference deleted = new Difference(oldKey, before, null);
    Difference added = new Difference(newKey, null, after);
    boolean deletedFirst = (order < 0) != reversed;
    waiting = deletedFirst ? added : deleted;
    return deletedFirst ? deleted : added;
  }
}
