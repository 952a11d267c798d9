package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits on a statement's work, memory and time. */
class WorkLimitTest {
  private static final String ENDLESS =
      "WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) ";
  private static final String SCHEMA =
      """
      CREATE TABLE t (id INT PRIMARY KEY, g INT, s TEXT); CREATE INDEX by_g ON t (g);
      INSERT INTO t VALUES (1, 1, 'a'), (2, 1, 'b'), (3, 2, 'c'), (4, 3, REPEAT('d', 640));
      CREATE TABLE u (id INT PRIMARY KEY, t INT REFERENCES t ON DELETE CASCADE);
      INSERT INTO u VALUES (1, 1), (2, 2)""";

  private static Nomt store;
  private static Db db;

  @BeforeAll
  static void create() {
    store = Db.store();
    db = Db.on(store).run(SCHEMA);
  }

  @AfterAll
  static void close() throws SQLException {
    db.close();
    store.close();
  }

  /** Runs a statement to its end, takes it back, and returns its units. */
  private static long work(Db on, String sql, long limit) throws SQLException {
    on.run("BEGIN");
    try (Statement statement = on.connection().createStatement()) {
      MeteredStatement meter = statement.unwrap(MeteredStatement.class);
      meter.setMaxWork(limit);
      if (statement.execute(sql)) {
        Db.read(statement.getResultSet());
      }
      return meter.getWork();
    } finally {
      on.run("ROLLBACK");
    }
  }

