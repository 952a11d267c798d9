package dev.nomt4j.internal.log;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds the commit of a height without walking the whole way back from the head. It remembers every
 * eighth commit that a walk has passed, all of them on one line of history. Thread-safe.
 */
public final class HeightIndex {
  private static final int STRIDE = 8;

  private final NavigableMap<Long, Long> positions = new TreeMap<>();

  /** Returns the commit of a height above {@code oldest}, among the ancestors of a record. */
  public synchronized RecordHeader commitOf(
      LogReader log, long lastRecord, long oldest, long height) {
    positions.headMap(oldest, true).clear();
    RecordHeader record = log.header(lastRecord);
    positions.tailMap(record.height(), false).clear();
    follow(log, record, height);
    Map.Entry<Long, Long> above = positions.ceilingEntry(height);
    return descend(log, above == null ? record : log.header(above.getValue()), height);
  }

  /** Notes a head's line, down to where it meets the known one, and extends that to a height. */
  private void follow(LogReader log, RecordHeader head, long height) {
    // The new entries count only once they are whole, so a failed read leaves one line.
    Map<Long, Long> found = new HashMap<>();
    long lowest = positions.isEmpty() ? height : Math.min(height, positions.firstKey());
    RecordHeader record = head;
    boolean joined = false;
    for (long next = head.height() - head.height() % STRIDE; next >= lowest; next -= STRIDE) {
      record = descend(log, record, next);
      if (!joined && Long.valueOf(record.position()).equals(positions.get(next))) {
        joined = true;
        next = positions.firstKey();
        record = next - STRIDE < lowest ? record : log.header(positions.firstEntry().getValue());
      } else {
        found.put(next, record.position());
      }
    }
    positions.putAll(found);
  }

  private static RecordHeader descend(LogReader log, RecordHeader from, long height) {
    RecordHeader record = from;
    while (!record.isCommitOf(height)) {
      record = log.header(record.previous());
    }
    return record;
  }
}
