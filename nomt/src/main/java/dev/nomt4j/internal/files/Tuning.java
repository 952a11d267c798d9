package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.trie.internal.update.TrieUpdater;

/**
 * The sizes that follow from a memory budget. Tests shrink them, so that everything happens often.
 *
 * @param threshold the most keys of a subtree that has no trie page, in a new store
 * @param checkpointBytes how much of layers, or of log, starts a checkpoint
 * @param checkpointLayers how many layers start one, since each slows range reads a little
 * @param replayBytes how much memory replaying or undoing the log may take. More is streamed
 * @param background whether checkpoints run beside commits
 */
public record Tuning(
    TreeShape shape,
    int threshold,
    long cacheBytes,
    long checkpointBytes,
    int checkpointLayers,
    long replayBytes,
    long segmentBytes,
    boolean background) {

  /** More would save few writes, and lengthen recovery. */
  private static final long MAX_CHECKPOINT_BYTES = 384 << 20;

  /** Layers may reach 2.5 times a checkpoint's share, so the two shares make up the budget. */
  public static Tuning of(long budgetBytes) {
    long checkpointBytes = Math.min(budgetBytes / 12, MAX_CHECKPOINT_BYTES);
    return new Tuning(
        TreeShape.DEFAULT,
        TrieUpdater.DEFAULT_THRESHOLD,
        budgetBytes - checkpointBytes * 5 / 2,
        checkpointBytes,
        128,
        checkpointBytes * 5 / 2,
        16 << 20,
        true);
  }

  /** Returns the most that the caches and the committed layers take together. */
  public long budgetBytes() {
    return cacheBytes + checkpointBytes / 2 * 5;
  }

  /** Returns how much of the cache may go to the trie's rows. */
  public long rowCacheBytes() {
    return (long) (cacheBytes * PageStore.MAX_LENT_SHARE);
  }

  /** Returns the shape for trees of so many pages. A checkpoint needs old and new nodes at once. */
  public TreeShape shapeFor(long pageCount) {
    return shape.withNodesIn(cacheBytes / 6, pageCount);
  }
}
