package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageStore;

/**
 * One key's way down a tree: the block that comes next, and a guess at where in it the key is.
 *
 * <p>Searching a cold block takes four cache misses, one after another: header, slots, slots,
 * entry. Hashed keys are spread evenly, so the parent can tell which lines those will be, and they
 * are all asked for at once. A wrong guess costs only time.
 */
final class Descent {
  /** Children cover about equal ranges, so a guess among them is close. */
  private static final int NODE_REACH_BYTES = 2 * CacheLinePrefetch.LINE_BYTES;

  /** Among a leaf's 80 random keys, a guess is off by about 4, which is 3 cache lines. */
  private static final int LEAF_REACH_BYTES = 5 * CacheLinePrefetch.LINE_BYTES;

  long ref;
  private int length;
  private int width;
  private float fraction;

  void start(TreeRoot root) {
    ref = root.ref();
    length = root.length();
    width = 0;
  }

  /** Returns the next block, which must be a node. */
  byte[] node(PageStore pages) {
    return pages.node(ref, length);
  }

  void touchNode(CacheLinePrefetch lines, byte[] node) {
    if (width > 0) {
      int childrenLength = Math.min(length, InnerNode.typicalLength(width));
      EntryBlock.touch(lines, node, 0, width, childrenLength, fraction, NODE_REACH_BYTES);
    }
  }

  /** Asks for parts of the next block, which must be a leaf, and tells if it is cached. */
  boolean touchLeaf(
      CacheLinePrefetch lines, PageStore pages, PageHandle handle, boolean withEntries) {
    boolean cached = pages.peek(ref, handle);
    if (cached && width > 0) {
      int reach = withEntries ? LEAF_REACH_BYTES : 0;
      EntryBlock.touch(lines, handle.bytes(), handle.offset(), width, length, fraction, reach);
    }
    return cached;
  }

  /** Returns the index at which the key is likely to be in the next block. */
  int guess() {
    return width == 0 ? EntryBlock.NO_GUESS : (int) (fraction * width);
  }

  /** Moves to the child whose range has the key, and returns that child's payload. */
  int step(byte[] node, byte[] key, int offset, int keyLength) {
    return enter(
        node, InnerNode.childFor(node, guess(), key, offset, keyLength), key, offset, keyLength);
  }

  /** Moves to a given child, and returns its payload. */
  int enter(byte[] node, int index, byte[] key, int offset, int keyLength) {
    int child = InnerNode.child(node, index);
    fraction = EntryBlock.fraction(node, 0, index, key, offset, keyLength);
    ref = InnerNode.ref(node, child);
    length = InnerNode.length(node, child);
    width = InnerNode.width(node, child);
    return child;
  }
}
