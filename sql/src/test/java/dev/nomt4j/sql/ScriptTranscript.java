package dev.nomt4j.sql;

import static java.util.stream.Collectors.joining;

import dev.nomt4j.Nomt;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.StringJoiner;

/**
 * Runs a script, and writes down each statement's first line, its outcome (rows, a count or an
 * SQLSTATE) and the root of the store's head after it. A statement ends with a line that ends in a
 * semicolon.
 */
final class ScriptTranscript {
  private ScriptTranscript() {}

  static String of(Path script, Nomt store, SqlDatabase database) throws IOException, SQLException {
    String statements =
        Files.readAllLines(script).stream()
            .filter(line -> !line.isBlank() && !line.startsWith("--"))
            .collect(joining("\n", "", "\n"));
    StringBuilder transcript = new StringBuilder();
    try (Connection connection = database.connect();
        Statement statement = connection.createStatement()) {
      for (String sql : statements.split(";\n")) {
        transcript.append(sql.replaceFirst("(?s)\n.*", " ...")).append('\n');
        transcript.append(outcome(statement, sql));
        transcript.append("  root ").append(store.head().root()).append('\n');
      }
    }
    return transcript.toString();
  }

  private static String outcome(Statement statement, String sql) {
    try {
      return statement.execute(sql)
          ? rows(statement.getResultSet())
          : "  count " + statement.getUpdateCount() + "\n";
    } catch (SQLException e) {
      return "  refused " + e.getSQLState() + "\n";
    }
  }

  private static String rows(ResultSet rows) throws SQLException {
    StringBuilder text = new StringBuilder();
    while (rows.next()) {
      StringJoiner row = new StringJoiner("|", "  |", "|\n");
      for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
        row.add(rows.getString(column));
      }
      text.append(row);
    }
    return text.toString();
  }
}
