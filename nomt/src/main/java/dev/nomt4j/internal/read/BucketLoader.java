package dev.nomt4j.internal.read;

import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.RangeBatch;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.internal.resident.Bucket;
import dev.nomt4j.internal.resident.BucketFill;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;
import java.util.List;
import org.agrona.collections.IntArrayList;

/** Reads subtrees of the committed state into the resident head. For one thread, and one call. */
final class BucketLoader {
  /** Enough to follow keys that share all but their last bits. */
  private static final int MAX_ATTEMPTS = 90;

  private final Tree tree;
  private final BucketFill fill;
  private final List<SortedRun> runs;
  private final Bucket.Builder entries;
  private final int keyLength;

  BucketLoader(Tree tree, Chain chain, BucketFill fill, int keyLength) {
    this.tree = tree;
    this.fill = fill;
    this.keyLength = keyLength;
    runs = chain.stateRunsThrough(fill.sequence());
    entries = fill.newBuilder();
  }

  /** Loads the bucket of a key. Where keys cluster, the directory is first split down to it. */
  void load(byte[] key, int offset) {
    byte[] low = new byte[keyLength];
    byte[] end = new byte[keyLength + 1];
    try (Cursor stored = fill.hasRoom() ? tree.cursor() : tree.oneOffCursor()) {
      for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        int depth = fill.depthFor(key, offset, attempt > 0);
        if (depth < 0) {
          return;
        }
        bound(key, offset, depth, low, end);
        stored.seek(low, 0, low.length, end, 0, end.length, false);
        boolean whole = read(stored, low, end, fill.limit(attempt > 0));
        if (!fill.accept(key, offset, depth, entries, whole) || whole) {
          return;
        }
      }
    }
  }

  /** Loads the buckets of many keys, with their leaves read side by side, until it is overtaken. */
  void loadAll(KeyList keys) {
    KeyList lows = new KeyList();
    KeyList highs = new KeyList();
    IntArrayList members = new IntArrayList();
    IntArrayList depths = new IntArrayList();
    byte[] low = new byte[keyLength];
    byte[] end = new byte[keyLength + 1];
    for (int index : keys.sortedOrder()) {
      int offset = keys.offset(index);
      int depth = fill.depthFor(keys.bytes(), offset, false);
      if (depth >= 0
          && (lows.size() == 0
              || Arrays.compareUnsigned(keys.bytes(), offset, offset + keyLength, end, 0, keyLength)
                  > 0)) {
        bound(keys.bytes(), offset, depth, low, end);
        lows.add(low, 0, keyLength);
        highs.add(end, 0, keyLength);
        members.addInt(offset);
        depths.addInt(depth);
      }
    }
    try (RangeBatch stored = tree.ranges(KeySelection.all(lows), KeySelection.all(highs))) {
      for (int i = 0; i < lows.size() && !fill.isOvertaken(); i++) {
        bound(keys.bytes(), members.getInt(i), depths.getInt(i), low, end);
        boolean whole = read(stored.nextRange(), low, end, fill.limit(false));
        if (fill.accept(keys.bytes(), members.getInt(i), depths.getInt(i), entries, whole)
            && !whole) {
          load(keys.bytes(), members.getInt(i));
        }
      }
    }
  }

  /** Sets the first key of a subtree, and its last followed by a zero. */
  private void bound(byte[] key, int offset, int depth, byte[] low, byte[] end) {
    System.arraycopy(key, offset, low, 0, keyLength);
    Bits.fillFrom(low, 0, keyLength, depth, false);
    System.arraycopy(key, offset, end, 0, keyLength);
    Bits.fillFrom(end, 0, keyLength, depth, true);
  }

  /** Gathers a subtree's entries, and tells whether they were within a limit. */
  private boolean read(Cursor stored, byte[] low, byte[] end, int limit) {
    entries.clear();
    RunMerge.prefetch(runs, low);
    boolean more = stored.next();
    for (RunMerge newer = new RunMerge(runs, low, end, false);
        entries.size() <= limit && newer.next(); ) {
      Changes changes = newer.run().changes();
      for (int order;
          more
              && entries.size() <= limit
              && (order = TreeCursor.compare(changes, newer.index(), stored)) >= 0;
          more = stored.next()) {
        if (order > 0) {
          add(stored);
        }
      }
      entries.add(changes, newer.index());
    }
    for (; more && entries.size() <= limit; more = stored.next()) {
      add(stored);
    }
    return entries.size() <= limit;
  }

  private void add(Cursor stored) {
    entries.add(stored.bytes(), stored.keyOffset(), stored.valueLength(), !stored.isExtent());
  }
}
