package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.PageStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads one version of a tree, on any number of threads. The caller must retain its pages.
 *
 * <p>The highest message for a key is the newest, so a lookup ends at the first that it meets.
 */
public final class Tree {
  /** Few enough keys that what one stage of a batch touches is still near in the next. */
  public static final int BATCH_KEYS = 128;

  final PageStore pages;
  final TreeRoot root;

  /** Some keys, to be looked up together. */
  public interface Keys {
    int size();

    byte[] bytes(int index);

    int offset(int index);

    int length(int index);
  }

  /** Receives the value of the key at an index. The bytes are valid only during the call. */
  @FunctionalInterface
  public interface ValueSink {
    void accept(int index, byte[] bytes, int offset, int length);
  }

  public Tree(PageStore pages, TreeRoot root) {
    this.pages = pages;
    this.root = root;
  }

  public TreeRoot root() {
    return root;
  }

  /** Starts to look up a key, or returns null if the tree is empty. */
  public @Nullable PointLookup lookup(byte[] key) {
    return root.isEmpty() ? null : new PointLookup(this, key);
  }

  /** Passes on the values of those keys that have one, in any order. */
  public void getAll(Keys keys, ValueSink sink) {
    new BatchLookup(this, keys).getAll(sink);
  }

  /** Brings the leaves in which these keys belong into the cache. */
  public void prefetch(Keys keys) {
    new BatchLookup(this, keys).prefetch();
  }

  /** Prepares to walk many short ranges, each from a low key to a high one, both included. */
  public RangeBatch ranges(Keys lows, Keys highs) {
    return new RangeBatch(this, lows, highs);
  }

  /** Returns a cursor that reads leaves in place, and must be closed. */
  public Cursor cursor() {
    return new Cursor(this, Cursor.Leaves.PINNED);
  }

  /**
   * Returns a cursor that adds no leaf to the cache. It must be closed, and a thread may use only
   * one at a time.
   */
  public Cursor oneOffCursor() {
    return new Cursor(this, Cursor.Leaves.UNCACHED);
  }

  /** Returns a cursor that copies each leaf, and so may be abandoned. */
  public Cursor detachedCursor() {
    return new Cursor(this, Cursor.Leaves.COPIED);
  }
}
