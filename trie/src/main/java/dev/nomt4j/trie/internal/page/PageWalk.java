package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.Slots;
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
 * <p>A <i>spot</i> is a subtree that starts at a page boundary and has changes in it. On the way
 * down, a spot is either opened, which reads its row of children, or left as a <i>tip</i>. On the
 * way up, the caller supplies the new node of each tip.
 */
public final class PageWalk {
  public static final int NONE = -1;

  // A spot's fields.
  private static final int LEVEL = 0;
  private static final int FROM = 1;
  private static final int TO = 2;
  private static final int OLD_NODE = 3;
  private static final int POSITION = 4;
  private static final int ROW = 5;
  private static final int FIRST_CHILD = 6;
  private static final int END_CHILD = 7;
  private static final int SPOT_INTS = 8;

  private final int keyLength;
  private final RowCache cache;
  private final HashPlan plan;
  private final PageWrites writes;
  private final KeyList pageKeys = new KeyList();
  private final byte[] scratch = new byte[1 + Slots.BYTES];

  private Changes changes = Changes.EMPTY;
  private int[] spots = new int[16 * SPOT_INTS];
  private int spotCount;
  private int[] rows = new int[16 * Page.CHILDREN];
  private int usedRows;

  /** For each of {@link #pageKeys}, the spot that waits for it, or NONE once it has come. */
  private int[] waiting = new int[16];

  /** The spots of one level that the cache is asked for, and their positions. */
  private int[] asked = new int[16];

  private long[] positions = new long[16];

  public PageWalk(Scheme scheme, RowCache cache, HashPlan plan, PageWrites writes) {
    this.cache = cache;
    this.keyLength = scheme.keyLength();
    this.plan = plan;
    this.writes = writes;
  }

  public void reset(Changes changes) {
    this.changes = changes;
    spotCount = 0;
    usedRows = 0;
  }

  /** Adds a spot to start from that has a page, or is the root, and whose hash is not known. */
  public void addTop(int level, int from, int to) {
    add(level, from, to, Node.of(Page.MANY, 0));
  }

  /** Adds a spot to start from. Spots are numbered from 0 as they are added. */
  public void add(int level, int from, int to, int oldNode) {
    int at = spotCount++ * SPOT_INTS;
    if (at == spots.length) {
      spots = Arrays.copyOf(spots, 2 * at);
      waiting = Arrays.copyOf(waiting, 2 * waiting.length);
      asked = Arrays.copyOf(asked, waiting.length);
      positions = Arrays.copyOf(positions, waiting.length);
    }
    spots[at + LEVEL] = level;
    spots[at + FROM] = from;
    spots[at + TO] = to;
    spots[at + OLD_NODE] = oldNode;
    spots[at + ROW] = NONE;
  }

  public int level(int spot) {
    return get(spot, LEVEL);
  }

  /** Returns the index of the spot's first change. */
  public int from(int spot) {
    return get(spot, FROM);
  }

  public int to(int spot) {
    return get(spot, TO);
  }

  /** Returns the spot's count before the changes. It is {@link Page#MANY} if it had a page. */
  public int oldCount(int spot) {
    return Node.count(oldNode(spot));
  }

  public int oldNode(int spot) {
    return get(spot, OLD_NODE);
  }

  public int size() {
    return spotCount;
  }

  /** Returns the array that holds the rows, until the next descent. */
  public int[] rows() {
    return rows;
  }

  /** Returns where a spot's row starts, or NONE for a tip. */
  public int row(int spot) {
    return get(spot, ROW);
  }

  /** Returns the spot for a position in the row of an open spot, or NONE. */
  public int childAt(int spot, int position) {
    for (int child = get(spot, FIRST_CHILD); child < get(spot, END_CHILD); child++) {
      if (get(child, POSITION) == position) {
        return child;
      }
    }
    return NONE;
  }

  /**
   * Opens the spots that must be, and those that may be if the cache has their rows. Their children
   * follow in the same way, with one read per level.
   */
  public void descend(TrieSource source, IntPredicate must, IntPredicate may) {
    for (int first = 0; first < spotCount; ) {
      int end = spotCount;
      openFromCache(first, end, may);
      pageKeys.clear();
      for (int spot = first; spot < end; spot++) {
        if (get(spot, ROW) == NONE && must.test(spot)) {
          open(spot, source);
        }
      }
      if (pageKeys.size() > 0) {
        readPages(source);
      }
      for (int spot = first; spot < end; spot++) {
        if (get(spot, ROW) != NONE) {
          addChildren(spot);
        }
      }
      first = end;
    }
  }

