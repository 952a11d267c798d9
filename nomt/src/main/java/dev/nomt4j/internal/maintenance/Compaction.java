package dev.nomt4j.internal.maintenance;

import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.internal.read.StateView;
import java.util.concurrent.locks.LockSupport;

/**
 * Rewrites a store in place. Each step is an ordinary checkpoint, so a crash at any point leaves a
 * whole store, and open snapshots keep their pages. The caller has the page lock.
 */
public final class Compaction {
  /** How long to give reads that are under way, in milliseconds. Longer ones keep their space. */
  private static final int READER_PATIENCE_MILLIS = 200;

  private final OverlayStore overlays;
  private final Leases leases;
  private final TreeCopier copier;
  private final PageWriter writer;
  private final LogWriter log;
  private final Checkpointer checkpointer;
  private final int history;

  public Compaction(
      StoreFiles files,
      OverlayStore overlays,
      Leases leases,
      TreeCopier copier,
      LogWriter log,
      Checkpointer checkpointer) {
    this.overlays = overlays;
    this.leases = leases;
    this.copier = copier;
    this.log = log;
    this.checkpointer = checkpointer;
    writer = files.writer();
    history = files.history();
  }

  /**
   * Copies a store with no layers past the end of the file, then back to its start, and cuts the
   * rest.
   */
  public void compact() {
    sealLog();
    if (readersLeave()) {
      writer.beginRebuildAtEnd();
      copy();
      readersLeave();
      writer.beginRebuild();
      copy();
      readersLeave();
    }
    writer.trim();
  }

  /**
   * Copies everything once, which recomputes the trie's pages from the values. The store may have
   * layers: a checkpoint would have to read the very pages that may be damaged.
   */
  public void rebuild() {
    log.sync();
    writer.beginRebuild();
    copy();
  }

  /**
   * Does the same without the archive, none of which is read: it may be damaged too. The log must
   * be synced.
   */
  public void dropArchive() {
    writer.beginRebuild();
    try (StateView view = overlays.viewOfHead()) {
      overlays.tree().seal();
      checkpointer.replaceTrees(copier.copy(view, writer), view.trees().point());
    }
  }

  /** Starts a new segment, so that the last one can go as soon as history allows. */
  private void sealLog() {
    StoredTrees trees = overlays.head().base();
    if (log.segmentBytes() > 0) {
      log.roll(trees.point().head().height());
    }
    CommitPoint old = trees.point();
    CommitPoint point =
        new CommitPoint(
            old.head(), old.keyCount(), old.oldest(history), old.lastRecord(), log.end());
    overlays.tree().updateBase(current -> current.withPoint(point));
    writer.begin();
    checkpointer.replaceTrees(trees.roots(), point);
  }

  private void copy() {
    try (StateView view = overlays.viewOfHead()) {
      overlays.tree().seal();
      CommitPoint point = view.trees().point();
      checkpointer.replaceTrees(copier.copyWithArchive(view, writer, point.oldest(history)), point);
    }
  }

  private boolean readersLeave() {
    leases.closeLeaked();
    boolean interrupted = false;
    for (int waited = 0; waited < READER_PATIENCE_MILLIS && writer.hasOlderVersions(); waited++) {
      interrupted |= Thread.interrupted(); // A pending interrupt would end every wait at once.
      LockSupport.parkNanos(1_000_000);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return !writer.hasOlderVersions();
  }
}
