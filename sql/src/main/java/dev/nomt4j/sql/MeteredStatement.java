package dev.nomt4j.sql;

import java.sql.SQLException;

/**
 * The work that a statement may do, and has done, in units that are the same on every node. Each
 * statement of this driver gives one by {@code statement.unwrap(MeteredStatement.class)}. Like the
 * statement, it is for one thread at a time.
 */
public interface MeteredStatement {
  /**
   * Returns the units that the latest execution has used, whether it succeeded or failed. One that
   * ran into its limit has used all of it. A query's units grow as its rows are read. After a
   * batch, this is the total.
   */
  long getWork();

  /** Returns the limit: at first the connection's {@code maxWork}, or {@link Long#MAX_VALUE}. */
  long getMaxWork();

  /**
   * Limits each later execution. One that needs more fails with SQLSTATE 54000, and is undone.
   *
   * @param units 0 allows no work, and {@link Long#MAX_VALUE} any
   * @throws SQLException if the number is negative, or the statement is closed
   */
  void setMaxWork(long units) throws SQLException;
}
