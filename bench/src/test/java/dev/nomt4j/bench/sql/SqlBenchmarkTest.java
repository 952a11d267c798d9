package dev.nomt4j.bench.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.Statement;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SqlBenchmarkTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void everyEngineCommitsTheSameRowsUnderTheSameConstraints(SqlEngine engine) throws Exception {
    try (Connection connection = DriverManager.getConnection(engine.url(directory))) {
      SqlWorkload workload = new SqlWorkload(connection, engine);
      workload.load(700, SqlWorkload.BATCH_ROWS);
      workload.insertAsText(100, 3);
      workload.lookUp(50, 1);
    }
    try (Connection connection = DriverManager.getConnection(engine.url(directory));
        Statement statement = connection.createStatement()) {
      ResultSet totals = statement.executeQuery("SELECT COUNT(*), SUM(balance) FROM accounts");
      totals.next();
      assertThat(List.of(totals.getLong(1), totals.getLong(2))).containsExactly(1000L, 499_500L);
      assertThatThrownBy(() -> statement.execute("INSERT INTO accounts VALUES (-1, 'x', -1)"))
          .hasMessageMatching("(?is).*check.*");
      assertThatThrownBy(
              () -> statement.execute("INSERT INTO accounts VALUES (-1, '0@example.com', 0)"))
          .hasMessageMatching("(?is).*unique.*");
    }
  }

  @Test
  void printsALineOfFiguresAndLeavesNoFiles() throws Exception {
    StringWriter out = new StringWriter();
    SqlBenchmark benchmark = new SqlBenchmark(new PrintWriter(out));
    benchmark.rows = 1000;
    benchmark.engines = List.of(SqlEngine.NOMT4J);
    benchmark.parent = directory;

    assertThat(benchmark.call()).isZero();
    assertThat(out.toString()).matches("engine .*\\Rnomt4j +\\d+( +\\d+\\.\\d\\d){3}\\R");
    assertThat(directory).isEmptyDirectory();
  }

  @Test
  void theEnginesAgreeOnEachPlannedCase() throws Exception {
    StringWriter out = new StringWriter();
    SqlBenchmark benchmark = new SqlBenchmark(new PrintWriter(out));
    benchmark.planRows = 100;
    benchmark.parent = directory;
    assertThat(benchmark.call()).isZero();
    assertThat(out.toString()).matches("case .*\\R(.+( +\\d+\\.\\d+){3}\\R){6}");
    assertThat(directory).isEmptyDirectory();
  }
}
