package dev.nomt4j.internal.files;

import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.trie.internal.update.TrieUpdater;

/**
 * The sizes that follow from a memory budget. Tests shrink them, so that everything happens often.
 *
 * @param threshold the most keys of a subtree that has no trie page, in a new store
 * @param cacheBytes what all caches take together
 * @param checkpointBytes how much of backlog, or of log, starts a checkpoint
 * @param checkpointLayers how many commits start one while the trees are small
 * @param replayBytes how much memory replaying or undoing the log may take. More is streamed
 * @param background whether checkpoints and merges have threads of their own
 * @param rowCacheBytes how much of the caches the trie's rows may take
 * @param bucketBytes how much the resident head may take, of what rows and nodes leave
 */
public record Tuning(
    TreeShape shape,
    int threshold,
    long cacheBytes,
    long checkpointBytes,
    int checkpointLayers,
    long replayBytes,
    long segmentBytes,
    boolean background,
    long rowCacheBytes,
    long bucketBytes) {
  /** How many checkpoints' worth of backlog there may be. */
  public static final double MAX_PRESSURE = 1.7;

  /** More would save few writes, and lengthen recovery. */
  private static final long MAX_CHECKPOINT_BYTES = 192 << 20;

  private static final long MAX_REPLAY_BYTES = 960 << 20;
  private static final int MAX_CHECKPOINT_COMMITS = 1 << 14;

  /** Commits should not each pay for rewriting more pages than this. */
  private static final int PAGES_PER_COMMIT = 16;

  /** Shares the caches' memory as usual. */
  public Tuning(
      TreeShape shape,
      int threshold,
      long cacheBytes,
      long checkpointBytes,
      int checkpointLayers,
      long replayBytes,
      long segmentBytes,
      boolean background) {
    this(
        shape,
        threshold,
        cacheBytes,
        checkpointBytes,
        checkpointLayers,
        replayBytes,
        segmentBytes,
        background,
        cacheBytes / 100 * 57,
        cacheBytes / 8 * 7);
  }

  public static Tuning of(long budgetBytes) {
    long checkpointBytes = Math.min(budgetBytes / 4, MAX_CHECKPOINT_BYTES);
    long backlogBytes = (long) (checkpointBytes * MAX_PRESSURE);
    return new Tuning(
        TreeShape.DEFAULT,
        TrieUpdater.DEFAULT_THRESHOLD,
        budgetBytes - backlogBytes,
        checkpointBytes,
        128,
        Math.min(budgetBytes / 24 * 5, MAX_REPLAY_BYTES),
        16 << 20,
        true);
  }

  /** Returns the most that the caches and the backlog take together. */
  public long budgetBytes() {
    return cacheBytes + (long) (checkpointBytes * MAX_PRESSURE);
  }

  /**
   * Returns how many commits start a checkpoint of trees with so many pages. That bounds recovery.
   */
  public long checkpointCommits(long pageCount) {
    return Math.max(
        checkpointLayers, Math.min(MAX_CHECKPOINT_COMMITS, pageCount / PAGES_PER_COMMIT));
  }

  /** Returns the shape for trees of so many pages. A checkpoint needs old and new nodes at once. */
  public TreeShape shapeFor(long pageCount) {
    return shape.withNodesIn(cacheBytes / 6, pageCount);
  }
}
