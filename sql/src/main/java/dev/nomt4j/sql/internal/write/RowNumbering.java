package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.store.SharedCounters;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Gives out a table's identity values and hidden keys. */
final class RowNumbering {
  private final TableDef table;
  private final int identityColumn;
  private final TableCounters first;
  private final @Nullable SharedCounters shared;
  private TableCounters counters;

  RowNumbering(WriteBatch batch, TableDef table) {
    TransactionState txState = batch.txState();
    this.table = table;
    this.identityColumn = table.identityColumn();
    this.first = isNeeded(table) ? txState.counters(table) : TableCounters.UNUSED;
    this.shared =
        batch.context().draws().shares(txState, table)
            ? txState.committed().stores().sharedCounters()
            : null;
    this.counters = first;
  }

  static boolean isNeeded(TableDef table) {
    return table.hasHiddenKey() || table.identityColumn() >= 0;
  }

  /** Makes a new row, with the next identity value if it has none. Takes over the array. */
  Tuple insert(@Nullable Object[] values) {
    if (identityColumn >= 0 && values[identityColumn] == null) {
      advance(this::nextIdentity);
      values[identityColumn] = table.convert(identityColumn, counters.identity());
    }
    if (table.hasHiddenKey()) {
      advance(now -> new TableCounters(now.hiddenKey() + 1, now.identity()));
    }
    Tuple row = new Tuple(table, values, table.hasHiddenKey() ? counters.hiddenKey() : 0);
    observe(row);
    return row;
  }

  private TableCounters nextIdentity(TableCounters now) {
    if (now.identity() == Long.MAX_VALUE) {
      throw SqlState.OUT_OF_RANGE.failure(
          "table " + table.name() + " has run out of identity values");
    }
    return new TableCounters(
        now.hiddenKey(),
        Math.max(now.identity() + 1, table.columns().get(identityColumn).firstIdentity()));
  }

  /** Keeps later identity values above one that a statement has given. */
  void observe(Tuple row) {
    if (identityColumn >= 0
        && row.value(identityColumn) instanceof Number given
        && given.longValue() > counters.identity()) {
      advance(
          now -> new TableCounters(now.hiddenKey(), Math.max(now.identity(), given.longValue())));
    }
  }

  private void advance(UnaryOperator<TableCounters> step) {
    counters = shared == null ? step.apply(counters) : shared.advance(table, counters, step);
  }

  TransactionState saveTo(TransactionState txState) {
    return counters.equals(first) ? txState : txState.with(table, counters, shared != null);
  }
}
