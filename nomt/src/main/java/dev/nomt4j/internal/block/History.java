package dev.nomt4j.internal.block;

import dev.nomt4j.Change;
import dev.nomt4j.Head;
import dev.nomt4j.KeyVersion;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.OpenResources;
import dev.nomt4j.internal.log.HeightIndex;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.LogReader.Cells;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.Segments;
import dev.nomt4j.internal.read.LoggedChanges;
import dev.nomt4j.internal.read.LoggedState;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads the past: from the archive if there is one, or else from the log, walking back from the
 * head. What is undone is held in memory while it is small, and otherwise read where it lies.
 * Thread-safe, and never blocks a commit.
 */
public final class History {
  private final Segments segments;
  private final OverlayStore overlays;
  private final int window;
  private final long replayBytes;
  private final HeightIndex heights = new HeightIndex();

  /** Reads a window of so many commits. */
  public History(Segments segments, OverlayStore overlays, int window, long replayBytes) {
    this.segments = segments;
    this.overlays = overlays;
    this.window = window;
    this.replayBytes = replayBytes;
  }

  /** Opens a view of a height in the window. */
  public StateView viewAt(long height) {
    try (OpenResources held = new OpenResources()) {
      LogReader log = held.add(segments.reader());
      StateView head = held.add(overlays.viewOfHead());
      if (height == head.head().height()) {
        return held.release(head);
      }
      if (archiveOf(head, height) != null) {
        StateView past = head.archived(headAt(log, head, height));
        held.release(head);
        return past;
      }
      Undo undo = undo(log, head, height);
      try (PendingBlock block = overlays.newBlockForReplay()) {
        if (fill(block, undo, head)) {
          return block.preview(head, height, Space.WRITTEN);
        }
      }
      LoggedChanges changes =
          new LoggedChanges(log, Cells.BEFORE, overlays.keyHash(), replayBytes / 2);
      undo.forEach(changes::add);
      StateView past =
          head.instead(
              new LoggedState(changes, head, overlays.updater(), replayBytes / 2, undo::checkRoot),
              undo.target());
      held.release(log);
      held.release(head);
      return past;
    }
  }

  /** Finds the records that lie between a view of the head and a lower height. */
  public Undo undo(LogReader log, StateView head, long height) {
    CommitPoint point = head.trees().point();
    ensureInWindow(point, height);
    return new Undo(log, point.lastRecord(), commitOf(log, head, height + 1));
  }

  /** Returns the root of a height in the window. */
  public Head headAt(long height) {
    try (LogReader log = segments.reader();
        StateView head = overlays.viewOfHead()) {
      return headAt(log, head, height);
    }
  }

  /** Returns up to so many changes of a key's value, from a height down. */
  public List<KeyVersion> versions(Space space, byte[] key, long from, int limit) {
    try (LogReader log = segments.reader();
        StateView head = overlays.viewOfHead()) {
      CommitPoint point = head.trees().point();
      ensureInWindow(point, from);
      long oldest = point.oldest(window);
      VersionList versions = new VersionList(space, limit);
      Archive archive = archiveOf(head, from);
      if (archive != null) {
        archive.walkBack(space, key, from, oldest, head.trees().tree(space), versions);
      } else if (from > oldest) {
        long first =
            from == point.head().height()
                ? point.lastRecord()
                : commitOf(log, head, from + 1).previous();
        new Undo(log, first, commitOf(log, head, oldest + 1)).walkBack(space, key, versions);
      }
      return versions.finish();
    }
  }

  /** Throws unless a height can be read. */
  public void ensureInWindow(CommitPoint point, long height) {
    if (height < point.oldest(window) || height > point.head().height()) {
      throw outside("height " + height + " is", point);
    }
  }

  /** Fills and hashes a block that undoes some records, and tells whether they fit its memory. */
  public boolean fill(PendingBlock block, Undo undo, StateView head) {
    BoundedFill fill = new BoundedFill(block, replayBytes);
    for (RecordHeader record : undo) {
      undo.log()
          .body(record, Cells.BEFORE, (space, key, cell, prior) -> fill.write(space, key, prior));
      if (fill.hasOverflowed()) {
        return false;
      }
    }
    undo.checkRoot(block.root(head, 0));
    return true;
  }

  /** Returns what the commit of a height changed: the state, then aux, each in key order. */
  public List<Change> changes(long height) {
    try (LogReader log = segments.reader()) {
      RecordHeader record = commitOf(log, height);
      return ChangeList.of(action -> pass(log, record, action));
    }
  }

  /** Passes on the same, one at a time. */
  public void forEachChange(long height, Consumer<? super Change> action) {
    try (LogReader log = segments.reader()) {
      pass(log, commitOf(log, height), action);
    }
  }

  private static void pass(LogReader log, RecordHeader record, Consumer<? super Change> action) {
    log.body(
        record,
        Cells.BOTH,
        (space, key, cell, prior) ->
            action.accept(
                new Change(space == Space.AUX, key, value(space, prior), value(space, cell))));
  }

  private Head headAt(LogReader log, StateView head, long height) {
    ensureInWindow(head.trees().point(), height);
    if (height == head.head().height()) {
      return head.head();
    }
    Archive archive = archiveOf(head, height);
    return new Head(
        height,
        archive != null
            ? archive.commitOf(height + 1).parentRoot()
            : commitOf(log, head, height + 1).parentRoot());
  }

  private RecordHeader commitOf(LogReader log, long height) {
    try (StateView head = overlays.viewOfHead()) {
      CommitPoint point = head.trees().point();
      if (height == point.oldest(window)) {
        throw outside("the changes of height " + height + " start from a state that is", point);
      }
      if (height < point.oldest(window) || height > point.head().height()) {
        throw outside("the changes of height " + height + " are", point);
      }
      return commitOf(log, head, height);
    }
  }

  private RecordHeader commitOf(LogReader log, StateView head, long height) {
    Archive archive = archiveOf(head, height - 1);
    if (archive == null) {
      CommitPoint point = head.trees().point();
      return heights.commitOf(log, point.lastRecord(), point.oldest(window), height);
    }
    RecordHeader record = log.header(archive.commitOf(height).position());
    if (!record.isCommitOf(height)) {
      throw archive.tree().damaged("height " + height + " leads to another record of the log");
    }
    return record;
  }

  /** Returns the archive, if there is one that covers a height. */
  private static @Nullable Archive archiveOf(StateView head, long height) {
    Archive archive = head.trees().archive();
    return archive != null && archive.covers(height) ? archive : null;
  }

  private IllegalArgumentException outside(String subject, CommitPoint point) {
    return new IllegalArgumentException(
        "%s outside the history window, which is from height %d to %d"
            .formatted(subject, point.oldest(window), point.head().height()));
  }

  private static byte @Nullable [] value(Space space, byte @Nullable [] cell) {
    return cell == null ? null : StateView.valueOf(space, cell);
  }
}
