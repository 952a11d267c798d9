package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.LogTail;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import java.lang.System.Logger.Level;
import java.util.List;

/**
 * Replays the log after the checkpoint into layers, and checks each root. Only when all of it has
 * been read is anything written. The layers fit in memory, since they were there when they were
 * logged.
 */
public final class Recovery {
  private final OverlayStore overlays;
  private final LogReader log;

  /** How much of the log the checkpoint, or a record, shows to have been synced. */
  private long synced;

  private Recovery(OverlayStore overlays, LogReader log) {
    this.overlays = overlays;
    this.log = log;
    synced = overlays.point().logEnd();
  }

  /**
   * Brings the head to the last whole record, and returns the position after it. Unless the store
   * is read-only, that is then the durable end of the log.
   */
  public static long replay(StoreFiles files, OverlayStore overlays, Health health) {
    LogTail tail;
    try (LogReader log = files.segments().reader()) {
      tail = new Recovery(overlays, log).replayAll(files.directory().location());
    }
    if (!health.isReadOnly()) {
      tail.secure(files.segments());
      // A compaction or an import that filled the disk would otherwise keep it full.
      files.writer().trim();
    }
    return tail.end();
  }

  private LogTail replayAll(String location) {
    long position = synced;
    while (!log.endsAt(position)) {
      long next = replayRecord(position);
      if (next == position) {
        long height = overlays.point().head().height();
        Diagnostics.log(
            Level.DEBUG, location + " drops a torn end of its log after height " + height, null);
        break;
      }
      position = next;
    }
    return new LogTail(synced, position);
  }

  /** Returns the position after a record, or its own if it is a torn tail. */
  private long replayRecord(long position) {
    try (StateView parent = overlays.viewOfHead();
        PendingBlock block = overlays.newBlockForReplay()) {
      RecordHeader header;
      long end;
      try {
        header = log.header(position);
        end = log.body(header, (space, key, cell, prior) -> block.write(space, key, cell));
      } catch (StoreDamagedException e) {
        if (log.isTornTail(position)) {
          return position;
        }
        throw e;
      }
      if (header.kind() != RecordHeader.Kind.NEXT) {
        apply(header, block, parent, end);
      }
      synced = Math.max(synced, header.synced());
      return end;
    }
  }

  private void apply(RecordHeader header, PendingBlock block, StateView parent, long end) {
    if (!header.parentRoot().equals(parent.head().root())
        || !header.root().equals(block.root(parent, 0))) {
      throw log.damaged(
          header.position(),
          "the record does not give its root, that of height " + header.height());
    }
    FrozenOverlay frozen =
        overlays.freeze(
            block, parent, parent, header.height(), OverlayStore.Timing.MAY_WAIT, List.of());
    CommitPoint point = CommitRecordWriter.pointAfter(header, frozen, end);
    overlays.tree().commit(frozen, trees -> trees.withPoint(point));
  }
}
