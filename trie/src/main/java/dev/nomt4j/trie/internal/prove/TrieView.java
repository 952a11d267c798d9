package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.PackedNode;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TriePageWalk;
import dev.nomt4j.trie.internal.page.TriePageWrites;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Presents stored pages and leaves as a plain binary trie. What lies on the paths of some keys is
 * read ahead in batches, and anything else when it is asked for. Reusable, and not thread-safe.
 */
final class TrieView {
  private static final int NONE = TriePageWalk.NONE;

  final HashPlan plan;
  private final int keyLength;
  private final TrieSource source;
  private final TriePageWalk walk;
  private final KeyList lows = new KeyList();
  private final KeyList highs = new KeyList();

  /** The leaves read so far: each key with its cell or, of a long cell, its hash. */
  private final KeyList leaves = new KeyList();

  private int[] cellLengths = new int[32];

  /** For each frontier of the walk, its first leaf. */
  private int[] firstLeaves = new int[16];

  /** For each range that is being read, how many leaves have yet to come. */
  private int[] awaited = new int[16];

  TrieView(Scheme scheme, RowCache cache, TrieSource source) {
    this.keyLength = scheme.keyLength();
    this.source = source;
    this.plan = new HashPlan(scheme, TriePage.MAX_THRESHOLD);
    this.walk = new TriePageWalk(scheme, cache, plan, new TriePageWrites(RowCache.NONE));
  }

  /**
   * Returns the subtree of the page at {@code level} that some keys lie below. Reading ahead stops
   * at lower pages with fewer than {@code minKeys} of them.
   */
  Subtree open(Changes keys, int from, int to, int level, int minKeys) {
    plan.clear();
    leaves.clear();
    walk.reset(keys);
    walk.addTop(level, from, to);
    IntPredicate busy = subtree -> walk.to(subtree) - walk.from(subtree) >= minKeys;
    walk.descend(
        source,
        subtree -> subtree == 0 || (walk.oldCount(subtree) == TriePage.MANY && busy.test(subtree)),
        subtree -> true);
    readFrontiers(keys);
    Subtree top = new Subtree(keys.key(from), level * TriePage.BITS);
    top.setRow(walk.rows(), walk.row(0), TriePage.CHILDREN, 0);
    return top;
  }

  private void readFrontiers(Changes keys) {
    if (firstLeaves.length < walk.size()) {
      firstLeaves = new int[2 * walk.size()];
      awaited = new int[2 * walk.size()];
    }
    lows.clear();
    highs.clear();
    int[] total = {0};
    walk.forEachFrontier(
        0,
        subtree -> {
          int count = walk.oldCount(subtree);
          if (count != 0 && count != TriePage.MANY) {
            firstLeaves[subtree] = total[0];
            total[0] += count;
            awaited[lows.size()] = count;
            int key = keys.keyOffset(walk.from(subtree));
            Bits.addRange(
                lows, highs, keys.bytes(), key, keyLength, walk.level(subtree) * TriePage.BITS);
          }
        });
    int[] counts = Arrays.copyOf(awaited, lows.size());
    if (counts.length > 0) {
      source.leaves(
          lows,
          highs,
          (range, bytes, key, cellLength) -> {
            awaited[range]--;
            addLeaf(bytes, key, cellLength);
          });
    }
    for (int range = 0; range < counts.length; range++) {
      if (awaited[range] != 0) {
        throw TriePage.miscounted(lows, range, counts[range], counts[range] - awaited[range]);
      }
    }
  }

  private void addLeaf(byte[] bytes, int keyOffset, int cellLength) {
    if (leaves.size() == cellLengths.length) {
      cellLengths = Arrays.copyOf(cellLengths, 2 * leaves.size());
    }
    cellLengths[leaves.size()] = cellLength;
    int kept = cellLength > Cell.MAX_BARE_BYTES ? Cell.HASH_BYTES : cellLength;
    leaves.add(bytes, keyOffset, keyLength + kept);
  }

  /** Returns the array that holds the leaves, until more are read. */
  byte[] leafBytes() {
    return leaves.bytes();
  }

  /** The keys that share a path: either neighbouring cells of a page's row, or a run of leaves. */
  final class Subtree {
    final int depth;

    /** The number of keys if it is 0 or 1, and otherwise at least 2 and at most that number. */
    int count;

    private final @Nullable Subtree parent;
    private final byte[] topPath;
    private final int side;

