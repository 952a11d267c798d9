package dev.nomt4j.internal.maintenance;

import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.read.StateView;
import java.util.concurrent.locks.LockSupport;

/**
 * Rewrites a store in place. Each step is an ordinary checkpoint, so a crash at any point leaves a
 * whole store, and open snapshots keep their pages. The caller has the page writer.
 */
public final class Compaction {
  /** How long to give reads that are under way, in milliseconds. Longer ones keep their space. */
  private static final int READER_PATIENCE_MILLIS = 200;

  private final Parts parts;
  private final PageWriter writer;
  private final LogWriter log;
  private final Checkpointer checkpointer;

  public Compaction(Parts parts, LogWriter log, Checkpointer checkpointer) {
    this.parts = parts;
    this.writer = parts.files().writer();
    this.log = log;
    this.checkpointer = checkpointer;
  }

  /** Copies a settled store past the end of the file, then back to its start, and cuts the rest. */
  public void compact() {
    sealLog();
    if (readersLeave()) {
      copy(true);
      readersLeave();
      copy(false);
      readersLeave();
    }
    writer.trim();
  }

  /**
   * Copies everything once, which recomputes the trie's pages from the values. The store need not
   * be settled: a checkpoint would have to read the very pages that may be damaged.
   */
  public void rebuild() {
    log.sync();
    copy(false);
  }

  /** Starts a new segment, so that the last one can go as soon as history allows. */
  private void sealLog() {
    StoredTrees trees = parts.overlays().overlayTree.head().base();
    if (log.segmentBytes() > 0) {
      log.roll(trees.point().head().height());
    }
    CommitPoint old = trees.point();
    CommitPoint point =
        new CommitPoint(
            old.head(), old.keyCount(), old.oldest(parts.history()), old.lastRecord(), log.end());
    parts.overlays().overlayTree.checkpointed(0, current -> current.withPoint(point));
    writer.begin();
    checkpointer.replaceTrees(trees.roots(), point, 0);
  }

  private void copy(boolean atEnd) {
    try (StateView view = parts.overlays().viewOfHead()) {
      int layers = parts.overlays().overlayTree.head().chain().depth();
      writer.beginRebuild(atEnd);
      checkpointer.replaceTrees(
          StateLoader.copy(parts, view, writer), view.trees().point(), layers);
    }
  }

  private boolean readersLeave() {
    parts.leases().closeLeaked();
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
