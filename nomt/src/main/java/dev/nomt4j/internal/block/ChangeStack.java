package dev.nomt4j.internal.block;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TrieSource.CellSink;
import java.util.ArrayList;
import java.util.List;

/**
 * Batches of changes laid over each other, which merge as in a binary counter. Of a blob it has
 * only the lead. Any threads may read it between pushes.
 */
final class ChangeStack {
  private static final Blobs NO_BLOBS = new Blobs(null, Integer.MAX_VALUE);

  private final Space space;
  private final List<SortedRun> runs = new ArrayList<>();

  ChangeStack(Space space) {
    this.space = space;
  }

  /** Returns how many changes it holds, hidden ones included. */
  int size() {
    int size = 0;
    for (SortedRun run : runs) {
      size += run.changes().size();
    }
    return size;
  }

  void push(Changes changes) {
    int first = runs.size();
    int count = changes.size();
    int bytes = changes.bytes().length;
    while (first > 0 && runs.get(first - 1).changes().size() <= 2 * count) {
      Changes older = runs.get(--first).changes();
      count += older.size();
      bytes = Math.addExact(bytes, older.bytes().length);
    }
    runs.add(new SortedRun(space, changes, NO_BLOBS));
    List<SortedRun> merging = runs.subList(first, runs.size());
    if (merging.size() > 1) {
      Changes.Builder merged = new Changes.Builder(count, bytes);
      for (RunMerge merge = new RunMerge(merging, new byte[0], null, false); merge.next(); ) {
        merged.addAll(merge.run().changes(), merge.index(), merge.index() + 1);
      }
      merging.clear();
      runs.add(new SortedRun(space, merged.build(), NO_BLOBS));
    }
  }

  /** Tells whether a key has been changed, and if it was put passes on its cell under a tag. */
  boolean find(byte[] key, int offset, int length, int tag, CellSink sink) {
    long sortWord = Changes.sortWord(key, offset, length);
    for (int i = runs.size() - 1; i >= 0; i--) {
      Changes changes = runs.get(i).changes();
      int index = changes.lowerBound(key, offset, length);
      if (index < changes.size() && changes.compare(index, sortWord, key, offset, length) == 0) {
        runs.get(i).cell(index, tag, sink);
        return true;
      }
    }
    return false;
  }

  /** Starts a walk from one key up to, but without, another. */
  RunMerge between(byte[] low, byte[] high) {
    return new RunMerge(runs, low, high, false);
  }
}
