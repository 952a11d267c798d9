package dev.nomt4j.sql.table;

import java.util.List;

/**
 * Hears of commits, from every connection to the store, in order.
 *
 * <p>It is called on the committing thread, after the commit, and holds up the next one. It may
 * read through another connection, but must not write. What it throws is logged and has no effect.
 */
public interface ChangeListener {
  /** Receives a transaction's net changes to rows, table by table and in key order. */
  void dataChanged(List<RowChange> changes);

  /** Receives a transaction's net changes to the schema, before its changes to rows. */
  default void schemaChanged(List<SchemaChange> changes) {}

  /**
   * Receives the columns that a transaction added, dropped, renamed or altered, after {@link
   * #schemaChanged}.
   */
  default void columnsChanged(List<ColumnChange> changes) {}
}
