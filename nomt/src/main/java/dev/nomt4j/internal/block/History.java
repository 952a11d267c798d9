package dev.nomt4j.internal.block;

import dev.nomt4j.Change;
import dev.nomt4j.internal.files.Mark;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads the past from the log, walking back from the head. Thread-safe, and never blocks a commit.
 */
public final class History {
  private final Parts parts;
  private final Overlays overlays;

  public History(Parts parts) {
    this.parts = parts;
    this.overlays = parts.overlays();
  }

  /**
   * Opens a view of a height in the window: the head, under a private layer that undoes the rest.
   */
  public View viewAt(long height) {
    try (LogReader hold = parts.files().segments().reader()) {
      View head = overlays.viewOfHead();
      if (height == head.head().height()) {
        return head;
      }
      try (head;
          Draft undo = overlays.newDraft()) {
        undo(hold, head, height, undo);
        return undo.preview(head, height);
      }
    }
  }

  /** As the private method, for the writer, under whom the window cannot move. */
  public long undo(View head, long height, Draft draft) {
    try (LogReader log = parts.files().segments().reader()) {
      return undo(log, head, height, draft);
    }
  }

  /** Returns what the commit of a height changed: the state, then aux, each in key order. */
  public List<Change> changes(long height) {
    try (LogReader log = parts.files().segments().reader()) {
      Mark mark = overlays.mark();
      long oldest = mark.oldest(parts.history());
      if (height <= oldest || height > mark.head().height()) {
        throw outside("the changes of height " + height + " are", mark);
      }
      RecordHeader record = log.header(mark.lastRecord());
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
   * Fills a draft with the writes that take the head back to a lower height, and checks its root.
   *
   * @return the position of the record that made that height's state
   */
  private long undo(LogReader log, View head, long height, Draft draft) {
    Mark mark = head.base().mark();
    if (height < mark.oldest(parts.history()) || height > mark.head().height()) {
      throw outside("height " + height + " is", mark);
    }
    for (long position = mark.lastRecord(); ; ) {
      RecordHeader record = log.header(position);
      log.body(record, (space, key, cell, prior) -> draft.write(space, key, prior));
      if (isCommitOf(record, height + 1)) {
        if (!draft.root(head, 0).equals(record.parentRoot())) {
          throw log.damaged(position, "undoing the log does not give the root of height " + height);
        }
        return record.previous();
      }
      position = record.previous();
    }
  }

  private IllegalArgumentException outside(String subject, Mark mark) {
    return new IllegalArgumentException(
        "%s outside the history window, which is from height %d to %d"
            .formatted(subject, mark.oldest(parts.history()), mark.head().height()));
  }

  private static boolean isCommitOf(RecordHeader record, long height) {
    return record.kind() == RecordHeader.Kind.COMMIT && record.height() == height;
  }

  private static byte @Nullable [] value(Space space, byte @Nullable [] cell) {
    return cell == null ? null : View.valueOf(space, cell);
  }
}
