package dev.nomt4j.internal.block;

import dev.nomt4j.Change;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.log.Segments;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the past from the log, walking back from the head. Thread-safe, and never blocks a commit.
 */
public final class History {
  private final Segments segments;
  private final OverlayStore overlays;
  private final int window;

  /** Reads a window of so many commits. */
  public History(Segments segments, OverlayStore overlays, int window) {
    this.segments = segments;
    this.overlays = overlays;
    this.window = window;
  }

  /**
   * Opens a view of a height in the window: the head, under a private layer that undoes the rest.
   */
  public StateView viewAt(long height) {
    try (LogReader hold = segments.reader()) {
      StateView head = overlays.viewOfHead();
      if (height == head.head().height()) {
        return head;
      }
      try (head;
          PendingBlock undo = overlays.newBlock()) {
        undo(hold, head, height, undo);
        return undo.preview(head, height, Space.WRITTEN);
      }
    }
  }

  /** As the private method, for the writer, under whom the window cannot move. */
  public long undo(StateView head, long height, PendingBlock block) {
    try (LogReader log = segments.reader()) {
      return undo(log, head, height, block);
    }
  }

  /** Returns what the commit of a height changed: the state, then aux, each in key order. */
  public List<Change> changes(long height) {
    try (LogReader log = segments.reader()) {
      CommitPoint point = overlays.point();
      long oldest = point.oldest(window);
      if (height <= oldest || height > point.head().height()) {
        throw outside("the changes of height " + height + " are", point);
      }
      RecordHeader record = log.header(point.lastRecord());
      while (!isCommitOf(record, height)) {
        record = log.header(record.previous());
      }
      List<Change> changes = new ArrayList<>();
      log.body(
          record,
          (space, key, cell, prior) ->
              changes.add(
                  new Change(space == Space.AUX, key, value(space, prior), value(space, cell))));
      return List.copyOf(changes);
    }
  }

  /**
   * Fills a pending block with the writes that take the head back to a lower height, and checks its
   * root.
   *
   * @return the position of the record that made that height's state
   */
  private long undo(LogReader log, StateView head, long height, PendingBlock block) {
    CommitPoint point = head.trees().point();
    if (height < point.oldest(window) || height > point.head().height()) {
      throw outside("height " + height + " is", point);
    }
    for (long position = point.lastRecord(); ; ) {
      RecordHeader record = log.header(position);
      log.body(record, (space, key, cell, prior) -> block.write(space, key, prior));
      if (isCommitOf(record, height + 1)) {
        if (!block.root(head, 0).equals(record.parentRoot())) {
          throw log.damaged(position, "undoing the log does not give the root of height " + height);
        }
        return record.previous();
      }
      position = record.previous();
    }
  }

  private IllegalArgumentException outside(String subject, CommitPoint point) {
    return new IllegalArgumentException(
        "%s outside the history window, which is from height %d to %d"
            .formatted(subject, point.oldest(window), point.head().height()));
  }

  private static boolean isCommitOf(RecordHeader record, long height) {
    return record.kind() == RecordHeader.Kind.COMMIT && record.height() == height;
  }

  private static byte @Nullable [] value(Space space, byte @Nullable [] cell) {
    return cell == null ? null : StateView.valueOf(space, cell);
  }
}
