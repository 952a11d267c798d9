package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.store.ScratchStore;
import dev.nomt4j.sql.table.KeySpan;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a transaction has done to one table. Runs of like size are merged, as the digits of a binary
 * counter carry, so there are few of them and each change is copied only log n times.
 *
 * @param runs the newest first; those on the heap come before those that were spilled
 * @param added the change in the number of rows
 * @param counters null if the transaction has taken no numbers
 * @param sharesNumbers whether all that it has taken came from the {@code SharedCounters}
 */
record PendingTable(
    List<PendingRun> runs, long added, @Nullable TableCounters counters, boolean sharesNumbers) {
  static final PendingTable NONE = new PendingTable(List.of(), 0, null, false);

  PendingTable with(TableDelta delta, long heapLimitBytes, Supplier<ScratchStore> scratch) {
    HeapRun top = delta.run();
    long heapBytes = top.sizeBytes();
    for (PendingRun run : runs) {
      heapBytes += run instanceof HeapRun heap ? heap.sizeBytes() : 0;
    }
    boolean spill = heapBytes > heapLimitBytes;
    int merged = 0;
    while (merged < runs.size()
        && runs.get(merged) instanceof HeapRun older
        && (spill || older.size() < 2L * top.size())) {
      top = top.over(older);
      merged++;
    }
    List<PendingRun> next = new ArrayList<>(runs.size() - merged + 1);
    next.add(spill ? new SpilledRun(scratch.get(), delta.table(), top) : top);
    next.addAll(runs.subList(merged, runs.size()));
    return new PendingTable(next, added + delta.added(), counters, sharesNumbers);
  }

  /** Returns the newest slot of a primary key, or one with these values of an index. */
  @Nullable RowSlot first(IndexDef index, byte[] key) {
    for (PendingRun run : runs) {
      RowSlot slot = run.first(index, key);
      if (slot != null) {
        return slot;
      }
    }
    return null;
  }

  List<Iterator<RowSlot>> layers(IndexDef index, KeySpan span) {
    List<Iterator<RowSlot>> layers = new ArrayList<>(runs.size() + 1);
    runs.forEach(run -> layers.add(run.scan(index, span)));
    return layers;
  }
}
