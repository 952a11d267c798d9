package dev.nomt4j.internal.block;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Keeps the backlog's runs few: merges small ones on the committer's thread, and large ones beside
 * it.
 */
public final class BacklogMerger {
  /** Less is not worth waking a thread for. */
  private static final int MAX_INLINE_BYTES = 64 << 10;

  /** With so many runs the committer no longer waits for a thread. */
  private static final int MAX_RUNS = 48;

  private final OverlayTree<StoredTrees> overlayTree;
  private final long maxBytes;
  private final boolean background;
  private final AtomicBoolean running = new AtomicBoolean();

  /** Makes runs of up to so many bytes, on other threads too if {@code background} is set. */
  public BacklogMerger(OverlayTree<StoredTrees> overlayTree, long maxBytes, boolean background) {
    this.overlayTree = overlayTree;
    this.maxBytes = maxBytes;
    this.background = background;
  }

  public void afterCommit() {
    try {
      for (Space space : Space.ALL) {
        Backlog backlog = overlayTree.head().chain().backlog();
        Backlog.Merge merge = backlog.nextMerge(space, maxBytes);
        if (merge != null
            && (!background
                || merge.sizeBytes() <= MAX_INLINE_BYTES
                || !startInBackground()
                || backlog.runCount(space) > MAX_RUNS)) {
          perform(merge);
        }
      }
    } catch (OutOfMemoryError e) {
      // The runs are as good unmerged, and the commit stands.
    }
  }

  private boolean startInBackground() {
    Runnable task = this::runInBackground;
    if (running.compareAndSet(false, true) && !Threads.POOL.offer(task)) {
      running.set(false);
      return false;
    }
    return true;
  }

  private void runInBackground() {
    try {
      for (Space space : Space.ALL) {
        Backlog.Merge merge = overlayTree.head().chain().backlog().nextMerge(space, maxBytes);
        if (merge != null) {
          perform(merge);
        }
      }
    } catch (OutOfMemoryError e) {
      // As on the committer's thread.
    } finally {
      running.set(false);
    }
  }

  private void perform(Backlog.Merge merge) {
    merge.perform();
    overlayTree.merged(merge);
  }

  /** Apart, so that a process that only reads never loads it. */
  private static final class Threads {
    static final DaemonPool POOL =
        new DaemonPool(
            "nomt4j-merge", Math.max(2, Runtime.getRuntime().availableProcessors() / 4), 0);
  }
}