  /** These follow from docs/sql.md. A change to one can change which statements a chain accepts. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      SELECT 1; 0; ""
      SELECT g FROM t WHERE id = 1; 1 + 1; a lookup and its row
      SELECT g FROM t WHERE id = 9; 1; ""
      SELECT g FROM t WHERE id = NULL; 0; ""
      SELECT g FROM t WHERE id = 4; 1 + 11; 640 bytes
      SELECT id FROM t WHERE g IN (1, 2); 2 + 3; two ranges of an index
      SELECT id FROM t LIMIT 2; 1 + 2; ""
      SELECT id FROM u ORDER BY t DESC; 3 + 2; the scan, and the sort's input
      SELECT t, COUNT(*) FROM u GROUP BY ROLLUP (t); 3 + 4; two grouping sets
      SELECT id FROM u UNION SELECT t FROM u; 6 + 4; ""
      SELECT a.id FROM u a, u b; 6 + 4 + 4; the scans, the inputs and the pairs
      SELECT s FROM u LEFT JOIN t ON t.id = u.t WHERE u.id = 1; 4 + 2; two lookups, and the inputs
      SELECT RANK() OVER w, SUM(t) OVER w FROM u WINDOW w AS (ORDER BY t); 3 + 2 + 4; two functions
      WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 5) SELECT n FROM c; 5; ""
      SELECT (SELECT t FROM u WHERE id = 1); 1 + 2 + 1; a run, its lookup and its row
      SELECT REPEAT('x', 6400); 100; ""
      SELECT GROUP_CONCAT(s) FROM t WHERE id = 4; 12 + 11 + 10; the text is read, grouped and built
      INSERT INTO t VALUES (5, 5, 'e'); 8; a key and an index
      INSERT INTO u VALUES (5, 1); 8; a key and a foreign key
      INSERT INTO u VALUES (1, 1) ON CONFLICT DO NOTHING; 2; ""
      UPDATE t SET g = g + 1 WHERE id = 4; 12 + 8 + 10; ""
      DELETE FROM t WHERE id = 1; 2 + 8 + 3 + 8 + 2; the cascade and the check each scan u
      CREATE TABLE w (x INT); 4; ""
      CREATE INDEX by_t ON u (t); 4 + 3 + 8; ""
      DROP INDEX by_g; 4 + 4; ""
      DROP TABLE u; 4 + 2; ""
      """)
  void theScheduleIsFixed(String sql, String sum, String remark) throws SQLException {
    long units = Stream.of(sum.split(" \\+ ")).mapToLong(Long::parseLong).sum();
    assertThat(work(db, sql, Long.MAX_VALUE)).as(remark).isEqualTo(units);
    try (Db planned = Db.on(store, "direct=false", "spillBytes=1")) {
      assertThat(work(planned, sql, units)).as("planned").isEqualTo(units);
    }
    if (units > 0) {
      Db.assertState("54000", () -> work(db, sql, units - 1));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      TINYINT; 1; 1 | 1.0 | 1.5 | 300 | 5000000000 | NULL
      DECIMAL(4); 1; 1 | 1.00 | 70000 | 5000000000
      DECIMAL(30, 2); 1.5; 1.5 | 1.505 | 2
      TEXT COLLATE NOCASE; 'a'; 'A' | 'b' | NULL
      """)
  void aLookupCostsTheSameDirectAndPlanned(String type, String key, String probes)
      throws SQLException {
    try (Nomt own = Db.store();
        Db direct = Db.on(own);
        Db planned = Db.on(own, "direct=false")) {
      direct
          .run("CREATE TABLE k (a %s, b INT, v INT, PRIMARY KEY (a, b))".formatted(type))
          .run("INSERT INTO k VALUES (%s, 1, 1), (%s, 2, 2)".formatted(key, key));
      for (String probe : probes.split("\\|")) {
        String sql = "UPDATE k SET v = v + 1 WHERE b = 1 AND a = " + probe;
        assertThat(work(planned, sql, Long.MAX_VALUE))
            .as(sql)
            .isEqualTo(work(direct, sql, Long.MAX_VALUE));
      }
    }
  }

  @Test
  void aStatementPastItsLimitUndoesOnlyItself() throws SQLException {
    try (Db limited = Db.on(store, "maxWork=50");
        Statement statement = limited.connection().createStatement()) {
      limited.run("BEGIN; DELETE FROM u WHERE id = 1");
      assertThatThrownBy(() -> statement.execute("UPDATE t SET g = 0"))
          .hasMessageContaining("maxWork=50");
      assertThat(statement.unwrap(MeteredStatement.class).getWork()).isEqualTo(50);
      limited.expect("SELECT SUM(g) FROM t", "7").expect("SELECT id FROM u", "2").run("ROLLBACK");
    }
  }

  @Test
  void aBatchReportsItsTotal() throws SQLException {
    db.run("BEGIN");
    try (Statement plain = db.connection().createStatement();
        PreparedStatement prepared =
            db.connection().prepareStatement("DELETE FROM u WHERE id = ?")) {
      for (int id = 7; id < 10; id++) {
        plain.addBatch("INSERT INTO u VALUES (" + id + ", 1)");
        prepared.setInt(1, id);
        prepared.addBatch();
      }
      plain.executeBatch();
      prepared.executeBatch();
      assertThat(plain.unwrap(MeteredStatement.class).getWork()).isEqualTo(3 * 8);
      assertThat(prepared.unwrap(MeteredStatement.class).getWork()).isEqualTo(3 * 10);
    } finally {
      db.run("ROLLBACK");
    }
  }

  @Test
  void unitsDoNotDependOnCachedPlansOrOnIndexesBeingThere() throws SQLException {
    String join = "SELECT a.id FROM a JOIN b ON a.id = b.id WHERE b.x > 0";
    String rows =
        "WITH RECURSIVE c (n) AS (SELECT %d UNION ALL SELECT n + 1 FROM c WHERE n < %d) SELECT n, MOD(n, 9) FROM c";
    try (Nomt warmStore = Db.store();
        Nomt coldStore = Db.store();
        Db warm = Db.on(warmStore);
        Db cold = Db.on(coldStore)) {
      for (Db node : List.of(warm, cold)) {
        node.run(
                "CREATE TABLE a (id INT PRIMARY KEY, x INT); CREATE TABLE b (id INT PRIMARY KEY, x INT)")
            .run(
                "INSERT INTO a "
                    + rows.formatted(1, 90)
                    + "; INSERT INTO b "
                    + rows.formatted(1, 90));
        if (node == warm) {
          node.rows(join);
        }
        node.run("INSERT INTO b " + rows.formatted(91, 390));
      }
      long units = work(cold, join, Long.MAX_VALUE);
      assertThat(work(warm, join, Long.MAX_VALUE)).isEqualTo(units);
      String root = cold.root();
      try (Session session = coldStore.beginSession();
          Snapshot before = coldStore.snapshot()) {
        before
            .aux()
            .scan(KeyRange.all())
            .forEachRemaining(entry -> session.aux().delete(entry.key()));
        session.commit();
      }
      try (Snapshot snapshot = coldStore.snapshot();
          Db stale = new Db(SqlDatabase.on(coldStore).connect(snapshot))) {
        assertThat(stale.root()).isEqualTo(root);
        assertThat(work(stale, join, Long.MAX_VALUE)).as("without indexes").isEqualTo(units);
      }
      assertThat(work(cold, join, Long.MAX_VALUE)).as("rebuilt").isEqualTo(units);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT n FROM c ORDER BY n",
        "SELECT n FROM c GROUP BY n",
        "SELECT COUNT(DISTINCT n) FROM c",
        "SELECT GROUP_CONCAT(n) FROM c",
        "SELECT ARRAY_AGG(n) FROM c",
        "SELECT RANK() OVER (ORDER BY n) FROM c",
        "SELECT n FROM c EXCEPT SELECT 1",
        "SELECT * FROM u FULL JOIN c ON id = n",
        "SELECT ARRAY(SELECT n FROM c)",
        "SELECT 0 NOT IN (SELECT n FROM c)",
        "SELECT REPEAT('x', 1000000)",
        ", d (n) AS (SELECT 1 UNION ALL SELECT n FROM d, u) SELECT COUNT(*) FROM d",
        ", d (n) AS (SELECT 1 UNION SELECT n + 1 FROM d) SELECT COUNT(*) FROM d"
      })
  void whateverHoldsRowsStopsAtTheLimitOnMemory(String query) throws SQLException {
    try (Db limited = Db.on(store, "maxMemory=100000", "maxWork=200000")) {
      limited.refuses(ENDLESS + query, "54000", "maxMemory=100000");
    }
  }

  @Test
  void aWriteStopsAtTheLimitOnMemory() throws SQLException {
    try (Db limited = Db.on(store, "maxMemory=1000")) {
      limited
          .refuses("INSERT INTO u " + ENDLESS + "SELECT n, 1 FROM c", "54000", "maxMemory")
          .refuses("UPDATE t SET g = 0", "54000", "maxMemory")
          .expect("SELECT SUM(g) FROM t", "7");
    }
  }

  @Test
  void memoryIsGivenBackAsRowsGoBy() throws SQLException {
    String counted =
        "WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3000) ";
    try (Db limited = Db.on(store, "maxMemory=100000")) {
      limited
          .expect(counted + "SELECT n FROM c ORDER BY n DESC LIMIT 1", "3000")
          .expect(counted + "SELECT MAX(LENGTH(REPEAT('x', n))) FROM c", "3000")
          .expect(
              counted + "SELECT MIN((SELECT COUNT(DISTINCT a.t + n) FROM u a, u b)) FROM c", "2");
    }
  }

  @Test
  void withoutALimitOfItsOwnAStatementStopsAtItsShareOfTheHeap() {
    // The rows share one value, so they are reckoned to fill any heap long before they would.
    db.refuses(
            ENDLESS + "SELECT n, REPEAT('x', 1000000) FROM c ORDER BY n",
            "54000",
            "half of the heap")
        .expect("SELECT COUNT(*) FROM (SELECT g, REPEAT('x', 1000000) FROM t ORDER BY g) x", "4");
  }

  /**
   * The collation cancels as the last row goes in, when all that is left is the operator's work.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SELECT n FROM r ORDER BY n DESC",
        "SELECT n FROM r GROUP BY n",
        "SELECT GROUP_CONCAT(n ORDER BY n DESC) FROM r",
        "SELECT SUM(n) OVER (ORDER BY n ROWS 9 PRECEDING) FROM r",
        "SELECT id FROM u UNION SELECT n FROM r",
        "SELECT * FROM u FULL JOIN r ON id < n"
      })
  void aCancellationReachesEveryOperator(String query) throws SQLException {
    try (Db own = Db.inMemory().run("CREATE TABLE u (id INT)");
        Statement statement = own.connection().createStatement()) {
      own.database()
          .registerCollation(
              "CANCELLING",
              text ->
                  Db.unchecked(
                      () -> {
                        if (text.equals("50")) {
                          statement.cancel();
                        }
                        return text;
                      }));
      String rows =
          """
          WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 50),
            r AS (SELECT n FROM c WHERE CAST(n AS TEXT) COLLATE CANCELLING < '50')
          """;
      Db.assertState("57014", () -> Db.read(statement.executeQuery(rows + query)));
    }
  }

  @Test
  void aCancellationStopsRowsThatAreAlreadySorted() throws SQLException {
    try (Statement statement = db.connection().createStatement();
        ResultSet rows = statement.executeQuery("SELECT * FROM t ORDER BY s")) {
      statement.cancel();
      Db.assertState("57014", () -> Db.read(rows));
    }
  }

  @Test
  void aJsonPathThatCannotBeMeteredIsRefused() throws SQLException {
    try (Db limited = Db.open("jdbc:nomt:mem:?maxWork=100000")) {
      limited
          .refuses(
              "SELECT JSON_EXISTS(REPEAT('[', 200) || REPEAT(']', 200), '$..*..*..*')",
              "54000",
              "maxWork")
          .refuses("SELECT JSON_EXISTS('[\"a\"]', '$[?(@ =~ /(.*a){20}b/)]')", "0A000", "maxWork");
    }
  }
}
