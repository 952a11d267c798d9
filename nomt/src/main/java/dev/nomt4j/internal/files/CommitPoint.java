package dev.nomt4j.internal.files;

import dev.nomt4j.Head;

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
    return Math.max(oldest, head.height() - history);
  }
}
