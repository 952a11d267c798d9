package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import java.util.Arrays;

/**
 * Walks a range of a tree in either direction, on one thread. It can be reused for many ranges.
 *
 * <p>The range is taken one leaf at a time. For each, the cursor descends from the root, notes the
 * messages at every level that fall in that leaf's part of the range, and merges them over it.
 */
public final class Cursor implements AutoCloseable {
  /** How a cursor holds its leaf. */
  enum Leaves {
    /** In the cache, until the cursor is closed. */
    PINNED,

    /** As a copy. */
    COPIED,

    /** In the cache if it is there already, and otherwise in its thread's own page. */
    UNCACHED
  }

  /** A bound above every key. */
  private static final byte[] END = new byte[TreeWriter.MAX_KEY_BYTES + 1];

  static {
    Arrays.fill(END, (byte) 0xFF);
  }

  private final PageStore pages;
  private final TreeRoot root;
  private final PageHandle leaf;
  private final Leaves leaves;
  private final Descent descent = new Descent();

  // What is left of the range, and the part of it that lies in the current leaf.
  private final KeySlice low = new KeySlice();
  private final KeySlice high = new KeySlice();
  private final KeySlice partLow = new KeySlice();
  private final KeySlice partHigh = new KeySlice();
  private boolean reverse;
  private boolean moreLeaves;
  private boolean cut;

  /** The index of the child that was picked last, in the end that of the leaf. */
  private int childIndex;

  /** The leaf's run, then one for each level above it. */
  private final EntryRange[] runs;

  private int waitingMessages;

  private byte[] bytes = END;
  private int entry;
  private int end;

  Cursor(Tree tree, Leaves leaves) {
    this.pages = tree.pages;
    this.root = tree.root;
    this.leaves = leaves;
    leaf = leaves == Leaves.UNCACHED ? pages.newOneOffHandle() : pages.newPassingHandle();
    runs = new EntryRange[root.levels() + 1];
    Arrays.setAll(runs, level -> new EntryRange());
  }

  /** Starts on the keys from {@code from} on. The array must stay unchanged during the walk. */
  public void seek(byte[] from, boolean backwards) {
    seek(from, 0, from.length, END, 0, END.length, backwards);
  }

  /** Starts on the keys from {@code from} up to, but without, {@code to}. */
  public void seek(
      byte[] from,
      int fromOffset,
      int fromLength,
      byte[] to,
      int toOffset,
      int toLength,
      boolean backwards) {
    low.set(from, fromOffset, fromLength);
    high.set(to, toOffset, toLength);
    reverse = backwards;
    moreLeaves =
        !root.isEmpty()
            && EntryFormat.compareKeys(from, fromOffset, fromLength, to, toOffset, toLength) < 0;
    runs[0].to = runs[0].from;
    waitingMessages = 0;
  }

  /** Moves to the next entry, if there is one. */
  public boolean next() {
    return advance(false);
  }

  /** Also stops at the deletes that wait in buffers, for a caller who counts its steps. */
  public boolean nextOrTombstone() {
    return advance(true);
  }

  public boolean isTombstone() {
    return EntryFormat.kind(bytes, entry) == EntryFormat.TOMBSTONE;
  }

  private boolean advance(boolean toTombstones) {
    while (true) {
      if (waitingMessages > 0) {
        takeFirst();
        if (toTombstones || !isTombstone()) {
          return true;
        }
      } else if (!runs[0].isEmpty()) {
        take(runs[0]);
        return true;
      } else if (moreLeaves) {
        enterLeaf();
      } else {
        return false;
      }
    }
  }

  /**
   * Returns the array that holds the key, until the cursor moves. The value follows the key
   * directly: all of it, or its first 32 bytes if it is in an extent.
   */
  public byte[] bytes() {
    return bytes;
  }

  public int keyOffset() {
    return entry + EntryFormat.TAG_BYTES;
  }

  public int keyLength() {
    return EntryFormat.keyLength(bytes, entry);
  }

  public boolean isExtent() {
    return EntryFormat.kind(bytes, entry) == EntryFormat.EXTENT;
  }

  public int valueLength() {
    return isExtent()
        ? EntryFormat.extent(bytes, entry).length()
        : end - EntryFormat.payload(bytes, entry);
  }

  /** Returns the whole value in a new array. */
  public byte[] value() {
    return EntryFormat.value(pages, bytes, entry, end);
  }

  @Override
  public void close() {
    leaf.close();
  }

  /** Takes the first key of all runs from the highest that has it, and skips it in the others. */
  private void takeFirst() {
    EntryRange first = runs[0];
    for (int level = 1; level < runs.length; level++) {
      EntryRange run = runs[level];
      if (!run.isEmpty()) {
        int order = first.isEmpty() ? -1 : compare(run, first);
        if (order == 0) {
          take(first);
        }
        first = order <= 0 ? run : first;
      }
    }
    take(first);
  }

  private int compare(EntryRange a, EntryRange b) {
    int other = b.peek(reverse);
    int order =
        EntryFormat.compare(
            a.bytes,
            a.peek(reverse),
            b.bytes,
            other + EntryFormat.TAG_BYTES,
            EntryFormat.keyLength(b.bytes, other));
    return reverse ? -order : order;
  }

