package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.table.KeySpan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A run in sorted arrays. An index's array is made when it is first read. */
final class HeapRun implements PendingRun {
  private final SortedRowSlots byKey;
  private final IdentityHashMap<IndexDef, SortedRowSlots> byIndex = new IdentityHashMap<>(4);
  private final long sizeBytes;

  HeapRun(SortedRowSlots byKey, long sizeBytes) {
    this.byKey = byKey;
    this.sizeBytes = sizeBytes;
  }

  int size() {
    return byKey.size();
  }

  /** Returns an estimate of the heap that the run holds on to. */
  long sizeBytes() {
    return sizeBytes;
  }

  SortedRowSlots slots(IndexDef index) {
    return index.isPrimary() ? byKey : byIndex.computeIfAbsent(index, this::sort);
  }

  private SortedRowSlots sort(IndexDef index) {
    List<RowSlot> slots = new ArrayList<>(size());
    for (int i = 0; i < size(); i++) {
      RowSlot change = byKey.at(i);
      RowSlot now = change.row == null ? null : RowSlot.of(index, change.row);
      if (now != null) {
        slots.add(now);
      }
      byte[] left = change.beneath == null ? null : index.entryKey(change.beneath);
      if (left != null && (now == null || !Arrays.equals(left, now.key))) {
        slots.add(new RowSlot(left, null, null));
      }
    }
    return SortedRowSlots.sort(slots);
  }

  HeapRun over(HeapRun older) {
    HeapRun merged = new HeapRun(byKey.over(older.byKey), sizeBytes + older.sizeBytes);
    byIndex.forEach((index, slots) -> merged.byIndex.put(index, slots.over(older.slots(index))));
    return merged;
  }

  @Override
  public @Nullable RowSlot first(IndexDef index, byte[] key) {
    return slots(index).first(key);
  }

  @Override
  public Iterator<RowSlot> scan(IndexDef index, KeySpan span) {
    return slots(index).scan(span);
  }
}
