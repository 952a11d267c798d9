package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.table.KeySpan;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Pending changes to one table, at most one per key, in the order of its key and of each index.
 * Immutable. A row that leaves its place in an index leaves a tombstone there.
 */
sealed interface PendingRun permits HeapRun, SpilledRun {
  /** Returns the slot of a primary key or, for an index, the first with these values. */
  @Nullable RowSlot first(IndexDef index, byte[] key);

  Iterator<RowSlot> scan(IndexDef index, KeySpan span);
}
