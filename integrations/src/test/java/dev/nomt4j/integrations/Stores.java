package dev.nomt4j.integrations;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** What the tests ask of a store directly. */
final class Stores {
  private Stores() {}

  static String url(Path directory) {
    return "jdbc:nomt:" + directory + "?syncCommits=false";
  }

  /** Returns a query's rows, each with its values joined by a bar. */
  static List<String> rows(String url, String query) throws SQLException {
    List<String> rows = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        StringJoiner row = new StringJoiner("|");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(result.getString(i));
        }
        rows.add(row.toString());
      }
    }
    return rows;
  }

  static List<String> root(String url) throws SQLException {
    return rows(url, "SELECT NOMT_ROOT()");
  }

  static List<String> tables(String url) throws SQLException {
    return rows(
        url, "SELECT table_schema, table_name FROM information_schema.tables ORDER BY 1, 2");
  }
}