    private int @Nullable [] row;
    private int at;
    private int width;

    /** The subtree of the walk that the row belongs to, if it was read ahead. */
    private int subtree = NONE;

    /** The first leaf of the right half, once it is known. */
    private int split = NONE;

    private Subtree(byte[] path, int depth) {
      this.parent = null;
      this.topPath = path;
      this.side = 0;
      this.depth = depth;
    }

    private Subtree(Subtree parent, int side) {
      this.parent = parent;
      this.topPath = parent.topPath;
      this.side = side;
      this.depth = parent.depth + 1;
    }

    /** Returns a key whose first {@link #depth} bits lead here. */
    byte[] path() {
      byte[] path = topPath.clone();
      for (Subtree step = this; step.parent != null; step = step.parent) {
        Bits.set(path, step.depth - 1, step.side);
      }
      return path;
    }

    /** Returns whether the halves are in a page that was not read ahead. */
    boolean needsPage() {
      if (row == null || width > 1 || PackedNode.count(row[at]) != TriePage.MANY) {
        return false;
      }
      int child = childSubtree(at);
      return child == NONE || walk.row(child) == NONE;
    }

    /** Returns the left (0) or right (1) half of a subtree of two keys or more. */
    Subtree half(int side) {
      if (row != null && width == 1) {
        enter(at);
      }
      Subtree half = new Subtree(this, side);
      if (row != null) {
        half.setRow(row, at + side * (width / 2), width / 2, subtree);
      } else {
        int end = at + width;
        if (split == NONE) {
          split = Bits.split(at, end, leaves, depth);
        }
        half.setLeaves(side == 0 ? at : split, side == 0 ? split : end);
      }
      return half;
    }

    /** Returns where in {@link #leafBytes} the key of a subtree of one key is. Its cell follows. */
    int keyOffset() {
      if (row != null) {
        int cell = at;
        while (row[cell] == PackedNode.EMPTY) {
          cell++;
        }
        enter(cell);
      }
      return leaves.offset(at);
    }

    /** Returns the length of the cell that follows {@link #keyOffset}. */
    int cellLength() {
      return cellLengths[at];
    }

    /** Returns the subtree's node in the plan. */
    int node() {
      if (row != null) {
        return plan.join(row, at, width);
      }
      int first = plan.leafCount();
      for (int leaf = at; leaf < at + width; leaf++) {
        plan.addLeaf(leaves.bytes(), leaves.offset(leaf), cellLengths[leaf]);
      }
      return plan.subtree(first, plan.leafCount(), depth);
    }

    /** Reads all the leaves at once, as they are all to be shown, which spares the pages. */
    void readAll() {
      if (row != null) {
        readLeaves();
      }
    }

    /** Moves on to what lies below the only cell that is not empty. */
    private void enter(int cell) {
      int child = childSubtree(cell);
      if (needsPage()) {
        setRow(
            SubtreeHash.readRow(source, path(), depth / TriePage.BITS, plan),
            0,
            TriePage.CHILDREN,
            NONE);
      } else if (child != NONE && walk.row(child) != NONE) {
        setRow(walk.rows(), walk.row(child), TriePage.CHILDREN, child);
      } else if (child != NONE) {
        setLeaves(firstLeaves[child], firstLeaves[child] + count);
      } else {
        readLeaves();
      }
    }

    private void readLeaves() {
      lows.clear();
      highs.clear();
      Bits.addRange(lows, highs, path(), 0, keyLength, depth);
      int first = leaves.size();
      source.leaves(
          lows, highs, (range, bytes, key, cellLength) -> addLeaf(bytes, key, cellLength));
      int found = leaves.size() - first;
      if (count == 1 ? found != 1 : found < count) {
        throw TriePage.miscounted(lows, 0, count, found);
      }
      setLeaves(first, leaves.size());
    }

    private int childSubtree(int cell) {
      return subtree == NONE ? NONE : walk.childAt(subtree, cell);
    }

    private void setRow(int[] row, int at, int width, int subtree) {
      this.row = row;
      this.at = at;
      this.width = width;
      this.subtree = subtree;
      count = 0;
      for (int cell = at; cell < at + width; cell++) {
        int keys = PackedNode.count(row[cell]);
        count += keys == TriePage.MANY ? TriePage.MIN_THRESHOLD + 1 : keys;
      }
    }

    private void setLeaves(int from, int to) {
      row = null;
      at = from;
      width = to - from;
      count = width;
    }
  }
}
