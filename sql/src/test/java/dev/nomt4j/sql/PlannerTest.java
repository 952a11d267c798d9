package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each query must read as few rows as its key or index allows, and find the right ones. */
class PlannerTest {
  private static Db db;

  @BeforeAll
  static void load() {
    db =
        Db.inMemory()
            .run(
                """
        CREATE TABLE t (id BIGINT PRIMARY KEY, a INT, b INT, name TEXT, price DECIMAL(6, 2));
        CREATE INDEX ab ON t (a, b DESC);
        CREATE INDEX by_name ON t (name COLLATE NOCASE);
        CREATE INDEX by_price ON t (price);
        INSERT INTO t WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 1999) SELECT i, i / 10, i % 10, 'N' || i, i * 0.25 FROM n;
        CREATE TABLE few (id INT PRIMARY KEY, t INT);
        INSERT INTO few VALUES (1, 7), (2, 5000), (3, NULL)""");
  }

  @AfterAll
  static void close() throws SQLException {
    db.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      textBlock =
          """
      id FROM t WHERE id = 5; DirectLookup; 5
      id + 0 FROM t WHERE 5 = id; KeyLookup; 5
      id FROM t WHERE id IN (9, 3, 9, NULL) ORDER BY id DESC; KeyLookup; 9 3
      id FROM t WHERE id > 1997.5; KeyScan; 1998 1999
      id FROM t WHERE id < 1 OR id BETWEEN 7 AND 8 ORDER BY id; KeyScan; 0 7 8
      id FROM t ORDER BY id DESC LIMIT 2; order=[backward]; 1999 1998
      id FROM t WHERE a = 3 AND b > 7 ORDER BY b; index=[ab], equal=[1], range=[true], order=[backward]; 38 39
      id FROM t WHERE a IN (1, 2) AND b IN (3, 4) ORDER BY a, b DESC; equal=[2], range=[false], order=[forward]; 14 13 24 23
      id FROM t WHERE name COLLATE NOCASE = 'n12'; index=[by_name]; 12
      id FROM t WHERE price > 0.249 AND price <= 0.5 ORDER BY price; index=[by_price]; 1 2
      id FROM t WHERE a = NULL OR a > NULL; ""; ""
      MAX(price) FROM t; index=[by_price]; 499.75
      t.name FROM t JOIN few ON t.id = few.t; KeyLookup(table=[main.t]; N7
      t.name FROM few LEFT JOIN t ON t.id = few.t WHERE few.id < 3 ORDER BY 1; KeyLookup(table=[main.t]; null N7
      (SELECT COUNT(*) FROM t WHERE a = few.t) FROM few ORDER BY id; index=[ab]; 10 0 0
      SUM(id) FROM t WHERE id IN (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 17); KeyLookup; 153
      """)
  void usesTheKeyOrIndex(String query, String access, String rows) {
    String plan = db.one("EXPLAIN SELECT " + query);
    assertThat(plan).contains(access).doesNotContain("FullScan(table=[main.t]");
    if (plan.matches("(?s).*(forward|backward).*") && !query.contains("few")) {
      assertThat(plan).doesNotContain("sort0");
    }
    assertThat(String.join(" ", db.rows("SELECT " + query))).isEqualTo(rows);
  }

  @Test
  void anIndexOfAnotherCollationIsNotUsed() {
    assertThat(db.one("EXPLAIN SELECT id FROM t WHERE name = 'n12'")).contains("FullScan");
    db.expect("SELECT id FROM t WHERE name = 'n12'");
  }

  @Test
  void aBoundNullMatchesNothing() {
    db.run("BEGIN; INSERT INTO t (id) VALUES (-1)");
    for (String condition : List.of("id = ?", "a = ?", "a > ?", "a < ?")) {
      assertThat(db.rows("SELECT id FROM t WHERE " + condition, (Object) null)).isEmpty();
    }
    db.expect("SELECT id FROM t WHERE a IS NULL", "-1").run("ROLLBACK");
  }

  @Test
  void aConditionThatIsPushedBelowAnOuterJoinMayLoseItsNulls() {
    db.expect(
        "SELECT b.id FROM few a LEFT JOIN few b ON a.t = b.t AND 1 NOT IN (b.id) WHERE a.id = 2",
        "2");
  }

  @Test
  void resultsStream() throws SQLException {
    try (Statement statement = db.connection().createStatement();
        ResultSet rows = statement.executeQuery("SELECT 1 / (1999 - id) FROM t ORDER BY id")) {
      assertThat(rows.next() && rows.next()).isTrue();
      Db.assertState("22012", () -> Db.read(rows));
    }
  }

  @Test
  void queriesThatShareCodeKeepTheirOwnTablesAndValues() {
    db.expect("SELECT id FROM few WHERE id + 1 > 3 * 1", "3")
        .expect("SELECT t FROM few WHERE t - 1 > 3 * 9", "5000")
        .expect("SELECT id FROM few WHERE id * 2 > 9 / 2", "3")
        .expect("SELECT id FROM few WHERE id > 3 AND t > 1 / 0")
        .refuses("SELECT id FROM few WHERE id > 2 AND id + 0 > 1 / 0", "22012");
  }

  @Test
  void aLongConjunctionIsNotOneGeneratedMethod() {
    db.expect(
        "SELECT id FROM few WHERE t > 7"
            + IntStream.range(0, 200)
                .mapToObj(n -> " AND (t < %d OR t > %d OR id = t OR id > t)".formatted(n, n))
                .collect(Collectors.joining()),
        "2");
  }
}
