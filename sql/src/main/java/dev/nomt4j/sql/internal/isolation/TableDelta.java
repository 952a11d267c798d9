package dev.nomt4j.sql.internal.isolation;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Nomt;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Changes to one table that take effect together, by key. */
public final class TableDelta {
  private static final int ROW_OVERHEAD_BYTES = 192;

  private final TableDef table;
  private final HeapRun run;
  private final long added;

  private TableDelta(TableDef table, HeapRun run, long added) {
    this.table = table;
    this.run = run;
    this.added = added;
  }

  /**
   * Sorts changes, of which no two have the same old row. One that moves a row to another key
   * becomes a delete and an insert, and a key that one row leaves and another takes becomes an
   * update.
   *
   * @param onDuplicate is given a new row whose key another new row has, and throws
   */
  public static TableDelta of(TableDef table, List<RowDelta> changes, Consumer<Tuple> onDuplicate) {
    List<RowSlot> slots = new ArrayList<>(changes.size());
    long sizeBytes = 0;
    long added = 0;
    for (RowDelta change : changes) {
      Tuple old = change.oldRow();
      Tuple row = change.newRow();
      boolean stays =
          old != null && row != null && Arrays.equals(old.encodedKey(), row.encodedKey());
      if (old != null && !stays) {
        slots.add(new RowSlot(old.encodedKey(), null, old));
      }
      if (row != null) {
        slots.add(new RowSlot(row.encodedKey(), row, stays ? old : null));
      }
      sizeBytes += sizeBytes(old) + sizeBytes(row);
      added += (row == null ? 0 : 1) - (old == null ? 0 : 1);
    }
    return new TableDelta(
        table,
        new HeapRun(joinEqualKeys(SortedRowSlots.sort(slots), onDuplicate), sizeBytes),
        added);
  }

  /** Returns rows sorted by their primary keys. */
  public static List<Tuple> inKeyOrder(List<Tuple> rows) {
    return rows.stream()
        .map(row -> new RowSlot(row.encodedKey(), row, null))
        .sorted(RowSlot.ORDER)
        .map(slot -> requireNonNull(slot.row))
        .toList();
  }

  private static SortedRowSlots joinEqualKeys(SortedRowSlots sorted, Consumer<Tuple> onDuplicate) {
    List<RowSlot> joined = new ArrayList<>(sorted.size());
    for (int i = 0; i < sorted.size(); i++) {
      RowSlot slot = sorted.at(i);
      if (i > 0 && Arrays.equals(slot.key, sorted.at(i - 1).key)) {
        RowSlot other = joined.remove(joined.size() - 1);
        if (slot.row != null && other.row != null) {
          onDuplicate.accept(slot.row);
        }
        slot =
            new RowSlot(
                slot.key,
                slot.row != null ? slot.row : other.row,
                slot.beneath != null ? slot.beneath : other.beneath);
      }
      joined.add(slot);
    }
    return SortedRowSlots.of(joined);
  }

  private static long sizeBytes(@Nullable Tuple row) {
    if (row == null) {
      return 0;
    }
    long size = ROW_OVERHEAD_BYTES;
    for (Object value : row.values()) {
      size +=
          32
              + (value instanceof String text
                  ? text.length()
                  : value instanceof byte[] bytes ? bytes.length : 0);
    }
    // A char takes at most 3 bytes, so only a large row has to be encoded to be measured.
    if (3 * size > Nomt.MAX_VALUE_BYTES && row.toBytes().length > Nomt.MAX_VALUE_BYTES) {
      throw SqlState.LIMIT.failure(
          "a row of " + row.table().name() + " has more than " + Nomt.MAX_VALUE_BYTES + " bytes");
    }
    return size;
  }

  public TableDef table() {
    return table;
  }

  HeapRun run() {
    return run;
  }

  long added() {
    return added;
  }

  /** Returns the changes, in key order. */
  public List<RowDelta> changes() {
    return Cursors.toList(
        Cursors.<RowSlot, RowDelta>map(run.scan(table.primary(), Keys.ALL), RowSlot::change));
  }

  /** Returns the change under a primary key, if there is one. */
  public @Nullable RowDelta at(byte[] key) {
    RowSlot slot = run.first(table.primary(), key);
    return slot == null ? null : slot.change();
  }

  /** Visits the rows whose keys had none, in key order, each with its key. */
  public void forEachInsert(BiConsumer<byte[], Tuple> visitor) {
    SortedRowSlots slots = run.slots(table.primary());
    for (int i = 0; i < slots.size(); i++) {
      RowSlot slot = slots.at(i);
      if (slot.row != null && slot.beneath == null) {
        visitor.accept(slot.key, slot.row);
      }
    }
  }

  /** Visits the new rows in an index's order, each with its key there. */
  public void forEachNewRow(IndexDef index, BiConsumer<byte[], Tuple> visitor) {
    SortedRowSlots slots = run.slots(index);
    for (int i = 0; i < slots.size(); i++) {
      RowSlot slot = slots.at(i);
      if (slot.row != null) {
        visitor.accept(slot.key, slot.row);
      }
    }
  }
}
