package dev.nomt4j.bench.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Statements whose time rests on their plan. Each is checked against what the other engine gave.
 */
final class PlanWorkload {
  private static final int LOOKUPS = 2000;
  private static final int REPEATS = 5;

  private final Connection connection;
  private final SqlEngine engine;
  private final Map<String, Timing> timings = new LinkedHashMap<>();

  /**
   * What a case took.
   *
   * @param check the sum of the first column of its results, or of its update counts
   */
  record Timing(double millis, long check) {}

  private interface Binder {
    void bind(PreparedStatement statement, SplittableRandom random) throws SQLException;
  }

  PlanWorkload(Connection connection, SqlEngine engine) {
    this.connection = connection;
    this.engine = engine;
  }

  Map<String, Timing> timings() {
    return timings;
  }

  /** Times the cases on a table with three indexes, of which one has only ten values. */
  void onItems(int rows) throws SQLException {
    run(
        "CREATE TABLE items (id "
            + engine.keyType()
            + " PRIMARY KEY, k INT NOT NULL, a INT, b INT, n INT)");
    for (String column : List.of("k, id", "a", "b")) {
      run("CREATE INDEX by_" + column.charAt(0) + " ON items (" + column + ")");
    }
    String fill =
        "INSERT INTO items "
            + counting(rows)
            + "SELECT i, i % 10, i % "
            + rows / 4
            + ", i / 4, 0 FROM numbers";
    run(fill);
    repeat(
        "page of 10",
        "SELECT id, n FROM items WHERE (k, id) > (?, ?) ORDER BY k, id LIMIT 10",
        LOOKUPS,
        (statement, random) -> {
          statement.setInt(1, random.nextInt(10));
          statement.setInt(2, random.nextInt(rows));
        });
    repeat(
        "OR of two indexes",
        "SELECT id, n FROM items WHERE a = ? OR b = ?",
        LOOKUPS,
        (statement, random) -> {
          statement.setInt(1, random.nextInt(rows / 4));
          statement.setInt(2, random.nextInt(rows / 4));
        });
    repeat("COUNT(*)", "SELECT COUNT(*) FROM items", LOOKUPS, (statement, random) -> {});
    afresh("UPDATE of all", null, "UPDATE items SET n = n + 1");
    run("DELETE FROM items");
    afresh("DELETE of all", fill, "DELETE FROM items");
  }

  /** SQLite follows a cascade 1,000 deep at most, so the chain is a little shorter. */
  void onChain() throws SQLException {
    if (engine == SqlEngine.SQLITE) {
      run("PRAGMA foreign_keys = ON");
    }
    run(
        "CREATE TABLE chain (id "
            + engine.keyType()
            + " PRIMARY KEY, previous BIGINT REFERENCES chain ON DELETE CASCADE)");
    afresh(
        "cascade of 900",
        "INSERT INTO chain " + counting(900) + "SELECT i, NULLIF(i - 1, 0) FROM numbers",
        "DELETE FROM chain WHERE id = 1");
  }

  /** Takes the script of the Chinook sample database, as published for SQLite. */
  void onChinook(String script) throws SQLException {
    connection.setAutoCommit(false);
    for (String statement : script.strip().split(";\\s*(\\R|$)", -1)) {
      if (!statement.isBlank()) {
        run(statement);
      }
    }
    connection.setAutoCommit(true);
    repeat(
        "Chinook join",
        "SELECT l.InvoiceLineId, t.Name, r.Name FROM InvoiceLine l JOIN Track t ON t.TrackId = l.TrackId JOIN Album a ON a.AlbumId = t.AlbumId JOIN Artist r ON r.ArtistId = a.ArtistId",
        100,
        (statement, random) -> {});
    repeat(
        "Chinook grouping",
        "SELECT COUNT(*), GenreId, MediaTypeId, SUM(Milliseconds) FROM Track GROUP BY GenreId, MediaTypeId",
        100,
        (statement, random) -> {});
  }

  private static String counting(int rows) {
    return "WITH RECURSIVE numbers (i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM numbers WHERE i < "
        + rows
        + ") ";
  }

  private long run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return statement.getUpdateCount();
    }
  }

  /**
   * Takes the mean of a query's runs, after as many to warm up. Either round ends after a second.
   */
  private void repeat(String name, String sql, int times, Binder binder) throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int round = 0; round < 2; round++) {
        SplittableRandom random = new SplittableRandom(round);
        long check = 0;
        int done = 0;
        long start = System.nanoTime();
        for (; done < times && (done < REPEATS || System.nanoTime() - start < 1e9); done++) {
          binder.bind(statement, random);
          try (ResultSet result = statement.executeQuery()) {
            while (result.next()) {
              long value = result.getLong(1);
              check += done < REPEATS ? value : 0;
            }
          }
        }
        timings.put(name, new Timing((double) (System.nanoTime() - start) / 1e6 / done, check));
      }
    }
  }

  /** Takes the median of a committed write's runs. */
  private void afresh(String name, @Nullable String before, String sql) throws SQLException {
    long[] nanos = new long[REPEATS];
    long check = 0;
    for (int i = 0; i < REPEATS; i++) {
      if (before != null) {
        run(before);
      }
      long start = System.nanoTime();
      check += run(sql);
      nanos[i] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    timings.put(name, new Timing((double) nanos[REPEATS / 2] / 1e6, check));
  }
}
