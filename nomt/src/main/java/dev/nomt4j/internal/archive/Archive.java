package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.log.ChangeCursor;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Every height of a store, as a difference from its checkpoint: backwards by the tree, and forwards
 * by the tail. Each reading method is given that checkpoint's tree of the space, or is laid over
 * it. The caller must retain the pages of both, and the spilled cells of the backlog.
 *
 * @param checkpointHeight the height at which the tree ends and the tail starts
 * @param unknownFrom the lowest height that a record may have changed which is in neither. There is
 *     such a record only if recovery could not write
 */
public record Archive(ArchiveTree tree, long checkpointHeight, ArchiveTail tail, long unknownFrom) {
  /** Returns the archive of a checkpoint, with no commits after it. */
  public static Archive of(PageStore pages, TreeRoot root, long height) {
    return new Archive(new ArchiveTree(pages, root), height, ArchiveTail.EMPTY, Long.MAX_VALUE);
  }

  public Archive with(TailCommit commit) {
    return withTail(tail.with(commit));
  }

  /** Returns this archive with those commits of another that start at or after a log position. */
  public Archive withTailOf(Archive other, long position) {
    return withTail(other.tail.from(position));
  }

  /** Returns this archive after a rollback to a height that {@link #isInTail is in the tail}. */
  public Archive rolledBackTo(long height) {
    if (!isInTail(height)) {
      throw new IllegalStateException("the archive's tree goes past height " + height);
    }
    return withTail(tail.upTo(height));
  }

  /** Returns this archive for a head that it has not followed from some height on. */
  public Archive withUnknownFrom(long height) {
    return new Archive(tree, checkpointHeight, tail, height);
  }

  /** Tells whether it has a height of the history window, and the commit above. */
  public boolean covers(long height) {
    return height < unknownFrom;
  }

  /** Tells whether reading a height needs the tail. At the checkpoint's, it may have amendments. */
  public boolean isInTail(long height) {
    return height >= checkpointHeight;
  }

  public CommitEntry commitOf(long height) {
    return height <= checkpointHeight ? tree.commitOf(height) : tail.commitOf(height);
  }

  /** Returns the cell that a key had at a height, in a new array, or null. */
  public byte @Nullable [] cellAt(Space space, byte[] key, long height, Tree checkpointed) {
    return cellAt(space, key, height, () -> ArchiveTree.get(checkpointed, key));
  }

  /** Does the same, given another way to the key's cell at the checkpoint. */
  public byte @Nullable [] cellAt(
      Space space, byte[] key, long height, Supplier<byte @Nullable []> checkpointed) {
    return isInTail(height)
        ? tail.cellAt(space, key, height, checkpointed)
        : tree.cellAt(space, key, height, checkpointed);
  }

  /**
   * Starts on the changes that take a range of the state or aux from the checkpoint to a height.
   */
  public ChangeCursor changesTo(
      long height, Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    return isInTail(height)
        ? tail.changesTo(height, space, low, high, reverse)
        : tree.changesTo(height, space, low, high, reverse);
  }

  /**
   * Passes on a key's changes from a height down to, but without, another, while it is asked to.
   */
  public void walkBack(
      Space space, byte[] key, long from, long oldest, Tree checkpointed, KeyChangeSink sink) {
    if (tail.walkBack(space, key, from, oldest, checkpointed, sink)) {
      tree.walkBack(space, key, from, oldest, checkpointed, sink);
    }
  }

  private Archive withTail(ArchiveTail next) {
    return new Archive(tree, checkpointHeight, next, unknownFrom);
  }
}
