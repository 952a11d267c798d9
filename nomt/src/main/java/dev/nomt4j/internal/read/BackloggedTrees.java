package dev.nomt4j.internal.read;

import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.PointLookup;
import dev.nomt4j.beatree.internal.RangeBatch;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.RangeJoin;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.keys.LoadSink;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import dev.nomt4j.trie.internal.page.TrieSource.LeafSink;
import org.jspecify.annotations.Nullable;

/** The committed state the long way: the backlog's runs, newest first, and then the trees. */
final class BackloggedTrees {
  private BackloggedTrees() {}

  /** Returns a key's value in a new array, or null. */
  static byte @Nullable [] get(StoredTrees trees, Backlog backlog, Space space, byte[] key) {
    // Starting on the tree first lets its cache miss overlap the backlog's.
    PointLookup stored = trees.tree(space).lookup(key);
    long found = backlog.find(space, key, 0, key.length);
    if (found != Backlog.UNKNOWN) {
      return backlog.run(space, (int) (found >>> Integer.SIZE)).value((int) found);
    }
    byte[] cell = stored == null ? null : stored.finish();
    return cell == null ? null : StateView.valueOf(space, cell);
  }

  /** Passes on the cells of those selected keys that have one, in any order. */
  static void cells(
      StoredTrees trees, Backlog backlog, Space space, KeySelection keys, CellSink sink) {
    KeySelection rest = keys;
    if (space == Space.AUX) {
      rest = answerFiltered(backlog, keys, sink);
    } else {
      for (int place = backlog.runCount(space) - 1; place >= 0 && rest.size() > 0; place--) {
        rest = answer(backlog.run(space, place), rest, sink);
      }
    }
    if (rest.size() > 0) {
      KeySelection stored = rest;
      trees
          .tree(space)
          .getAll(
              stored, (i, bytes, at, length) -> sink.accept(stored.index(i), bytes, at, length));
    }
  }

  /**
   * Returns the keys that a run does not speak of. It goes a stage at a time, so that the misses
   * overlap.
   */
  private static KeySelection answer(SortedRun run, KeySelection keys, CellSink sink) {
    Changes changes = run.changes();
    int[] found = new int[keys.size()];
    for (int i = 0; i < found.length; i++) {
      found[i] = changes.guess(Changes.sortWord(keys.bytes(i), keys.offset(i), keys.length(i)));
    }
    long sum = 0;
    for (int guess : found) {
      sum += changes.sortWord(Math.min(guess, changes.size() - 1));
    }
    for (int i = 0; i < found.length; i++) {
      found[i] =
          changes.firstWithSortWord(
              Changes.sortWord(keys.bytes(i), keys.offset(i), keys.length(i)));
    }
    for (int index : found) {
      sum += index < 0 ? 0 : changes.touch(index, index + 1);
    }
    LoadSink.use(sum);
    KeySelection rest = keys.none();
    for (int i = 0; i < found.length; i++) {
      int index =
          found[i] < 0 || changes.hasKey(found[i], keys.bytes(i), keys.offset(i), keys.length(i))
              ? found[i]
              : changes.indexOf(keys.bytes(i), keys.offset(i), keys.length(i));
      if (index < 0) {
        rest.add(keys.index(i));
      } else {
        run.cell(index, keys.index(i), sink);
      }
    }
    return rest;
  }

  private static KeySelection answerFiltered(Backlog backlog, KeySelection keys, CellSink sink) {
    KeySelection rest = keys.none();
    for (int i = 0; i < keys.size(); i++) {
      long found = backlog.find(Space.AUX, keys.bytes(i), keys.offset(i), keys.length(i));
      if (found == Backlog.UNKNOWN) {
        rest.add(keys.index(i));
      } else {
        backlog
            .run(Space.AUX, (int) (found >>> Integer.SIZE))
            .cell((int) found, keys.index(i), sink);
      }
    }
    return rest;
  }

  /** Walks a batch of the state's ranges in turn. */
  static final class Ranges implements AutoCloseable {
    private final RangeJoin newer;
    private final RangeBatch stored;
    private int range;
    private int next;

    Ranges(StoredTrees trees, Backlog backlog, KeyList lows, KeyList highs) {
      newer = new RangeJoin(backlog.runs(Space.STATE), lows, highs);
      stored = trees.state().ranges(KeySelection.all(lows), KeySelection.all(highs));
    }

    /** Passes on the next range, under some number. */
    void readNext(int number, LeafSink sink) {
      Cursor cursor = stored.nextRange();
      boolean more = cursor.next();
      for (; newer.range(next) == range; next++) {
        Changes changes = newer.changes(next);
        int index = newer.index(next);
        for (int order;
            more && (order = TreeCursor.compare(changes, index, cursor)) >= 0;
            more = cursor.next()) {
          if (order > 0) {
            sink.accept(number, cursor.bytes(), cursor.keyOffset(), cursor.valueLength());
          }
        }
        if (changes.cellLength(index) != Changes.ABSENT) {
          sink.accept(number, changes.bytes(), changes.keyOffset(index), changes.cellLength(index));
        }
      }
      for (; more; more = cursor.next()) {
        sink.accept(number, cursor.bytes(), cursor.keyOffset(), cursor.valueLength());
      }
      range++;
    }

    @Override
    public void close() {
      stored.close();
    }
  }
}
