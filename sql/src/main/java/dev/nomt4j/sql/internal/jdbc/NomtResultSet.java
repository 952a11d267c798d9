package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.engine.OpenRows;
import dev.nomt4j.sql.internal.value.SqlState;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** A cursor over rows that are read as they are asked for. */
final class NomtResultSet extends ResultGetters {
  private final NomtConnection connection;
  private final @Nullable NomtStatement statement;
  private final OpenRows rows;
  private final long maxRows;
  private @Nullable Object @Nullable [] row;
  private long rowNumber;
  private boolean wasNull;
  private boolean closed;

  NomtResultSet(
      NomtConnection connection, @Nullable NomtStatement statement, OpenRows rows, long maxRows) {
    this.connection = connection;
    this.statement = statement;
    this.rows = rows;
    this.maxRows = maxRows == 0 ? Long.MAX_VALUE : maxRows;
  }

  @Override
  void checkOpen() throws SQLException {
    if (isClosed()) {
      throw SqlState.BAD_CURSOR.exception("the result is closed");
    }
  }

  private boolean hasNext() throws SQLException {
    checkOpen();
    return rowNumber < maxRows && connection.call(client -> rows.hasNext());
  }

  @Override
  public boolean next() throws SQLException {
    checkOpen();
    row = null;
    return rowNumber < maxRows && connection.call(client -> advance());
  }

  private boolean advance() {
    boolean more = rows.hasNext();
    if (more) {
      row = rows.next();
      rowNumber++;
    }
    return more;
  }

  @Override
  @Nullable Object value(int column) throws SQLException {
    checkOpen();
    @Nullable Object[] current = row;
    if (current == null) {
      throw SqlState.BAD_CURSOR.exception("the result is not on a row");
    }
    Object value = current[index(column, current.length, "column")];
    wasNull = value == null;
    return value;
  }

  @Override
  public boolean wasNull() throws SQLException {
    checkOpen();
    return wasNull;
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    for (int i = 0; i < rows.columns().size(); i++) {
      if (rows.columns().get(i).label().equalsIgnoreCase(label)) {
        return i + 1;
      }
    }
    throw SqlState.NO_SUCH_COLUMN.exception("the result has no column " + label);
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new ColumnMetaData(rows.columns());
  }

  @Override
  public @Nullable Statement getStatement() throws SQLException {
    checkOpen();
    return statement;
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return row == null ? 0 : NomtStatement.narrow(rowNumber);
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    checkOpen();
    return rowNumber == 0 && hasNext();
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    checkOpen();
    return row != null && !hasNext();
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    checkOpen();
    return row == null && rowNumber > 0;
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  public void close() throws SQLException {
    if (!isClosed()) {
      closed = true;
      if (rows.holdsState()) {
        connection.run(client -> rows.close());
      }
      if (statement != null) {
        statement.closed(this);
      }
    }
  }
}
