package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The plans that read a small part of a table, judged by their work and by their rows. */
class NarrowReadsTest {
  private static final int ROWS = 2000;
  private static final String FILL =
      "INSERT INTO # WITH RECURSIVE n (i) AS (VALUES 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
          + ROWS
          + ") SELECT i, i % 2, NULLIF(i % 499, 0), i % 503 FROM n";

  private static Db db;

  @BeforeAll
  static void fill() {
    db = Db.inMemory();
    for (String table : List.of("t", "plain")) {
      db.run("CREATE TABLE " + table + " (id INT PRIMARY KEY, k INT NOT NULL, a INT, b INT)")
          .run(FILL.replace("#", table));
    }
    db.run(
        "CREATE INDEX by_k ON t (k); CREATE INDEX by_a ON t (a DESC, k); CREATE INDEX by_b ON t (b)");
  }

  @AfterAll
  static void close() throws SQLException {
    db.close();
  }

  private static long work(Db on, String sql) throws SQLException {
    try (Statement statement = on.connection().createStatement()) {
      if (statement.execute(sql)) {
        Db.read(statement.getResultSet());
      }
      return statement.unwrap(MeteredStatement.class).getWork();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      SELECT * FROM # WHERE (k, id) > (0, 1500) ORDER BY k, id LIMIT 10;                     40
      SELECT * FROM # WHERE (k, id) >= (0, 1998) ORDER BY k, id LIMIT 10;                    40
      SELECT * FROM # WHERE (k, id) < (1, 501) ORDER BY k DESC, id DESC LIMIT 10;            40
      SELECT * FROM # WHERE k > 1 OR (k = 1 AND id > 1500) ORDER BY k, id LIMIT 10;          40
      SELECT * FROM # WHERE (k, id) > (0, 100) AND (k, id) < (0, 120) ORDER BY k, id;        40
      SELECT * FROM # WHERE a = 7 OR b = 7 ORDER BY id DESC;                                 40
      SELECT GROUP_CONCAT(id) FROM # WHERE a IS NULL OR (b = 9 AND a > 9) OR id = 3;         40
      SELECT COUNT(*) FROM #;                                                                1
      SELECT * FROM # WHERE a = NULL;                                                        0
      SELECT * FROM # WHERE a <> NULL OR k IS NULL;                                          0
      SELECT * FROM # WHERE id + 1 > NULL;                                                   0
      """)
  void aQueryReadsLittle(String query, long most) throws SQLException {
    assertThat(db.rows(query.replace("#", "t")))
        .isEqualTo(db.rows(query.replace("#", "(SELECT * FROM plain LIMIT " + ROWS + ") p")));
    assertThat(work(db, query.replace("#", "t"))).isLessThanOrEqualTo(most);
  }

  @Test
  void randomRowComparisonsAgreeWithAScan() {
    Dice dice = new Dice(19);
    Supplier<String> comparison =
        () ->
            dice.pick("(k, id)|(a, k)|(b, id)|(a, id)")
                + dice.pick(" > | >= | < | <= | = ")
                + "("
                + dice.pick("0|1|1.5|7|NULL")
                + ", "
                + dice.pick("0|1|506|1005|NULL")
                + ")";
    for (int i = 0; i < 100; i++) {
      String query =
          "SELECT COUNT(*), SUM(id) FROM # WHERE "
              + comparison.get()
              + dice.maybe(2, () -> dice.pick(" AND | OR ") + comparison.get());
      assertThat(db.rows(query.replace("#", "t")))
          .as(query)
          .isEqualTo(db.rows(query.replace("#", "plain")));
    }
  }

  @Test
  void aCountSeesTheTransactionsOwnRows() {
    db.run("BEGIN; DELETE FROM t WHERE a = 7 OR b = 7; INSERT INTO t VALUES (0, 0, 0, 0)")
        .expect("SELECT COUNT(*), COUNT(*) + 1 FROM t", "1994|1995")
        .run("ROLLBACK");
  }

  @Test
  void aCascadeDownAChainWithoutAnIndexIsLinear() throws SQLException {
    try (Db chain = Db.inMemory()) {
      chain.run(
          "CREATE TABLE link (id INT PRIMARY KEY, previous INT REFERENCES link ON DELETE CASCADE, friend INT REFERENCES link ON DELETE SET NULL)");
      chain.run(
          "INSERT INTO link WITH RECURSIVE n (i) AS (VALUES 1 UNION ALL SELECT i + 1 FROM n WHERE i < "
              + ROWS
              + ") SELECT i, NULLIF(i - 1, 0), "
              + ROWS
              + " + 1 - i FROM n");

      assertThat(work(chain, "DELETE FROM link WHERE id = 3")).isLessThan(40L * ROWS);
      chain.expect("SELECT * FROM link", "1|null|null", "2|1|null");
    }
  }
}
