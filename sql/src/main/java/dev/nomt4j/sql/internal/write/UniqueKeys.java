package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableDelta;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks new rows against a primary key or a unique index, with one sorted multi-get. */
public final class UniqueKeys {
  private final IndexDef index;
  private final List<byte[]> keys = new ArrayList<>();
  private final List<Tuple> owners = new ArrayList<>();

  public UniqueKeys(IndexDef index) {
    this.index = index;
  }

  /**
   * Sorts changes into a delta, and refuses it if it would repeat a key of the transaction state.
   */
  public static TableDelta checkedDelta(
      TransactionState before, TableDef table, List<RowDelta> changes) {
    TableDelta delta =
        TableDelta.of(
            table,
            changes,
            row -> {
              throw duplicate(table.primary(), row);
            });
    TableReader rows = before.read(table);
    if (!table.hasHiddenKey()) {
      UniqueKeys inserted = new UniqueKeys(table.primary());
      delta.forEachInsert(inserted::add);
      inserted.checkFree(rows, key -> false);
    }
    for (IndexDef index : table.indexes()) {
      // Sorting for an index is most of the cost of a large write, so it is done only to find
      // repeats.
      List<Integer> positions =
          Stream.concat(index.positions().stream(), table.primary().positions().stream()).toList();
      List<Tuple> moved =
          changes.stream()
              .filter(change -> change.newRow() != null && change.affects(positions))
              .map(RowDelta::row)
              .toList();
      if (!index.unique()) {
        moved.forEach(row -> checkLength(index, index.entryKey(row), row));
      } else if (!moved.isEmpty()) {
        UniqueKeys written = new UniqueKeys(index);
        delta.forEachNewRow(index, written::add);
        written.checkFree(rows, key -> delta.at(key) != null);
      }
    }
    return delta;
  }

  /** Takes the next row in the index's order, with its {@link IndexDef#entryKey}. */
  public void add(byte[] entryKey, Tuple row) {
    checkLength(index, entryKey, row);
    byte[] key = index.unique() ? index.valueKey(row, entryKey) : null;
    if (key != null) {
      if (!keys.isEmpty() && Arrays.equals(key, keys.get(keys.size() - 1))) {
        throw duplicate(index, row);
      }
      keys.add(key);
      owners.add(row);
    }
  }

  /**
   * Refuses the rows if a row of the table has the values of one.
   *
   * @param replaced whether the row with a primary key is giving up its values
   */
  public void checkFree(TableReader table, Predicate<byte[]> replaced) {
    if (keys.isEmpty()) {
      return;
    }
    List<byte @Nullable []> found = table.probe(index, keys);
    for (int i = 0; i < keys.size(); i++) {
      byte[] holder = found.get(i);
      if (holder != null && !replaced.test(holder)) {
        throw duplicate(index, owners.get(i));
      }
    }
  }

  /** Checks a table's rows against an index that is being added. */
  public static void checkNewIndex(
      WorkMeter work, TransactionState txState, TableDef table, IndexDef index) {
    TableReader reader = txState.read(table);
    byte[] last = null;
    for (Iterator<Tuple> rows =
            TableReader.charged(
                index.unique() ? reader.scan(index, Keys.ALL) : reader.scanAll(), work);
        rows.hasNext(); ) {
      Tuple row = rows.next();
      work.write(1, 0);
      checkLength(index, index.entryKey(row), row);
      byte[] key = index.unique() ? index.valueKey(row) : null;
      if (key != null && Arrays.equals(key, last)) {
        throw duplicate(index, row);
      }
      last = key;
    }
  }

  private static void checkLength(IndexDef index, byte[] key, Tuple row) {
    if (key.length > IndexDef.MAX_KEY_BYTES) {
      throw SqlState.LIMIT.failure(
          "key "
              + index.name()
              + " of "
              + row.table().name()
              + " takes "
              + key.length
              + " bytes for "
              + row.describe(index.positions())
              + ", and the limit is "
              + IndexDef.MAX_KEY_BYTES);
    }
  }

  private static SqlFailure duplicate(IndexDef index, Tuple row) {
    return SqlState.UNIQUE.failure(
        (index.isPrimary() ? "PRIMARY KEY " : "UNIQUE constraint ")
            + index.name()
            + " of "
            + row.table().name()
            + " is violated: "
            + row.describe(index.positions())
            + " is already there");
  }
}
