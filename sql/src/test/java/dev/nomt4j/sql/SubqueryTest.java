package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The places where Calcite by itself loses track of which field a query means. */
class SubqueryTest {
  private static final String TABLES =
      """
      CREATE TABLE narrow (k INT PRIMARY KEY); INSERT INTO narrow VALUES (1), (2);
      CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT, s TEXT);
      INSERT INTO t VALUES (1, 2, NULL, 'x'), (2, NULL, 1, 'y'), (3, 5, 2, NULL), (4, 1, 4, 'x')""";

  private final Db db = Db.inMemory().run(TABLES);

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "y.a, (SELECT MIN(b) FROM t WHERE y.a < t.a) FROM t x RIGHT JOIN t y ON x.b <= 1",
        "y.id, (SELECT COUNT(*) FROM t WHERE t.s = y.s) FROM t x LEFT JOIN t y ON x.a IS NOT NULL",
        "k, id FROM narrow JOIN t ON EXISTS (SELECT 1 FROM narrow m WHERE EXISTS (SELECT 1 FROM narrow n WHERE n.k = t.a))",
        "k, id FROM narrow JOIN t ON t.b IN (SELECT id FROM t i WHERE i.a > narrow.k)",
        "k, id FROM narrow JOIN t ON (SELECT MIN(a) FROM t i WHERE i.id > k) = (SELECT COUNT(*) FROM t i WHERE i.id = t.a)",
        "k, id FROM narrow LEFT JOIN t ON t.id = (SELECT MAX(id) FROM t i WHERE i.b = k)",
        "k, id FROM narrow LEFT JOIN t ON t.b IN (SELECT id FROM t i WHERE i.a > k)",
        "k, id FROM narrow LEFT JOIN t ON EXISTS (SELECT 1 FROM narrow m WHERE EXISTS (SELECT 1 FROM narrow n WHERE n.k = t.a))",
        "id, SUM(a) OVER (ORDER BY one) FROM (SELECT id, a, 1 AS one FROM t) c",
      })
  void agreesWithSqlite(String query) throws SQLException {
    try (Db sqlite = Db.open("jdbc:sqlite::memory:").run(TABLES)) {
      assertThat(db.rows("SELECT " + query))
          .isNotEmpty()
          .containsExactlyInAnyOrderElementsOf(sqlite.rows("SELECT " + query));
    }
  }
}
