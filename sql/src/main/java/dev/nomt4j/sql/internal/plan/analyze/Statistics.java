package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.table.TableModule;
import java.util.HashMap;
import java.util.Map;

/**
 * The sizes of tables for one plan, and which of them it has come to rely on. A size is rounded,
 * and a plan serves only while its rounded sizes are those of the state. So a cached plan is the
 * one that a node without a cache would make.
 */
public final class Statistics {
  /** Every table is taken to be this large when a plan must follow from the schema alone. */
  private static final long ASSUMED_ROWS = 10_000;

  /** The least rounded size. Each of the others is four times the one before. */
  private static final long LEAST_ROWS = 100;

  private final TransactionState txState;
  private final boolean forWrite;
  private final boolean ordered;
  private final Map<TableDef, Long> relied;

  public Statistics(TransactionState txState, QueryPurpose purpose) {
    this(txState, purpose != QueryPurpose.READ, purpose != QueryPurpose.READ, new HashMap<>());
  }

  private Statistics(
      TransactionState txState, boolean forWrite, boolean ordered, Map<TableDef, Long> relied) {
    this.txState = txState;
    this.forWrite = forWrite;
    this.ordered = ordered;
    this.relied = relied;
  }

  /** Returns the statistics for a part of the query whose order of rows shows in the result. */
  public Statistics inDefinedOrder() {
    return new Statistics(txState, forWrite, true, relied);
  }

  /** Returns whether sizes are ignored and scans go in key order, as they do for every write. */
  public boolean definesOrder() {
    return ordered;
  }

  public boolean forWrite() {
    return forWrite;
  }

  public TableModule module(TableDef table) {
    return txState.committed().module(table.schema());
  }

  public double rows(TableDef table) {
    return (double)
        (ordered ? ASSUMED_ROWS : relied.computeIfAbsent(table, absent -> rounded(txState, table)));
  }

  private static long rounded(TransactionState txState, TableDef table) {
    long rows = txState.read(table).rowCount();
    long size = LEAST_ROWS;
    while (size < rows / 2) {
      size *= 4;
    }
    return size;
  }

  public Map<TableDef, Long> relied() {
    return Map.copyOf(relied);
  }

  public static boolean stillHold(Map<TableDef, Long> relied, TransactionState txState) {
    for (Map.Entry<TableDef, Long> table : relied.entrySet()) {
      if (rounded(txState, table.getKey()) != table.getValue()) {
        return false;
      }
    }
    return true;
  }
}
