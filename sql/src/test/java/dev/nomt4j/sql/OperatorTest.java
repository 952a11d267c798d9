package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each operator gives, and in which order. */
class OperatorTest {
  private static Db db;

  @BeforeAll
  static void create() {
    db =
        Db.inMemory()
            .run(
                """
        CREATE TABLE t (id INT PRIMARY KEY, g INT, k BIGINT, s TEXT COLLATE NOCASE, b TEXT);
        INSERT INTO t VALUES (1, 70, 3, 'b', 'B'), (2, -5, 3, 'A', 'b'), (3, NULL, 1, 'a', 'B'), (4, 70, NULL, 'C', 'x');
        CREATE TABLE one (x INT); INSERT INTO one VALUES (9), (NULL), (3), (9), (-5)""");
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
      SELECT g, k, COUNT(*) FROM t GROUP BY g, k; null|1|1 -5|3|1 70|null|1 70|3|1
      SELECT g, GROUPING(g), COUNT(*) FROM t GROUP BY ROLLUP (g); null|0|1 -5|0|1 70|0|2 null|1|4
      SELECT g, COUNT(*), SUM(k) FROM t WHERE id > 9 GROUP BY GROUPING SETS (g, (), ()); null|0|null null|0|null
      SELECT COUNT(DISTINCT k), COUNT(DISTINCT g) FROM t WHERE id > 9 GROUP BY CUBE (b, id); 0|0
      SELECT x.r.EXPR$1 FROM (SELECT DISTINCT (k, b) r FROM t) x; x B B b
      SELECT COUNT(DISTINCT (g, g)) FROM t WHERE g IS NOT NULL; 2
      SELECT COUNT(*) FROM (SELECT (g, g) FROM t UNION SELECT (x, x) FROM one) u; 5
      SELECT ARRAY[k, g] FROM t WHERE id < 3 EXCEPT SELECT ARRAY[3, 70]; "[3, -5]"
      SELECT GROUP_CONCAT(DISTINCT g), GROUP_CONCAT(g) FROM t; -5,70|70,-5,70
      SELECT x FROM one UNION SELECT k FROM t UNION SELECT 3.0; null -5.0 1.0 3.0 9.0
      SELECT x FROM one UNION ALL SELECT k FROM t WHERE id = 3; 9 null 3 9 -5 1
      SELECT x FROM one EXCEPT ALL SELECT k FROM t; -5 9 9
      SELECT k FROM t INTERSECT ALL SELECT x FROM one; null 3
      SELECT s FROM t INTERSECT SELECT b FROM t; B
      SELECT b FROM t INTERSECT ALL SELECT s FROM t; B
      SELECT b FROM t EXCEPT ALL SELECT s FROM t; B B x
      SELECT id FROM t ORDER BY k DESC LIMIT 2 OFFSET 1; 2 3
      SELECT id, COUNT(*) OVER (PARTITION BY g) FROM t; 3|1 2|1 1|2 4|2
      SELECT id, x FROM t FULL JOIN one ON k = x; 1|3 2|3 3|null 4|null null|9 null|null null|9 null|-5
      SELECT id, x FROM t RIGHT JOIN one ON g < x; 2|9 2|3 2|9 null|null null|-5
      SELECT id, x FROM t FULL JOIN one ON k = x AND g > 0 AND 1 = 1 WHERE x = 3 OR id = 2; 1|3 2|null
      SELECT * FROM (SELECT 1) a FULL JOIN (SELECT 2) b ON FALSE; 1|null null|2
      SELECT * FROM (SELECT NULL n) a FULL JOIN (SELECT 2 m) b ON n = m; null|null null|2
      SELECT a.x, b.x FROM (SELECT x, 0 k FROM one) a LEFT ASOF JOIN (SELECT x, 0 k FROM one) b MATCH_CONDITION a.x > b.x ON a.k = b.k; 9|3 null|null 3|-5 9|3 -5|null
      SELECT * FROM UNNEST(ARRAY[7], ARRAY['a', 'b']) WITH ORDINALITY; 7|a|1 null|b|2
      SELECT x, EXTRACT(MINUTE FROM window_start) FROM TABLE(HOP((SELECT 1 x, TIMESTAMP '1960-01-01 00:05:30' t), DESCRIPTOR(t), INTERVAL '1' MINUTE, INTERVAL '2' MINUTE)); 1|5 1|4
      SELECT id, EXTRACT(SECOND FROM window_end) FROM TABLE(SESSION((SELECT id, g, TIMESTAMP '2020-01-01 00:00:00' + id * INTERVAL '1' SECOND t FROM t), DESCRIPTOR(t), DESCRIPTOR(g), INTERVAL '4' SECOND)); 3|7 2|6 1|8 4|8
      WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 2) SELECT * FROM c a, c b ORDER BY 1, 2; 1|1 1|2 2|1 2|2
      WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT (SELECT SUM(n) FROM c WHERE n < a.n) FROM c a; null 1 3
      WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c) SELECT n FROM c LIMIT 3; 1 2 3
      WITH RECURSIVE c (n) AS (SELECT 1 UNION SELECT k FROM c JOIN t ON id = n) SELECT n FROM c; 1 3
      WITH RECURSIVE c (n) AS (SELECT s FROM t WHERE id = 1 UNION SELECT UPPER(n) FROM c) SELECT n FROM c; b
      SELECT VAR_POP(x), COVAR_POP(x, -x) FROM (VALUES (9007199254740993), (9007199254740997)) v (x); 4.0|-4.0
      SELECT VAR_SAMP(x), STDDEV(x) FROM (VALUES (1e15), (1e15 + 2), (1e15 + 4)) v (x); 4.0|2.0
      SELECT VAR_POP(1e200 + 0 * id) FROM t; 0.0
      SELECT COUNT(v) FROM (SELECT VAR_SAMP(id) v FROM t GROUP BY id) x; 0
      SELECT SUM(x) FROM (VALUES (9223372036854775807), (5), (-6)) v (x); 9223372036854775806
      """)
  void givesItsRowsInTheDocumentedOrder(String query, String rows) {
    assertThat(String.join(" ", db.rows(query))).isEqualTo(rows);
  }

  /** The last digits are those of release 0.1.0, which stored roots hold. */
  @Test
  void doublesAreRoundedAsTheyAlwaysWere() {
    db.expect(
        """
        SELECT SUM(0.1e0 * id), AVG(id * 3002399751580331), VARIANCE(g), STDDEV_POP(id * 0.3),
          COVAR_SAMP(g, id * 0.7), COVAR_POP(g / 3.0, id * 0.7), REGR_SYY(g * 1.1e0, id) FROM t""",
        "1.0|7505999378950827.0|1875.0|0.3354101966249685|8.75|1.9444444444444429|4537.5");
    db.expect(
        "SELECT SUM(0.1e0 * id) OVER w, VAR_POP(0.3e0 * id) OVER w, AVG(id / 7.0) OVER w FROM t WINDOW w AS (ORDER BY id ROWS 2 PRECEDING) LIMIT 1 OFFSET 3",
        "0.9|0.05999999999999991|0.4285714285714285");
  }

  @Test
  void aQueryAnswersAsAWriteDoesWhateverTheSizesOfTables() throws SQLException {
    try (Db large = Db.inMemory()) {
      large.run(
          """
          CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, v DOUBLE);
          INSERT INTO t WITH RECURSIVE c (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM c WHERE n < 1499)
            SELECT n, n / 300, n % 300, 1e0 / (n + 1) FROM c;
          CREATE TABLE few (x INT); INSERT INTO few VALUES (1400), (2), (700);
          CREATE TABLE o (x TEXT)""");
      for (String query :
          List.of(
              "SELECT SUM(v) FROM t",
              "SELECT SUM(v) FROM (SELECT a, b, MAX(v) v FROM t GROUP BY a, b) x",
              "SELECT GROUP_CONCAT(id) FROM (SELECT id FROM t LIMIT 5) x",
              "SELECT GROUP_CONCAT(id) FROM (SELECT id FROM t ORDER BY a DESC LIMIT 5) x",
              "SELECT GROUP_CONCAT(id) FROM few JOIN t ON b = x % 300",
              "SELECT SUM(id * n) FROM (SELECT id, ROW_NUMBER() OVER (ORDER BY b) n FROM t) x")) {
        large.run("DELETE FROM o; INSERT INTO o " + query);
        assertThat(large.one(query)).as(query).isEqualTo(large.one("SELECT x FROM o"));
      }
      large
          .expect("SELECT id FROM t ORDER BY a DESC LIMIT 2 OFFSET 299", "1499", "900")
          .expect(
              "SELECT MIN(id) FROM t GROUP BY a, b ORDER BY COUNT(*) LIMIT 2 OFFSET 331",
              "331",
              "332");
    }
  }
}
