package dev.nomt4j.internal.commit;

import dev.nomt4j.CommitListener;
import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.block.StaleOverlayErrors;
import dev.nomt4j.internal.block.Undo;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;

/** Moves the head. Its caller has the store's {@link WriterLock}. */
public final class Committer {
  private final OverlayStore overlays;
  private final OverlayTree<StoredTrees> overlayTree;
  private final LogWriter log;
  private final CommitRecordWriter records;
  private final CheckpointPacer pacer;
  private final Listeners listeners;
  private final Health health;
  private final Meters meters;

  public Committer(
      OverlayStore overlays,
      LogWriter log,
      CommitRecordWriter records,
      CheckpointPacer pacer,
      Listeners listeners,
      Health health,
      Meters meters) {
    this.overlays = overlays;
    this.overlayTree = overlays.tree();
    this.log = log;
    this.records = records;
    this.pacer = pacer;
    this.listeners = listeners;
    this.health = health;
    this.meters = meters;
  }

  /** Commits a frozen overlay after its uncommitted ancestors, with one sync for all. */
  public Head commit(FrozenOverlay last, boolean sync) {
    if (last.status() != FrozenOverlay.Status.FROZEN) {
      throw StaleOverlayErrors.of(last, "commit", overlayTree.head().top());
    }
    List<FrozenOverlay> line = new ArrayList<>(List.of(last));
    line.addAll(last.ancestors());
    line.remove(line.size() - 1);
    Collections.reverse(line);
    return advance(line, overlays.point().lastRecord(), sync);
  }

  /** Commits a hashed block that undoes some records. */
  Head rollback(PendingBlock block, StateView head, Undo undo) {
    FrozenOverlay frozen =
        overlays.freeze(
            block, head, head, undo.target().height(), OverlayStore.Timing.MAY_WAIT, List.of());
    return advance(List.of(frozen), undo.targetRecord(), true);
  }

  /** Durably moves the start of the history window up. Overlays and sessions stay valid. */
  void forgetBelow(long height) {
    try {
      CommitPoint point = records.appendPrune(overlays.point(), height);
      log.sync();
      overlayTree.updateBase(trees -> trees.withPoint(point));
    } catch (RuntimeException | Error e) {
      health.fail(e);
      throw e;
    }
  }

  void announceRollback(Head head) {
    for (CommitListener listener : listeners.current()) {
      tell(() -> listener.rolledBack(head));
    }
  }

  /** Returns the position of the next record. */
  public long logEnd() {
    return log.end();
  }

  /** Tells the listeners of a head that was loaded rather than committed. */
  public void announce(Head head) {
    for (CommitListener listener : listeners.current()) {
      tell(() -> listener.committed(head));
    }
  }

  private Head advance(List<FrozenOverlay> line, long previous, boolean sync) {
    List<CommitPoint> points = makeDurable(line, previous, sync);
    for (int i = 0; i < line.size(); i++) {
      publish(line.get(i), points.get(i));
    }
    pacer.afterCommit();
    return points.get(points.size() - 1).head();
  }

  private List<CommitPoint> makeDurable(
      List<FrozenOverlay> line, long firstPrevious, boolean sync) {
    List<CommitPoint> points = new ArrayList<>(line.size());
    CommitPoint point = overlays.point();
    long from = log.end();
    long started = System.nanoTime();
    try {
      for (FrozenOverlay frozen : line) {
        point =
            records.append(frozen, point, points.isEmpty() ? firstPrevious : point.lastRecord());
        points.add(point);
      }
      long written = System.nanoTime();
      if (sync) {
        log.sync();
      } else {
        log.ensureInPlace();
      }
      long synced = System.nanoTime();
      meters.logNanos.add(written - started);
      meters.syncNanos.add(synced - written);
      Diagnostics.committed(
          point.head().height(), log.end() - from, written - started, synced - written);
      return points;
    } catch (RuntimeException | Error e) {
      health.fail(e);
      throw new CommitOutcomeUnknownException(line.get(line.size() - 1).height(), e);
    }
  }

  private void publish(FrozenOverlay frozen, CommitPoint point) {
    long before = overlayTree.head().top().height();
    List<Runnable> actions = Objects.requireNonNull(frozen.content()).afterCommit();
    try {
      overlays.commit(frozen, point);
    } catch (RuntimeException | Error e) {
      health.fail(e); // The log is now ahead of the head, and only recovery can join them.
      throw e;
    }
    if (frozen.height() > before) {
      meters.commits.increment();
      announce(point.head());
    } else if (frozen.height() < before) {
      announceRollback(point.head());
    }
    actions.forEach(Committer::tell);
  }

  /** A listener's failure is its own: the commit stands, and the others still hear of it. */
  private static void tell(Runnable listener) {
    try {
      listener.run();
    } catch (RuntimeException | Error e) {
      Diagnostics.log(Level.WARNING, "a commit listener failed", e);
    }
  }
}
