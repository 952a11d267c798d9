package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A node's private tables have no say in what enters the root. */
class PrivateTablesTest {
  private static final String PRIVATE =
      """
      CREATE TABLE p (id INT PRIMARY KEY) USING memory;
      CREATE TABLE gone (k INT) USING local;
      CREATE TABLE v ("pi" INT, "current_date" INT) USING local;
      CREATE VIEW local.w AS SELECT k FROM main.t""";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      true  | CREATE TABLE c (id INT REFERENCES p (id))
      true  | CREATE VIEW IF NOT EXISTS w AS SELECT 1 AS one
      true  | CREATE VIEW n AS SELECT PI * v AS x FROM t
      true  | INSERT INTO t SELECT 2, CAST(PI * v AS INT) FROM t
      true  | ALTER TABLE t ADD CHECK (v < PI + 1)
      true  | ALTER TABLE t RENAME COLUMN k TO j
      true  | DROP TABLE IF EXISTS main.p
      false | INSERT INTO t WITH unread AS (SELECT id FROM p) SELECT 2, 2
      false | DELETE FROM t WHERE k IN (SELECT k FROM broken)
      false | CREATE VIEW main.n AS WITH unread AS (SELECT id FROM p) SELECT 1 AS one
      """)
  void aStatementEndsAlikeWithAndWithoutThem(boolean succeeds, String sql) throws SQLException {
    Set<String> roots = new HashSet<>();
    for (String own : List.of("", PRIVATE)) {
      try (Db node = Db.inMemory()) {
        node.run(
                """
                CREATE TABLE t (k INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 1);
                CREATE TABLE gone (k INT); CREATE VIEW broken AS SELECT t.k FROM t, gone;
                DROP TABLE gone""")
            .run(own);
        Throwable refusal = catchThrowable(() -> node.execute(sql));
        assertThat(refusal == null).as("%s", refusal).isEqualTo(succeeds);
        roots.add(node.root());
      }
    }
    assertThat(roots).hasSize(1);
  }
}
