package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.CommitPoint;
import java.util.concurrent.atomic.AtomicBoolean;
import org.agrona.collections.MutableBoolean;

/**
 * Forgets old heights. One record in the log does that at once, and their space then comes back in
 * steps, each of which is a checkpoint of its own. So a crash or a close only interrupts it.
 */
public final class Pruner {
  private final OverlayStore overlays;
  private final History history;
  private final Committer committer;
  private final Checkpointer checkpointer;
  private final PageLock pageLock;
  private final int window;
  private final boolean background;
  private final AtomicBoolean queued = new AtomicBoolean();

  /**
   * Where the window starts in the synced log. Commits that are not synced may have moved it on.
   */
  private volatile long durableOldest;

  public Pruner(
      OverlayStore overlays,
      History history,
      Committer committer,
      Checkpointer checkpointer,
      PageLock pageLock,
      int window,
      boolean background) {
    this.overlays = overlays;
    this.history = history;
    this.committer = committer;
    this.checkpointer = checkpointer;
    this.pageLock = pageLock;
    this.window = window;
    this.background = background;
  }

  /** Forgets the heights below one, and returns the oldest. The caller has the writer lock. */
  public long prune(long height) {
    CommitPoint point = overlays.point();
    if (height < 0 || height > point.oldest(window)) {
      history.ensureInWindow(point, height);
      committer.forgetBelow(height);

      resume();
    }
    return overlays.point().oldest(window);
  }

  /**
   * Has another thread give back the space that is left, or if there is none, the caller's. The log
   * must be synced.
   */
  public void resume() {
    durableOldest = overlays.point().oldest(window);
    Runnable task = this::runQueued;
    if (queued.compareAndSet(false, true) && !(background && Threads.POOL.offer(task))) {
      runQueued();
    }
  }

  /** Gives back the space that is left, on the caller's thread. */
  public void finish() {
    while (pageLock.call(this::step)) {
      // Each step lets go of the lock.
    }
  }

  private void runQueued() {
    queued.set(false);
    MutableBoolean more = new MutableBoolean(true);
    while (more.get()) {
      more.set(false);
      pageLock.runUnattended(() -> more.set(step()));
    }
  }

  private boolean step() {
    // At height 0 an import may be under way, whose pages a step would take for free.
    return durableOldest > 0 && checkpointer.reclaimBelow(durableOldest);
  }

  /** Apart, so that a process that never prunes never loads it. */
  private static final class Threads {
    static final DaemonPool POOL = new DaemonPool("nomt4j-prune", 2, 1024);
  }
}
