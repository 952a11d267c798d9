package dev.nomt4j.internal.archive;

import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The tail's writes to a few neighbouring keys at a time. They lie all over the heap, and their
 * lists all over the tree, so taking them together lets the cache misses overlap.
 */
final class TailBatch {
  private final Space space;
  private final KeyWrites source;
  private final List<byte[]> keys = new ArrayList<>();
  private final List<byte[]> openListKeys = new ArrayList<>();
  private final IntArrayList firstWrites = new IntArrayList();

  // For each write: its commit, and its index among that commit's changes.
  private final List<TailCommit> commits = new ArrayList<>();
  private final IntArrayList changes = new IntArrayList();

  TailBatch(Space space, KeyWrites source) {
    this.space = space;
    this.source = source;
  }

  /** Moves on to the next keys, if there are any. */
  boolean next() {
    keys.clear();
    openListKeys.clear();
    firstWrites.clear();
    commits.clear();
    changes.clear();
    while (firstWrites.size() < Tree.BATCH_KEYS
        && commits.size() < 4 * Tree.BATCH_KEYS
        && source.nextKey()) {
      firstWrites.addInt(commits.size());
      for (int write = 0; write < source.count(); write++) {
        commits.add(source.commit(write));
        changes.addInt(source.change(write));
      }
    }
    touchWrites();
    for (int i = 0; i < firstWrites.size(); i++) {
      int write = firstWrite(i);
      keys.add(commits.get(write).changes(space).key(changes.getInt(write)));
      openListKeys.add(ArchiveKeys.open(space, key(i)));
    }
    firstWrites.addInt(commits.size());
    return !keys.isEmpty();
  }

  /** Returns the number of keys. */
  int size() {
    return keys.size();
  }

  byte[] key(int number) {
    return keys.get(number);
  }

  byte[] openListKey(int number) {
    return openListKeys.get(number);
  }

  Tree.Keys keys() {
    return new ListedKeys(keys);
  }

  Tree.Keys openListKeys() {
    return new ListedKeys(openListKeys);
  }

  /** Returns the oldest write to a key. Its others follow, up to the next key's. */
  int firstWrite(int number) {
    return firstWrites.getInt(number);
  }

  long height(int write) {
    return commits.get(write).height();
  }

  /** See {@link TailCommit#sharedCellAfter}. */
  byte @Nullable [] cellAfter(int write, byte @Nullable [] before) {
    return commits.get(write).sharedCellAfter(space, changes.getInt(write), before);
  }

  private void touchWrites() {
    long sum = 0;
    for (int write = 0; write < commits.size(); write++) {
      sum += commits.get(write).changes(space).keyOffset(changes.getInt(write));
    }
    for (int write = 0; write < commits.size(); write++) {
      int change = changes.getInt(write);
      sum += commits.get(write).changes(space).touch(change, change + 1);
    }
    LoadSink.use(sum);
  }

  private record ListedKeys(List<byte[]> keys) implements Tree.Keys {
    @Override
    public int size() {
      return keys.size();
    }

    @Override
    public byte[] bytes(int index) {
      return keys.get(index);
    }

    @Override
    public int offset(int index) {
      return 0;
    }

    @Override
    public int length(int index) {
      return keys.get(index).length;
    }
  }
}
