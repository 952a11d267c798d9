package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;

/**
 * Follows sorted changes down through the pages that they touch, and back up. Reusable, and not
 * thread-safe.
 *
 * <p>The walk numbers each <i>subtree</i> that starts at a page boundary and has changes in it. On
 * the way down, a subtree is either opened, which reads its row of children, or left as a
 * <i>frontier</i>. On the way up, the caller supplies the new node of each frontier.
 */
public final class TriePageWalk {
  public static final int NONE = -1;

  // A subtree's fields.
  private static final int LEVEL = 0;
  private static final int FROM = 1;
  private static final int TO = 2;
  private static final int OLD_NODE = 3;
  private static final int POSITION = 4;
  private static final int ROW = 5;
  private static final int FIRST_CHILD = 6;
  private static final int END_CHILD = 7;
  private static final int SUBTREE_INTS = 8;

  private final int keyLength;
  private final RowCache cache;
  private final HashPlan plan;
  private final TriePageWrites writes;
  private final KeyList pageKeys = new KeyList();
  private final byte[] scratch = new byte[1 + HashWords.BYTES];

  private Changes changes = Changes.EMPTY;
  private int[] subtrees = new int[16 * SUBTREE_INTS];
  private int subtreeCount;
  private int[] rows = new int[16 * TriePage.CHILDREN];
  private int usedRows;

  /** For each of {@link #pageKeys}, the subtree that waits for it, or NONE once it has come. */
  private int[] waiting = new int[16];

  /** The subtrees of one level that the cache is asked for, and their positions. */
  private int[] asked = new int[16];

  private long[] positions = new long[16];

  public TriePageWalk(Scheme scheme, RowCache cache, HashPlan plan, TriePageWrites writes) {
    this.cache = cache;
    this.keyLength = scheme.keyLength();
    this.plan = plan;
    this.writes = writes;
  }

  public void reset(Changes changes) {
    this.changes = changes;
    subtreeCount = 0;
    usedRows = 0;
  }

  /** Adds a subtree to start from that has a page, or is the root, and whose hash is not known. */
  public void addTop(int level, int from, int to) {
    add(level, from, to, PackedNode.of(TriePage.MANY, 0));
  }

  /** Adds a subtree to start from. Subtrees are numbered from 0 as they are added. */
  public void add(int level, int from, int to, int oldNode) {
    int at = subtreeCount++ * SUBTREE_INTS;
    if (at == subtrees.length) {
      subtrees = Arrays.copyOf(subtrees, 2 * at);
      waiting = Arrays.copyOf(waiting, 2 * waiting.length);
      asked = Arrays.copyOf(asked, waiting.length);
      positions = Arrays.copyOf(positions, waiting.length);
    }
    subtrees[at + LEVEL] = level;
    subtrees[at + FROM] = from;
    subtrees[at + TO] = to;
    subtrees[at + OLD_NODE] = oldNode;
    subtrees[at + ROW] = NONE;
  }

  public int level(int subtree) {
    return get(subtree, LEVEL);
  }

  /** Returns the index of the subtree's first change. */
  public int from(int subtree) {
    return get(subtree, FROM);
  }

  public int to(int subtree) {
    return get(subtree, TO);
  }

  /**
   * Returns the subtree's count before the changes. It is {@link TriePage#MANY} if it had a page.
   */
  public int oldCount(int subtree) {
    return PackedNode.count(oldNode(subtree));
  }

  public int oldNode(int subtree) {
    return get(subtree, OLD_NODE);
  }

  public int size() {
    return subtreeCount;
  }

  public long capacityBytes() {
    return ((long) subtrees.length + rows.length + 4L * waiting.length) * Integer.BYTES;
  }

  /** Returns the array that holds the rows, until the next descent. */
  public int[] rows() {
    return rows;
  }

  /** Returns where a subtree's row starts, or NONE for a frontier. */
  public int row(int subtree) {
    return get(subtree, ROW);
  }

  /** Returns the subtree for a position in the row of an open subtree, or NONE. */
  public int childAt(int subtree, int position) {
    for (int child = get(subtree, FIRST_CHILD); child < get(subtree, END_CHILD); child++) {
      if (get(child, POSITION) == position) {
        return child;
      }
    }
    return NONE;
  }

  /**
   * Opens the subtrees that must be, and those that may be if the cache has their rows. Their
   * children follow in the same way, with one read per level.
   */
  public void descend(TrieSource source, IntPredicate must, IntPredicate may) {
    for (int first = 0; first < subtreeCount; ) {
      int end = subtreeCount;
      openFromCache(first, end, may);
      pageKeys.clear();
      for (int subtree = first; subtree < end; subtree++) {
        if (get(subtree, ROW) == NONE && must.test(subtree)) {
          open(subtree, source);
        }
      }
      if (pageKeys.size() > 0) {
        readPages(source);
      }
      for (int subtree = first; subtree < end; subtree++) {
        if (get(subtree, ROW) != NONE) {
          addChildren(subtree);
        }
      }
      first = end;
    }
  }

