package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.value.SqlState;
import org.jspecify.annotations.Nullable;

/** Gives out a table's identity values and hidden keys. */
final class RowNumbering {
  private final TableDef table;
  private final int identityColumn;
  private final TableCounters first;
  private long hiddenKey;
  private long identity;

  RowNumbering(TransactionState txState, TableDef table) {
    this.table = table;
    this.identityColumn = table.identityColumn();
    this.first = isNeeded(table) ? txState.counters(table) : TableCounters.UNUSED;
    this.hiddenKey = first.hiddenKey();
    this.identity = first.identity();
  }

  static boolean isNeeded(TableDef table) {
    return table.hasHiddenKey() || table.identityColumn() >= 0;
  }

  /** Makes a new row, with the next identity value if it has none. Takes over the array. */
  Tuple insert(@Nullable Object[] values) {
    if (identityColumn >= 0 && values[identityColumn] == null) {
      if (identity == Long.MAX_VALUE) {
        throw SqlState.OUT_OF_RANGE.failure(
            "table " + table.name() + " has run out of identity values");
      }
      values[identityColumn] =
          table.convert(
              identityColumn,
              Math.max(identity + 1, table.columns().get(identityColumn).firstIdentity()));
    }
    Tuple row = new Tuple(table, values, table.hasHiddenKey() ? ++hiddenKey : 0);
    observe(row);
    return row;
  }

  /** Keeps later identity values above one that a statement has given. */
  void observe(Tuple row) {
    if (identityColumn >= 0 && row.value(identityColumn) instanceof Number given) {
      identity = Math.max(identity, given.longValue());
    }
  }

  TransactionState saveTo(TransactionState txState) {
    TableCounters now = new TableCounters(hiddenKey, identity);
    return now.equals(first) ? txState : txState.with(table, now);
  }
}