  private void openFromCache(int first, int end, IntPredicate may) {
    int count = 0;
    for (int spot = first; spot < end; spot++) {
      if (cache.takes(level(spot), oldNode(spot)) && may.test(spot)) {
        positions[count] = RowCache.position(level(spot), changes.bytes(), keyOffset(spot));
        asked[count++] = spot;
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

  private void takeRow(int spot) {
    set(spot, ROW, nextRow());
    usedRows += Page.CHILDREN;
  }

  private void open(int spot, TrieSource source) {
    takeRow(spot);
    if (oldCount(spot) == Page.MANY) {
      waiting[pageKeys.size()] = spot;
      Page.addKey(pageKeys, level(spot), changes.bytes(), keyOffset(spot), scratch);
    } else {
      deriveRow(spot, source);
    }
  }

  private void readPages(TrieSource source) {
    source.pages(
        pageKeys,
        (index, bytes, offset, length) -> {
          Page.read(bytes, offset, length, plan, rows, get(waiting[index], ROW));
          waiting[index] = NONE;
        });
    for (int index = 0; index < pageKeys.size(); index++) {
      int spot = waiting[index];
      if (spot != NONE) {
        if (level(spot) > 0) {
          throw Page.missing(pageKeys, index);
        }
        set(spot, OLD_NODE, Node.EMPTY);
        deriveRow(spot, source);
      }
    }
  }

  /** Works out from its few leaves the row of a spot that had no page. */
  private void deriveRow(int spot, TrieSource source) {
    int depth = level(spot) * Page.BITS;
    int first = plan.leafCount();
    if (oldCount(spot) > 0) {
      KeyList lows = new KeyList();
      KeyList highs = new KeyList();
      Bits.addRange(lows, highs, changes.bytes(), keyOffset(spot), keyLength, depth);
      source.leaves(lows, highs, (range, bytes, key, length) -> plan.addLeaf(bytes, key, length));
      if (plan.leafCount() - first != oldCount(spot)) {
        throw Page.miscounted(lows, 0, oldCount(spot), plan.leafCount() - first);
      }
    }
    fillRow(first, plan.leafCount(), depth, get(spot, ROW), Page.CHILDREN);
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

  private void addChildren(int spot) {
    int level = level(spot);
    int end = to(spot);
    set(spot, FIRST_CHILD, spotCount);
    for (int from = from(spot); from < end; ) {
      int child = childOf(from, level);
      int to = endOfChild(from, end, level, child);
      int position = get(spot, ROW) + child;
      add(level + 1, from, to, rows[position]);
      set(spotCount - 1, POSITION, position);
      from = to;
    }
    set(spot, END_CHILD, spotCount);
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
    return Page.child(changes.bytes(), changes.keyOffset(change), level);
  }

  /** Visits the tips below a spot from left to right. */
  public void forEachTip(int spot, IntConsumer action) {
    if (get(spot, ROW) == NONE) {
      action.accept(spot);
    } else {
      for (int child = get(spot, FIRST_CHILD); child < get(spot, END_CHILD); child++) {
        forEachTip(child, action);
      }
    }
  }

  /**
   * Returns a spot's new node, and notes the pages to write. The nodes of its tips are asked for
   * from left to right.
   */
  public int ascend(int spot, IntUnaryOperator nodeOfTip) {
    int row = get(spot, ROW);
    if (row == NONE) {
      return nodeOfTip.applyAsInt(spot);
    }
    for (int child = get(spot, FIRST_CHILD); child < get(spot, END_CHILD); child++) {
      rows[get(child, POSITION)] = ascend(child, nodeOfTip);
    }
    int node = plan.join(rows, row, Page.CHILDREN);
    writes.put(level(spot), changes.bytes(), keyOffset(spot), node, rows, row);
    if (oldCount(spot) == Page.MANY && !Page.isStored(level(spot), node)) {
      writes.delete(level(spot), changes.bytes(), keyOffset(spot));
    }
    return node;
  }

  private int keyOffset(int spot) {
    return changes.keyOffset(from(spot));
  }

  private int get(int spot, int field) {
    return spots[spot * SPOT_INTS + field];
  }

  private void set(int spot, int field, int value) {
    spots[spot * SPOT_INTS + field] = value;
  }
}
