package dev.nomt4j.internal.files;

import dev.nomt4j.Head;
import dev.nomt4j.internal.log.RecordHeader;

/**
 * A head, and where it stands in the log.
 *
 * @param keyCount the number of keys in the state
 * @param oldest the lowest height that the log can take the store back to
 * @param lastRecord the position of the record from which history is walked back
 * @param logEnd the position of the first record that this head does not include
 */
public record CommitPoint(Head head, long keyCount, long oldest, long lastRecord, long logEnd) {
  /** Returns the start of the history window, given its length. */
  public long oldest(int history) {
    return Math.min(head.height(), Math.max(oldest, head.height() - history));
  }

  public CommitPoint withKeyCount(long count) {
    return new CommitPoint(head, count, oldest, lastRecord, logEnd);
  }

  /** Returns this point with a window that starts no lower than some height. */
  public CommitPoint withOldest(long height) {
    return new CommitPoint(head, keyCount, Math.max(oldest, height), lastRecord, logEnd);
  }

  /** Returns the point after a record that follows this one and ends at some position. */
  public CommitPoint after(RecordHeader record, long end, long count) {
    // History skips a rollback, and with it the commits that it undid.
    long last = record.kind() == RecordHeader.Kind.ROLLBACK ? record.previous() : record.position();
    return new CommitPoint(
        new Head(record.height(), record.root()),
        count,
        Math.max(oldest, record.oldest()),
        last,
        end);
  }
}