  private void openFromCache(int first, int end, IntPredicate may) {
    int count = 0;
    for (int subtree = first; subtree < end; subtree++) {
      if (cache.takes(level(subtree), oldNode(subtree)) && may.test(subtree)) {
        positions[count] = RowCache.position(level(subtree), changes.bytes(), keyOffset(subtree));
        asked[count++] = subtree;
      }
    }
    for (int i = 0; i < count; i++) {
      if (i % RowCache.PREFETCH_ROWS == 0) {
        cache.prefetch(positions, i, count);
      }
      int row = nextRow();
      if (cache.read(positions[i], oldNode(asked[i]), plan, rows, row)) {
        takeRow(asked[i]);
      }
    }
  }

  private int nextRow() {
    if (usedRows == rows.length) {
      rows = Arrays.copyOf(rows, 2 * usedRows);
    }
    return usedRows;
  }

  private void takeRow(int subtree) {
    set(subtree, ROW, nextRow());
    usedRows += TriePage.CHILDREN;
  }

  private void open(int subtree, TrieSource source) {
    takeRow(subtree);
    if (oldCount(subtree) == TriePage.MANY) {
      waiting[pageKeys.size()] = subtree;
      TriePage.addKey(pageKeys, level(subtree), changes.bytes(), keyOffset(subtree), scratch);
    } else {
      deriveRow(subtree, source);
    }
  }

  private void readPages(TrieSource source) {
    source.triePages(
        pageKeys,
        (index, bytes, offset, length) -> {
          TriePage.read(bytes, offset, length, plan, rows, get(waiting[index], ROW));
          waiting[index] = NONE;
        });
    for (int index = 0; index < pageKeys.size(); index++) {
      int subtree = waiting[index];
      if (subtree != NONE) {
        if (level(subtree) > 0) {
          throw TriePage.missing(pageKeys, index);
        }
        set(subtree, OLD_NODE, PackedNode.EMPTY);
        deriveRow(subtree, source);
      }
    }
  }

  /** Works out from its few leaves the row of a subtree that had no page. */
  private void deriveRow(int subtree, TrieSource source) {
    int depth = level(subtree) * TriePage.BITS;
    int first = plan.leafCount();
    if (oldCount(subtree) > 0) {
      KeyList lows = new KeyList();
      KeyList highs = new KeyList();
      Bits.addRange(lows, highs, changes.bytes(), keyOffset(subtree), keyLength, depth);
      source.leaves(lows, highs, (range, bytes, key, length) -> plan.addLeaf(bytes, key, length));
      if (plan.leafCount() - first != oldCount(subtree)) {
        throw TriePage.miscounted(lows, 0, oldCount(subtree), plan.leafCount() - first);
      }
    }
    fillRow(first, plan.leafCount(), depth, get(subtree, ROW), TriePage.CHILDREN);
    plan.run(); // The cache is asked by hash, so those of a row are always ready.
  }

  private void fillRow(int from, int to, int depth, int at, int width) {
    if (width == 1) {
      rows[at] = plan.subtree(from, to, depth);
    } else {
      int split = plan.split(from, to, depth);
      fillRow(from, split, depth + 1, at, width / 2);
      fillRow(split, to, depth + 1, at + width / 2, width / 2);
    }
  }

  private void addChildren(int subtree) {
    int level = level(subtree);
    int end = to(subtree);
    set(subtree, FIRST_CHILD, subtreeCount);
    for (int from = from(subtree); from < end; ) {
      int child = childOf(from, level);
      int to = endOfChild(from, end, level, child);
      int position = get(subtree, ROW) + child;
      add(level + 1, from, to, rows[position]);
      set(subtreeCount - 1, POSITION, position);
      from = to;
    }
    set(subtree, END_CHILD, subtreeCount);
  }

  private int endOfChild(int from, int end, int level, int child) {
    int low = from + 1;
    int high = end;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (childOf(middle, level) == child) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private int childOf(int change, int level) {
    return TriePage.child(changes.bytes(), changes.keyOffset(change), level);
  }

  /** Visits the frontiers below a subtree from left to right. */
  public void forEachFrontier(int subtree, IntConsumer action) {
    if (get(subtree, ROW) == NONE) {
      action.accept(subtree);
    } else {
      for (int child = get(subtree, FIRST_CHILD); child < get(subtree, END_CHILD); child++) {
        forEachFrontier(child, action);
      }
    }
  }

  /**
   * Returns a subtree's new node, and notes the pages to write. The nodes of its frontiers are
   * asked for from left to right.
   */
  public int ascend(int subtree, IntUnaryOperator nodeOfFrontier) {
    int row = get(subtree, ROW);
    if (row == NONE) {
      return nodeOfFrontier.applyAsInt(subtree);
    }
    for (int child = get(subtree, FIRST_CHILD); child < get(subtree, END_CHILD); child++) {
      rows[get(child, POSITION)] = ascend(child, nodeOfFrontier);
    }
    int node = plan.join(rows, row, TriePage.CHILDREN);
    writes.put(level(subtree), changes.bytes(), keyOffset(subtree), node, rows, row);
    if (oldCount(subtree) == TriePage.MANY && !TriePage.isStored(level(subtree), node)) {
      writes.delete(level(subtree), changes.bytes(), keyOffset(subtree));
    }
    return node;
  }

  private int keyOffset(int subtree) {
    return changes.keyOffset(from(subtree));
  }

  private int get(int subtree, int field) {
    return subtrees[subtree * SUBTREE_INTS + field];
  }

  private void set(int subtree, int field, int value) {
    subtrees[subtree * SUBTREE_INTS + field] = value;
  }
}
