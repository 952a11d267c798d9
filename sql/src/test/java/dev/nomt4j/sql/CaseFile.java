package dev.nomt4j.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/**
 * A file of statements, one to a line. After {@code -- =>} stand the right rows, or "error" and an
 * SQLSTATE. A statement without that must succeed.
 */
record CaseFile(List<Case> cases) {
  record Case(String sql, String expected) {}

  static CaseFile read(String name) {
    try (InputStream in = CaseFile.class.getResourceAsStream("/cases/" + name + ".sql")) {
      return new CaseFile(
          new String(in.readAllBytes(), UTF_8)
              .lines()
              .filter(line -> !line.isBlank() && !line.startsWith("--"))
              .map(line -> line.split(" -- => ?", -1))
              .map(parts -> new Case(parts[0], parts.length > 1 ? parts[1] : "done"))
              .toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the cases that go wrong on a new database. */
  List<String> faults() throws SQLException {
    List<String> faults = new ArrayList<>();
    try (Db db = Db.inMemory()) {
      for (Case next : cases) {
        String actual = outcome(db, next.sql);
        if (!actual.equals(next.expected)) {
          faults.add(next.sql + " gave " + actual + ", not " + next.expected);
        }
      }
    }
    return faults;
  }

  private static String outcome(Db db, String sql) {
    try (Statement statement = db.connection().createStatement()) {
      return statement.execute(sql) ? String.join(", ", Db.read(statement.getResultSet())) : "done";
    } catch (SQLException e) {
      boolean leaks = e.getMessage().matches("(?s).*(java\\.|org\\.apache|Exception|\\u001f).*");
      return "error " + e.getSQLState() + (leaks ? " with Java's text: " + e.getMessage() : "");
    }
  }
}
