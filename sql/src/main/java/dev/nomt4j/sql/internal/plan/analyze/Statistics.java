package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.table.TableModule;
import java.util.HashMap;
import java.util.Map;

/** The sizes of tables for one plan, and which of them it has come to rely on. */
public final class Statistics {
  /** Every table is taken to be this large when a plan must be the same on all nodes. */
  private static final long ASSUMED_ROWS = 10_000;

  /** A table that is small today may not be when the plan runs again. */
  private static final long LEAST_ROWS = 100;

  private static final int DRIFT = 4;

  private final TransactionState txState;
  private final QueryPurpose purpose;
  private final Map<TableDef, Long> relied = new HashMap<>();

  public Statistics(TransactionState txState, QueryPurpose purpose) {
    this.txState = txState;
    this.purpose = purpose;
  }

  public boolean forWrite() {
    return purpose != QueryPurpose.READ;
  }

  public TableModule module(TableDef table) {
    return txState.committed().module(table.schema());
  }

  public double rows(TableDef table) {
    return (double) (forWrite() ? ASSUMED_ROWS : rows(txState, table));
  }

  private static long rows(TransactionState txState, TableDef table) {
    return Math.max(LEAST_ROWS, txState.read(table).rowCount());
  }

  /** Notes that the order of joins depends on a table's size. */
  public void rely(TableDef table) {
    if (!forWrite()) {
      relied.put(table, rows(txState, table));
    }
  }

  public Map<TableDef, Long> relied() {
    return Map.copyOf(relied);
  }

  public static boolean stillHold(Map<TableDef, Long> relied, TransactionState txState) {
    for (Map.Entry<TableDef, Long> table : relied.entrySet()) {
      long now = rows(txState, table.getKey());
      if (now > DRIFT * table.getValue() || DRIFT * now < table.getValue()) {
        return false;
      }
    }
    return true;
  }
}
