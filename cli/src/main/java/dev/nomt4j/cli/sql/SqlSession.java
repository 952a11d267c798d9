package dev.nomt4j.cli.sql;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.FormatOptions;
import dev.nomt4j.cli.output.ColumnHeading;
import dev.nomt4j.cli.output.RowWriter;
import dev.nomt4j.sql.SqlDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A connection whose results are printed. */
final class SqlSession implements AutoCloseable {
  private static final String ACTIVE_TRANSACTION = "25001";

  private final Console console;
  private final FormatOptions format;
  private final Nomt db;
  private final @Nullable Snapshot past;
  private final SqlDatabase database;
  private final Connection connection;
  private final Statement statement;

  SqlSession(Console console, FormatOptions format, Nomt db, @Nullable Snapshot past)
      throws SQLException {
    this.console = console;
    this.format = format;
    this.db = db;
    this.past = past;
    this.database = SqlDatabase.on(db);
    this.connection = past == null ? database.connect() : database.connect(past);
    this.statement = connection.createStatement();
  }

  Connection connection() {
    return connection;
  }

  /** Runs one statement, and prints any rows. */
  void execute(String sql) throws SQLException {
    if (statement.execute(sql)) {
      try (ResultSet rows = statement.getResultSet()) {
        print(rows);
      }
    }
  }

  private void print(ResultSet rows) throws SQLException {
    ResultSetMetaData columns = rows.getMetaData();
    List<ColumnHeading> headings = new ArrayList<>();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      headings.add(ColumnHeading.of(columns.getColumnLabel(i), columns.getColumnType(i)));
    }
    // A query that fails at its first row prints no header.
    boolean more = rows.next();
    RowWriter writer = format.writer(console, headings);
    for (; more; more = rows.next()) {
      List<@Nullable String> values = new ArrayList<>(headings.size());
      for (int i = 1; i <= headings.size(); i++) {
        values.add(rows.getString(i));
      }
      writer.row(values);
    }
    writer.finish();
    console.flush();
  }

  /** Stops the statement that is running, from any thread. */
  void cancel() {
    try {
      statement.cancel();
    } catch (SQLException e) {
      console.message(String.valueOf(e.getMessage()));
    }
  }

  /** Returns the names of the tables and views. */
  List<String> tables() throws SQLException {
    List<String> names = new ArrayList<>();
    try (ResultSet tables = connection.getMetaData().getTables(null, null, "%", null)) {
      while (tables.next()) {
        String schema = tables.getString("TABLE_SCHEM");
        names.add((schema.equals("main") ? "" : schema + ".") + tables.getString("TABLE_NAME"));
      }
    }
    return names;
  }

  List<String> schema() throws SQLException {
    return database.schema();
  }

  Head head() {
    return past == null ? db.head() : past.head();
  }

  FormatOptions format() {
    return format;
  }

  /** JDBC has no way to ask, but to begin another. */
  private boolean inTransaction() {
    try {
      statement.execute("BEGIN");
      return false;
    } catch (SQLException e) {
      return ACTIVE_TRANSACTION.equals(e.getSQLState());
    }
  }

  @Override
  public void close() throws SQLException {
    try (connection) {
      if (inTransaction()) {
        console.message("the open transaction is rolled back");
      }
    }
  }
}
