package dev.nomt4j.bench.sql;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.bench.harness.StoreDirectory;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the same statements on each engine in turn, after a smaller run that warms the JVM up. */
@Command(
    name = "sql",
    description = "A table with a key, a UNIQUE column and a CHECK, through JDBC.")
public final class SqlBenchmark implements Callable<Integer> {
  private static final String LINE = "%-8s %12s %10s %12s %14s%n";

  private final PrintWriter out;

  @Option(names = "--rows", description = "Rows to load.")
  int rows = 1_000_000;

  @Option(
      names = "--commit-rows",
      description = "Rows per commit of the load, in batches of 10,000.")
  int rowsPerCommit = SqlWorkload.BATCH_ROWS;

  @Option(names = "--engines", split = ",", description = "Of nomt4j, sqlite and h2.")
  List<SqlEngine> engines = List.of(SqlEngine.values());

  @Option(names = "--dir", description = "Where to make the databases, which are then deleted.")
  Path parent = Path.of(System.getProperty("java.io.tmpdir"));

  @Option(
      names = "--plans",
      paramLabel = "ROWS",
      arity = "0..1",
      fallbackValue = "200000",
      description =
          "Time paging, OR, COUNT(*) and bulk writes beside SQLite instead, at 200,000 rows.")
  int planRows;

  @Option(
      names = "--chinook",
      description = "With --plans: Chinook_Sqlite.sql, for a join and a grouping.")
  @Nullable Path chinook;

  private record Figures(
      double rowsPerSecond, double lookupMicros, double smallMillis, double largeMillis) {}

  /** Makes the command, which prints to a writer. */
  public SqlBenchmark(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException, SQLException {
    if (rows < 1000 || rowsPerCommit <= 0 || rowsPerCommit % SqlWorkload.BATCH_ROWS != 0) {
      throw new IllegalArgumentException(
          "--rows is at least 1000, and --commit-rows a multiple of 10000");
    }
    if (planRows != 0) {
      comparePlans();
      return 0;
    }
    out.printf(LINE, "engine", "load rows/s", "lookup us", "100 rows ms", "10000 rows ms");
    for (SqlEngine engine : engines) {
      measure(engine, rows / 10);
      Figures figures = measure(engine, rows);
      out.printf(
              LINE,
              engine,
              Math.round(figures.rowsPerSecond),
              twoPlaces(figures.lookupMicros),
              twoPlaces(figures.smallMillis),
              twoPlaces(figures.largeMillis))
          .flush();
    }
    return 0;
  }

  private void comparePlans() throws IOException, SQLException {
    if (planRows < 100) {
      throw new IllegalArgumentException("--plans takes at least 100 rows");
    }
    Map<String, PlanWorkload.Timing> ours = measurePlans(SqlEngine.NOMT4J);
    Map<String, PlanWorkload.Timing> sqlite = measurePlans(SqlEngine.SQLITE);
    out.printf("%-18s %12s %12s %8s%n", "case", "nomt4j ms", "sqlite ms", "ratio");
    for (Map.Entry<String, PlanWorkload.Timing> next : ours.entrySet()) {
      PlanWorkload.Timing own = next.getValue();
      PlanWorkload.Timing other = requireNonNull(sqlite.get(next.getKey()));
      if (own.check() != other.check()) {
        throw new SQLException("the engines disagree on " + next.getKey());
      }
      out.printf(
          Locale.ROOT,
          "%-18s %12.3f %12.3f %8.2f%n",
          next.getKey(),
          own.millis(),
          other.millis(),
          own.millis() / other.millis());
    }
    out.flush();
  }

  private Map<String, PlanWorkload.Timing> measurePlans(SqlEngine engine)
      throws IOException, SQLException {
    Path directory = Files.createTempDirectory(parent, "bench-sql-");
    try (Connection connection = DriverManager.getConnection(engine.url(directory))) {
      PlanWorkload workload = new PlanWorkload(connection, engine);
      workload.onItems(planRows);
      if (chinook != null) {
        workload.onChinook(Files.readString(chinook));
      }
      workload.onChain();
      return workload.timings();
    } finally {
      StoreDirectory.delete(directory);
    }
  }

  private static String twoPlaces(double figure) {
    return String.format(Locale.ROOT, "%.2f", figure);
  }

  private Figures measure(SqlEngine engine, int count) throws IOException, SQLException {
    Path directory = Files.createTempDirectory(parent, "bench-sql-");
    try (Connection connection = DriverManager.getConnection(engine.url(directory))) {
      SqlWorkload workload = new SqlWorkload(connection, engine);
      double rowsPerSecond = workload.load(count, rowsPerCommit);
      workload.lookUp(count / 4, 1);
      return new Figures(
          rowsPerSecond,
          workload.lookUp(count / 2, 2),
          workload.insertAsText(100, count / 2500 + 1),
          workload.insertAsText(10_000, count / 100_000 + 1));
    } finally {
      StoreDirectory.delete(directory);
    }
  }
}