  private void take(EntryRange run) {
    int index = reverse ? --run.to : run.from++;
    if (bytes != run.bytes) {
      bytes = run.bytes;
    }
    entry = EntryBlock.entry(bytes, run.base, index);
    end = EntryBlock.entry(bytes, run.base, index + 1);
    waitingMessages -= run == runs[0] ? 0 : 1;
  }

  private void enterLeaf() {
    findBottomNode(CacheLinePrefetch.AT_ONCE);
    findLeaf(CacheLinePrefetch.AT_ONCE);
    touchLeaf(CacheLinePrefetch.AT_ONCE);
    openLeaf();
  }

  /** Tells whether the next step of the walk is to enter a leaf, in the stages below. */
  boolean needsLeaf() {
    return moreLeaves;
  }

  /** The first stage. Each ends by asking for the memory that the next will read. */
  void findBottomNode(CacheLinePrefetch lines) {
    partLow.set(low);
    partHigh.set(high);
    cut = false;
    descent.start(root);
    for (int level = root.levels(); level > 0; level--) {
      runs[level].bytes = descent.node(pages);
      if (level > 1) {
        passNode(runs[level]);
      } else {
        descent.touchNode(lines, runs[level].bytes);
      }
    }
  }

  /** The second stage, which returns the leaf. */
  long findLeaf(CacheLinePrefetch lines) {
    if (root.levels() > 0) {
      EntryRange bottom = runs[1];
      passNode(bottom);
      EntryBlock.touchSlots(lines, bottom.bytes, bottom.base, bottom.from, bottom.to);
    }
    return descent.ref;
  }

  /** The third stage, which tells whether the leaf is cached. */
  boolean touchLeaf(CacheLinePrefetch lines) {
    return descent.touchLeaf(lines, pages, leaf, false);
  }

  /** Returns the n-th leaf after that one, if the range reaches it and they share a parent. */
  long laterLeaf(int n) {
    if (!cut) {
      return PageRef.NONE;
    }
    byte[] node = runs[1].bytes;
    int index = childIndex + n;
    boolean reached =
        index < InnerNode.childCount(node)
            && high.compareTo(node, EntryBlock.entry(node, 0, index)) > 0;
    return reached ? InnerNode.ref(node, InnerNode.child(node, index)) : PageRef.NONE;
  }

  /** The last stage. */
  void openLeaf() {
    pages.load(descent.ref, leaf);
    if (leaves == Leaves.COPIED) {
      leaf.detach();
    }
    EntryRange entries = runs[0];
    entries.set(leaf.bytes(), leaf.offset(), 0, EntryBlock.count(leaf.bytes(), leaf.offset()));
    entries.narrow(partLow, partHigh, reverse ? EntryBlock.NO_GUESS : descent.guess());
    for (int level = 1; level < runs.length; level++) {
      runs[level].narrow(partLow, partHigh, EntryBlock.NO_GUESS);
      waitingMessages += runs[level].to - runs[level].from;
    }
    moreLeaves = cut;
    if (reverse) {
      high.set(partLow);
    } else {
      low.set(partHigh);
    }
  }

  /** Asks for the entries that the walk starts with. */
  void touchEntries(CacheLinePrefetch lines) {
    for (int level = 0; level < Math.min(2, runs.length); level++) {
      EntryRange run = runs[level];
      EntryBlock.touchEntries(lines, run.bytes, run.base, run.from, run.to);
    }
  }

  /** Picks the child of the run's node, and sets the run to that child's share of the buffer. */
  private void passNode(EntryRange run) {
    byte[] node = run.bytes;
    KeySlice start = reverse ? high : low;
    int index =
        reverse
            ? EntryBlock.lowerBound(node, 0, 1, InnerNode.childCount(node), descent.guess(), high)
                - 1
            : InnerNode.childFor(node, descent.guess(), low.bytes, low.offset, low.length);
    childIndex = index;
    cut |= cutAtNeighbour(node, index);
    int child = descent.enter(node, index, start.bytes, start.offset, start.length);
    run.set(
        node,
        InnerNode.buffer(node),
        InnerNode.shareFrom(node, child),
        InnerNode.shareTo(node, child));
  }

  /** Ends the part where the next child in the direction of travel starts, if the range goes on. */
  private boolean cutAtNeighbour(byte[] node, int index) {
    int boundary = reverse ? index : index + 1;
    if (boundary == 0 || boundary == InnerNode.childCount(node)) {
      return false;
    }
    int pivot = EntryBlock.entry(node, 0, boundary);
    boolean inside =
        reverse ? partLow.compareTo(node, pivot) < 0 : partHigh.compareTo(node, pivot) > 0;
    if (inside) {
      (reverse ? partLow : partHigh).setToKey(node, pivot);
    }
    return inside;
  }

  /** The entries of one block that are still to come. */
  private static final class EntryRange {
    byte[] bytes = END;
    int base;
    int from;
    int to;

    void set(byte[] block, int blockBase, int first, int last) {
      bytes = block;
      base = blockBase;
      from = first;
      to = last;
    }

    void narrow(KeySlice low, KeySlice high, int guess) {
      from = EntryBlock.lowerBound(bytes, base, from, to, guess, low);
      to = EntryBlock.lowerBound(bytes, base, from, to, from, high);
    }

    boolean isEmpty() {
      return from == to;
    }

    int peek(boolean reverse) {
      return EntryBlock.entry(bytes, base, reverse ? to - 1 : from);
    }
  }
}
