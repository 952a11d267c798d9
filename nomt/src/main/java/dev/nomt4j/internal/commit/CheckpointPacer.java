package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.OverlayTree.Branch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Decides when a checkpoint runs, on which thread, and how much commits must wait for it.
 *
 * <p><em>Pressure</em> is the backlog, in checkpoints' worth. At 1 a checkpoint starts. From 1.4
 * the committer is slowed in proportion, and at 1.7 it waits. While there is time to spare, a
 * checkpoint stands aside for blocks that are being hashed on every core, and so runs in the gaps
 * between them.
 *
 * <p>All stores share a few threads. A store that gets none asks again with each commit, and from
 * 1.4 its committer does the work, so it never depends on another store's disk.
 */
public final class CheckpointPacer {
  private static final double HURRY_FROM = 1.3;
  private static final double SLOW_FROM = 1.4;
  private static final double WAIT_FROM = Tuning.MAX_PRESSURE;

  private static final long PAUSE_NANOS = 500_000;

  private static final DaemonPool POOL =
      new DaemonPool(
          "nomt4j-checkpoint", Math.max(4, Runtime.getRuntime().availableProcessors() / 2), 0);

  private final Checkpointer checkpointer;
  private final PageLock pageLock;
  private final OverlayStore overlays;
  private final Tuning tuning;
  private final Health health;
  private final Meters meters;
  private final AtomicBoolean running = new AtomicBoolean();

  /** How long the last checkpoint took for each unit of pressure. */
  private volatile double nanosPerPressure;

  private volatile double lastPressure;

  /** Set while a caller waits for the checkpoint under way. */
  private volatile boolean awaited;

  public CheckpointPacer(
      Checkpointer checkpointer,
      PageLock pageLock,
      OverlayStore overlays,
      Tuning tuning,
      Health health,
      Meters meters) {
    this.checkpointer = checkpointer;
    this.pageLock = pageLock;
    this.overlays = overlays;
    this.tuning = tuning;
    this.health = health;
    this.meters = meters;
  }

  /**
   * Starts a checkpoint if one is due. Its failure is left for the next write: the commit stands.
   */
  void afterCommit() {
    double pressure = pressure(overlays.head());
    double added = Math.max(0, pressure - lastPressure);
    lastPressure = pressure;
    if (pressure < 1) {
      return;
    }
    long started = System.nanoTime();
    if (!tuning.background() || pressure >= WAIT_FROM) {
      checkpointFrom(tuning.background() ? WAIT_FROM : 1);
    } else {
      boolean underWay = startInBackground();
      if (pressure <= SLOW_FROM) {
        return;
      } else if (underWay) {
        LockSupport.parkNanos(
            (long)
                (2 * (pressure - SLOW_FROM) / (WAIT_FROM - SLOW_FROM) * added * nanosPerPressure));
      } else {
        checkpointFrom(SLOW_FROM);
      }
    }
    meters.throttleNanos.add(System.nanoTime() - started);
  }

  /** Stores everything that is committed, on the caller's thread. */
  public void checkpointNow() {
    awaited = true;
    try {
      pageLock.run(this::timedCheckpoint);
    } finally {
      awaited = false;
    }
  }

  /** Tells whether a thread has the checkpoint in hand, since now or earlier. */
  private boolean startInBackground() {
    Runnable task = this::runInBackground;
    if (running.compareAndSet(false, true) && !POOL.offer(task)) {
      running.set(false);
      return false;
    }
    return true;
  }

  private void runInBackground() {
    try {
      checkpointFrom(1);
    } finally {
      running.set(false);
    }
  }

  /** Waits for the page lock, and then checkpoints if the pressure is still so high. */
  private void checkpointFrom(double minPressure) {
    pageLock.runUnattended(
        () -> {
          if (pressure(overlays.head()) >= minPressure) {
            timedCheckpoint();
          }
        });
  }

  private void timedCheckpoint() {
    if (overlays.backlog().depth() == 0
        && overlays.point().logEnd() == checkpointer.replayStart()) {
      return;
    }
    Branch<StoredTrees> head = overlays.tree().seal();
    long started = System.nanoTime();
    double pressure = pressure(head);
    checkpointer.checkpoint(head, this::standAside);
    long nanos = System.nanoTime() - started;
    nanosPerPressure = nanos / Math.max(pressure, 1);
    meters.checkpoints.increment();
    meters.checkpointNanos.add(nanos);
    Diagnostics.checkpointed(head.top().height(), head.chain().backlog().depth(), nanos);
  }

  private void standAside() {
    while (overlays.isHashingOnEveryCore()
        && tuning.background()
        && lastPressure < HURRY_FROM
        && !awaited
        && !health.isClosed()) {
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  private double pressure(Branch<StoredTrees> head) {
    long logBytes = head.base().point().logEnd() - checkpointer.replayStart();
    Backlog backlog = head.chain().backlog();
    double ofBytes =
        (double) Math.max(OverlayStore.unsettledBytes(head), logBytes) / tuning.checkpointBytes();
    double ofCommits =
        (double) backlog.depth() / tuning.checkpointCommits(head.base().version().pageCount());
    return Math.max(ofBytes, ofCommits);
  }
}
