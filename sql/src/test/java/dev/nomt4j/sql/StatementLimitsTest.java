package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whether a statement is too complex depends on the statement, and not on the thread that runs it.
 */
class StatementLimitsTest {
  /** The JVM raises this to the least that it allows. */
  private static final long TINY_STACK = 1;

  private final Db db =
      Db.inMemory().run("CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 0)");

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  private static String series(int count, String separator, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(separator));
  }

  private static String nested(int depth, String before, String core, String after) {
    return before.repeat(depth) + core + after.repeat(depth);
  }

  /** With the property {@code limits.full}, each is about as large as the limits allow. */
  static Stream<String> largeQueriesThatGiveOne() {
    int n = Boolean.getBoolean("limits.full") ? 1900 : 120;
    return Stream.of(
        "SELECT id FROM t WHERE " + "NOT ".repeat(10 * n) + "id = 1",
        "SELECT id" + " + v".repeat(5 * n) + " FROM t",
        "SELECT id FROM t WHERE " + series(2 * n, " OR ", i -> "v = id") + " OR v < id",
        "SELECT CASE " + series(n, " ", i -> "WHEN v > id THEN v") + " ELSE id END FROM t",
        "SELECT " + nested(63, "ABS(", "id", ")") + " FROM t",
        "SELECT " + nested(63, "(SELECT ", "t.id", ")") + " FROM t",
        "SELECT id FROM " + nested(63, "(SELECT DISTINCT id FROM ", "t", ") q"),
        series(n, " UNION ", i -> "SELECT id FROM t"),
        "SELECT id FROM t EXCEPT " + series(n, " EXCEPT ", i -> "SELECT v FROM t"),
        "SELECT MAX(x) FROM (VALUES " + series(n, ", ", i -> "(1)") + ") q (x)",
        "SELECT t.id FROM t "
            + series(
                Math.min(n / 8, 255), " ", i -> "LEFT JOIN t j" + i + " ON j" + i + ".id = t.id"),
        "SELECT t.id FROM t "
            + series(Math.min(n / 8, 255), " ", i -> "JOIN t j" + i + " ON j" + i + ".id = t.id"),
        "WITH c0 AS (SELECT id FROM t), "
            + series(n / 2, ", ", i -> "c" + (i + 1) + " AS (SELECT DISTINCT id FROM c" + i + ")")
            + " SELECT id FROM c"
            + n / 2,
        "SELECT id FROM t WHERE " + series(n / 2, " AND ", i -> "id IN (SELECT id FROM t)"),
        "SELECT JSON_LENGTH(JSON_QUERY(REPEAT('[', 990) || REPEAT(']', 990), '$'))");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("largeQueriesThatGiveOne")
  void whatIsWithinTheLimitsRunsOnTheSmallestStack(String query) throws Exception {
    FutureTask<List<String>> task = new FutureTask<>(() -> db.execute(query));
    new Thread(null, task, "small", TINY_STACK).start();
    assertThat(task.get()).containsExactly("1");
  }

  @Test
  void whatAFewTokensWouldRepeatWithoutEndIsRefused() {
    db.refuses("SELECT " + nested(60, "COALESCE(", "v", ", 1)") + " FROM t", "54001", "terms")
        .refuses(
            "SELECT " + nested(60, "CASE ", "v", " WHEN 1 THEN 1 WHEN 2 THEN 2 END") + " FROM t",
            "54001",
            "terms")
        .refuses("SELECT GREATEST(" + series(1000, ", ", i -> "v") + ") FROM t", "54001", "terms")
        .refuses("SELECT 1 FROM " + series(257, ", ", i -> "t j" + i), "54001", "256")
        .refuses(
            "WITH c0 AS (SELECT id FROM t), "
                + series(
                    40, ", ", i -> "c" + (i + 1) + " AS (TABLE c" + i + " UNION TABLE c" + i + ")")
                + " TABLE c40",
            "54001",
            "written out")
        .refuses("SELECT 'a' SIMILAR TO '((a{99}){99}){99}'", "54001", "steps");
  }

  @Test
  void anInterruptedCallerGetsItsAnswerAndStaysInterrupted() {
    Thread.currentThread().interrupt();
    try {
      db.expect("SELECT v + id FROM t", "1");
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /** Planning would not end if each level were written out. */
  @Test
  void aColumnThatDoublesAtEachLevelIsNotWrittenOut() throws SQLException {
    try (Db own =
        Db.inMemory().run("CREATE TABLE doubled (x BIGINT); INSERT INTO doubled VALUES (1)")) {
      own.expect(
          "SELECT x FROM "
              + "(SELECT x + x AS x FROM ".repeat(40)
              + "doubled"
              + ") z".repeat(40)
              + " WHERE x > 0",
          String.valueOf(1L << 40));
    }
  }
}
