package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.block.BoundedFill;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.files.CheckpointRecord;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.OpenResources;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.LogReader.Cells;
import dev.nomt4j.internal.log.LogTail;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.read.LoggedChanges;
import dev.nomt4j.internal.read.LoggedState;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.trie.Root;
import java.lang.System.Logger.Level;
import java.util.Iterator;
import java.util.List;
import org.agrona.collections.LongArrayList;

/**
 * Brings the head from the checkpoint to the last whole record of the log, within the memory
 * budget.
 *
 * <p>Records are replayed into layers, each with its root checked, for as long as those fit. Any
 * further ones are the <em>overflow</em>, of which only the last root is checked. A writer streams
 * it into the trees. A store that cannot write reads it from the log.
 */
public final class Recovery {
  private final StoreFiles files;
  private final OverlayStore overlays;
  private final long replayBytes;

  /** How much of the log the checkpoint, or a record, shows to have been synced. */
  private long synced;

  /** The position after the last whole record, and the point that it leads to. */
  private long end;

  private CommitPoint last;

  /** The positions of the records that did not fit. */
  private final LongArrayList overflow = new LongArrayList();

  /** Reads the whole log after the checkpoint, and writes nothing. */
  public Recovery(StoreFiles files, OverlayStore overlays, long replayBytes) {
    this.files = files;
    this.overlays = overlays;
    this.replayBytes = replayBytes;
    last = overlays.point();
    synced = last.logEnd();
    end = synced;
    try (LogReader log = files.segments().reader()) {
      while (!log.endsAt(end)) {
        if (!replayRecord(log)) {
          Diagnostics.log(
              Level.DEBUG,
              files.directory().location()
                  + " drops a torn end of its log after height "
                  + last.head().height(),
              null);
          break;
        }
      }
    }
  }

  /** Makes the last whole record the durable end of the log, and returns the position after it. */
  public long secure() {
    new LogTail(synced, end).secure(files.segments());
    // A compaction or an import that filled the disk would otherwise keep it full.
    files.writer().trim();
    return end;
  }

  /**
   * Keeps a change of the window's length from moving its start back, now or at any later opening.
   */
  public void moveWindow(boolean durably) {
    CheckpointRecord stored = CheckpointRecord.decode(files.meta().payload());
    if (stored.history() != files.history()) {
      long oldest = last.oldest(Math.min(stored.history(), files.history()));
      last = last.withOldest(oldest);
      overlays.tree().updateBase(trees -> trees.withPoint(trees.point().withOldest(oldest)));
      if (durably) {
        files.meta().write(stored.withWindow(files.history(), oldest).encode());
      }
    }
  }

  /** Tells whether the head is still short of the last record. */
  public boolean hasOverflow() {
    return !overflow.isEmpty() && overlays.point().logEnd() != last.logEnd();
  }

  /** Streams the overflow into the trees. The caller has the page lock. */
  public void storeOverflow(Checkpointer checkpointer) {
    if (overlays.backlog().depth() > 0) {
      checkpointer.checkpoint(overlays.tree().seal(), () -> {});
    }
    try (LogReader log = files.segments().reader();
        StateView head = overlays.viewOfHead()) {
      StreamedTrees trees = new StreamedTrees(overlays, checkpointer, head, replayBytes);
      trees.replay(log, overflowing(log));
      checkRoot(log, trees.root());
      trees.install(last);
    }
  }

  /** Leaves the overflow in the log, to be read from there until the resources are closed. */
  public void readOverflowInPlace(OpenResources resources) {
    LogReader log = resources.add(files.segments().reader());
    LoggedChanges changes =
        new LoggedChanges(log, Cells.AFTER, overlays.keyHash(), replayBytes / 4);
    overflowing(log).forEachRemaining(changes::add);
    LoggedState state =
        new LoggedState(
            changes,
            resources.add(overlays.viewOfHead()),
            overlays.updater(),
            replayBytes / 2,
            root -> checkRoot(log, root));
    long lowestChanged = overlays.point().head().height();
    for (Iterator<RecordHeader> records = overflowing(log); records.hasNext(); ) {
      lowestChanged = Math.min(lowestChanged, records.next().height());
    }
    overlays.recoverTo(state, last.withKeyCount(state.keyCount()), lowestChanged);
  }

  /** Moves past one record, unless it is a torn tail. */
  private boolean replayRecord(LogReader log) {
    try (PendingBlock block = overlays.newBlockForReplay()) {
      BoundedFill fill =
          new BoundedFill(block, replayBytes - OverlayStore.unsettledBytes(overlays.head()));
      RecordHeader header;
      long next;
      try {
        header = log.header(end);
        next =
            !overflow.isEmpty()
                ? log.skip(header)
                : log.body(
                    header, Cells.AFTER, (space, key, cell, prior) -> fill.write(space, key, cell));
      } catch (StoreDamagedException e) {
        if (log.isTornTail(end)) {
          return false;
        }
        throw e;
      }
      if (header.kind() != RecordHeader.Kind.NEXT) {
        if (!header.parentRoot().equals(last.head().root())) {
          throw wrongRoot(log, header.position(), header.height());
        }
        if (overflow.isEmpty() && !fill.hasOverflowed() && fitsArchive(header)) {
          last = commit(log, header, block, next);
        } else {
          overflow.addLong(header.position());
          last = last.after(header, next, 0);
        }
      }
      synced = Math.max(synced, header.synced());
      end = next;
      return true;
    }
  }

  /** A rollback below the archive's checkpoint must cut its tree, which only streaming does. */
  private boolean fitsArchive(RecordHeader header) {
    Archive archive = overlays.head().base().archive();
    return archive == null || archive.isInTail(header.height());
  }

  private CommitPoint commit(LogReader log, RecordHeader header, PendingBlock block, long next) {
    try (StateView parent = overlays.viewOfHead()) {
      if (!header.root().equals(block.root(parent, 0))) {
        throw wrongRoot(log, header.position(), header.height());
      }
      FrozenOverlay frozen =
          overlays.freeze(
              block, parent, parent, header.height(), OverlayStore.Timing.COMMITS_NOW, List.of());
      CommitPoint point = last.after(header, next, frozen.keyCount());
      overlays.commit(frozen, point);
      return point;
    }
  }

  private Iterator<RecordHeader> overflowing(LogReader log) {
    return overflow.stream().map(log::header).iterator();
  }

  private void checkRoot(LogReader log, Root found) {
    if (!found.equals(last.head().root())) {
      throw wrongRoot(log, overflow.getLong(overflow.size() - 1), last.head().height());
    }
  }

  static StoreDamagedException wrongRoot(LogReader log, long position, long height) {
    return log.damaged(position, "the record does not give its root, that of height " + height);
  }
}
