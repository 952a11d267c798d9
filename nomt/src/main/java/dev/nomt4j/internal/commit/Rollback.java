package dev.nomt4j.internal.commit;

import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.block.Undo;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.read.StateView;
import org.jspecify.annotations.Nullable;

/**
 * Takes the head back. A small rollback is a record in the log, like a commit. A large one is
 * streamed into new trees, and takes effect with their checkpoint. So is one that must cut the
 * archive's tree. The caller has the writer lock.
 */
public final class Rollback {
  private final StoreFiles files;
  private final OverlayStore overlays;
  private final History history;
  private final Committer committer;
  private final Checkpointer checkpointer;
  private final CheckpointPacer pacer;
  private final PageLock pageLock;
  private final long batchBytes;

  public Rollback(
      StoreFiles files,
      OverlayStore overlays,
      History history,
      Committer committer,
      Checkpointer checkpointer,
      CheckpointPacer pacer,
      PageLock pageLock,
      long batchBytes) {
    this.files = files;
    this.overlays = overlays;
    this.history = history;
    this.committer = committer;
    this.checkpointer = checkpointer;
    this.pacer = pacer;
    this.pageLock = pageLock;
    this.batchBytes = batchBytes;
  }

  /** Goes back to a height in the history window. */
  public Head to(long height) {
    try (LogReader log = files.segments().reader()) {
      Undo undo;
      try (StateView head = overlays.viewOfHead();
          PendingBlock block = overlays.newBlockForReplay()) {
        undo = history.undo(log, head, height);
        Head logged =
            canLog(height) && history.fill(block, undo, head) ? log(block, head, undo) : null;
        if (logged != null) {
          return logged;
        }
      }
      stream(undo);
      committer.announceRollback(undo.target());
      return undo.target();
    }
  }

  /** Commits a block that undoes some records, or returns null if that has to be streamed. */
  private @Nullable Head log(PendingBlock block, StateView head, Undo undo) {
    if (head.trees().archive() == null) {
      return committer.rollback(block, head, undo);
    }
    // A checkpoint under way may be moving those very commits into the archive's tree.
    pageLock.lock();
    try {
      return canLog(undo.target().height()) ? committer.rollback(block, head, undo) : null;
    } finally {
      pageLock.unlock();
    }
  }

  private boolean canLog(long height) {
    Archive archive = overlays.head().base().archive();
    return archive == null || archive.isInTail(height);
  }

  private void stream(Undo undo) {
    // Damage is found before any page is written, and so does not stop the store's writes.
    undo.forEach(undo.log()::skip);
    try {
      pacer.checkpointNow();
      pageLock.run(() -> replaceHead(undo));
    } catch (RuntimeException | Error e) {
      throw new CommitOutcomeUnknownException(undo.target().height(), e);
    }
  }

  private void replaceHead(Undo undo) {
    try (StateView head = overlays.viewOfHead()) {
      StreamedTrees trees = new StreamedTrees(overlays, checkpointer, head, batchBytes);
      trees.undo(undo);
      undo.checkRoot(trees.root());
      long oldest = head.trees().point().oldest(files.history());
      trees.install(
          new CommitPoint(undo.target(), 0, oldest, undo.targetRecord(), committer.logEnd()));
    }
  }
}
