package dev.nomt4j.bench.scaling;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs each case at two sizes, and compares their CPU times. */
@Command(
    name = "scaling",
    description = "The CPU time of each operation at a size, and at ten times that size.")
public final class ScalingCommand implements Callable<Integer> {
  private static final int FACTOR = 10;
  private static final int MAX_RATIO = 15;

  /** A line of the output. */
  record Growth(String name, int size, double cpuMs, double tenfoldCpuMs, double ratio) {}

  /** Runs a case once at some size. */
  interface Meter {
    long cpuNanos(ScalingCase each, int size) throws IOException;
  }

  private final PrintWriter out;
  private final PrintWriter err;
  private final List<ScalingCase> cases;
  private final Meter meter;

  @Option(names = "--filter", description = "Run the cases whose names contain this pattern.")
  Pattern filter = Pattern.compile(".*");

  @Option(names = "--rounds", description = "Rounds of each case, after one that warms up.")
  int rounds = 3;

  @Option(names = "--json", description = "Print a JSON object for each case, one a line.")
  boolean json;

  public ScalingCommand(PrintWriter out, PrintWriter err) {
    this(out, err, allCases(), ScalingCase::cpuNanos);
  }

  ScalingCommand(PrintWriter out, PrintWriter err, List<ScalingCase> cases, Meter meter) {
    this.out = out;
    this.err = err;
    this.cases = cases;
    this.meter = meter;
  }

  static List<ScalingCase> allCases() {
    return Stream.of(
            SessionCases.all(),
            QueueCases.all(),
            ChainCases.all(),
            ArchiveCases.all(),
            ProofCases.all(),
            StoreCases.all())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public Integer call() throws IOException {
    List<ScalingCase> chosen =
        cases.stream().filter(each -> filter.matcher(each.name()).find()).toList();
    if (chosen.isEmpty()) {
      throw new IllegalArgumentException("no case has a name that contains '" + filter + "'");
    }
    if (rounds < 1) {
      throw new IllegalArgumentException("--rounds must be positive, not " + rounds);
    }
    if (!json) {
      out.printf("%-40s %8s %9s %11s %6s%n", "case", "size", "CPU ms", "ms at 10x", "ratio");
    }
    int failures = 0;
    for (ScalingCase each : chosen) {
      Growth growth = measure(each);
      failures += growth.ratio() > MAX_RATIO ? 1 : 0;
      out.println(json ? new ObjectMapper().writeValueAsString(growth) : format(growth));
      out.flush();
    }
    if (failures > 0) {
      err.printf(
          "bench: %d of %d cases took over %d times as long%n", failures, chosen.size(), MAX_RATIO);
    }
    return failures > 0 ? 1 : 0;
  }

  /**
   * A round runs the small size ten times and the large once, so that the compiler and the
   * machine's noise have the same chances with both. Noise only adds, so the least of each counts.
   */
  private Growth measure(ScalingCase each) throws IOException {
    double small = Double.MAX_VALUE;
    double large = Double.MAX_VALUE;
    for (int round = 0; round <= rounds; round++) {
      long smallNanos = 0;
      for (int i = 0; i < FACTOR; i++) {
        smallNanos += meter.cpuNanos(each, each.size());
      }
      long largeNanos = meter.cpuNanos(each, FACTOR * each.size());
      if (round > 0) {
        small = Math.min(small, Math.max(1, smallNanos) / 1e6 / FACTOR);
        large = Math.min(large, largeNanos / 1e6);
      }
    }
    return new Growth(
        each.name(), each.size(), hundredths(small), hundredths(large), hundredths(large / small));
  }

  private static double hundredths(double figure) {
    return Math.round(figure * 100) / 100.0;
  }

  private static String format(Growth growth) {
    return String.format(
        Locale.ROOT,
        "%-40s %,8d %9.2f %11.2f %6.1f%s",
        growth.name(),
        growth.size(),
        growth.cpuMs(),
        growth.tenfoldCpuMs(),
        growth.ratio(),
        growth.ratio() > MAX_RATIO ? "  too steep" : "");
  }
}
