package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.ColdPages;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;

/**
 * Walks many short ranges in turn. It takes a few dozen cursors to their first leaves together, a
 * stage at a time, so that their cache misses overlap and their cold leaves are read side by side.
 */
public final class RangeBatch implements AutoCloseable {
  private static final int LANES = 64;

  /** How many leaves past a range's first are read with it. */
  private static final int LATER_LEAVES = 3;

  private final PageStore pages;
  private final Tree.Keys lows;
  private final Tree.Keys highs;
  private final Cursor[] cursors;
  private final byte[][] bounds;
  private final Cursor[] moving;
  private final long[] leaves;
  private final ColdPages cold;
  private final PageHandle unpinned;
  private final CacheLinePrefetch lines;
  private int next;

  RangeBatch(Tree tree, Tree.Keys lows, Tree.Keys highs) {
    this.pages = tree.pages;
    this.lows = lows;
    this.highs = highs;
    cursors = new Cursor[Math.min(LANES, lows.size())];
    bounds = new byte[cursors.length][0];
    moving = new Cursor[cursors.length];
    leaves = new long[cursors.length];
    cold = new ColdPages(pages);
    unpinned = pages.newHandle();
    lines = new CacheLinePrefetch(4 * cursors.length);
    for (int lane = 0; lane < cursors.length; lane++) {
      cursors[lane] = tree.cursor();
    }
  }

  /** Returns a cursor at the start of the next range. It is valid until the next call. */
  public Cursor nextRange() {
    if (next % LANES == 0) {
      prepare(Math.min(LANES, lows.size() - next));
    }
    return cursors[next++ % LANES];
  }

  @Override
  public void close() {
    for (Cursor cursor : cursors) {
      cursor.close();
    }
  }

  private void prepare(int lanes) {
    int count = 0;
    for (int lane = 0; lane < lanes; lane++) {
      seek(lane, next + lane);
      if (cursors[lane].needsLeaf()) {
        cursors[lane].findBottomNode(lines);
        moving[count++] = cursors[lane];
      }
    }
    lines.run();
    for (int i = 0; i < count; i++) {
      leaves[i] = moving[i].findLeaf(lines);
    }
    pages.touchRecords(leaves, count);
    for (int i = 0; i < count; i++) {
      if (!moving[i].touchLeaf(lines)) {
        cold.add(leaves[i]);
      }
      addLaterLeaves(moving[i]);
    }
    cold.readAhead();
    lines.run();
    for (int i = 0; i < count; i++) {
      moving[i].openLeaf();
      moving[i].touchEntries(lines);
    }
    lines.run();
  }

  private void addLaterLeaves(Cursor cursor) {
    for (int n = 1; n <= LATER_LEAVES; n++) {
      long leaf = cursor.laterLeaf(n);
      if (leaf == PageRef.NONE) {
        return;
      } else if (pages.peek(leaf, unpinned)) {
        lines.add(
            unpinned.bytes(),
            unpinned.offset(),
            unpinned.offset() + 2 * CacheLinePrefetch.LINE_BYTES);
      } else {
        cold.add(leaf);
      }
    }
  }

  private void seek(int lane, int range) {
    // A key followed by a zero is the least bound that lets the key itself in.
    int length = highs.length(range) + 1;
    if (bounds[lane].length != length) {
      bounds[lane] = new byte[length];
    }
    System.arraycopy(highs.bytes(range), highs.offset(range), bounds[lane], 0, length - 1);
    cursors[lane].seek(
        lows.bytes(range), lows.offset(range), lows.length(range), bounds[lane], 0, length, false);
  }
}
