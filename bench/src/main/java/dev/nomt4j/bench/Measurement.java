package dev.nomt4j.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.bench.harness.Chart;
import dev.nomt4j.bench.harness.Comparison;
import dev.nomt4j.bench.harness.ResultTable;
import dev.nomt4j.bench.harness.RunFailedException;
import dev.nomt4j.bench.harness.Workbench;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.workload.ChainState;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Option;

/** The command that runs an experiment, with the options that all of them share. */
@Command
final class Measurement implements Callable<Integer> {
  private static final int DEFAULT_RUNS = 3;
  private static final int MAX_RUNS = 1000;
  private static final int MAX_BLOCKS = 1_000_000;
  private static final int MAX_BLOCK_SIZE = 10_000_000;
  private static final int MIN_MEMORY_MIB = 16;
  private static final int MAX_MEMORY_MIB = 1 << 20;

  private final Experiment experiment;
  private final PrintWriter out;
  private final PrintWriter err;

  @Option(names = "--accounts", paramLabel = "N", description = "A number, or 2^K.")
  private String accounts;

  @Option(names = "--blocks", paramLabel = "N", description = "Timed blocks in a run.")
  private int blocks;

  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Blocks before the timed ones. Default: 3 for every 10 of those.")
  private @Nullable Integer warmUpBlocks;

  @Option(
      names = "--block-size",
      paramLabel = "N",
      description = "Transfers, pairs of writes, or transactions in a block.")
  private int blockSize;

  @Option(
      names = "--engines",
      paramLabel = "NAME",
      split = ",",
      description = {
        "Any of nomt4j, nomt-rs, commonware, rocksdb and tuweni.",
        "Suffixes make variants: -batched, -pipelined, -prefix, -nohistory, -imported, -jam, -sha256."
      })
  private List<String> engines;

  @Option(names = "--scheme", paramLabel = "NAME", description = "blake3, sha256 or jam.")
  private Scheme scheme = Scheme.BLAKE3;

  @Option(names = "--memory", paramLabel = "MIB", description = "Each engine's budget.")
  private int memoryMib;

  @Option(names = "--direct", description = "Bypass the OS cache.")
  private boolean direct;

  @Option(names = "--runs", paramLabel = "N", description = "Runs of each engine, taken in turn.")
  private int runs;

  @Option(
      names = "--blocks-of",
      paramLabel = "NAME=N",
      split = ",",
      showDefaultValue = Visibility.NEVER,
      description = "Another number of timed blocks for one engine. Tuweni's default is a tenth.")
  private Map<String, Integer> blocksOf = new HashMap<>();

  @Option(
      names = "--jvm",
      paramLabel = "OPTION",
      showDefaultValue = Visibility.NEVER,
      description = "An option for the JVMs that run nomt4j, such as a profiler's.")
  private List<String> jvmOptions = new ArrayList<>();

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "Work here, and keep the loaded stores for next time.")
  private @Nullable Path directory;

  @Option(names = "--json", description = "Print a JSON object for each engine, one a line.")
  private boolean json;

  @Option(names = "--chart", paramLabel = "FILE", description = "Also draw throughput as SVG.")
  private @Nullable Path chart;

  Measurement(Experiment experiment, PrintWriter out, PrintWriter err) {
    this.experiment = experiment;
    this.out = out;
    this.err = err;
    Scale defaults = experiment.defaults();
    accounts = "2^" + Long.numberOfTrailingZeros(defaults.accounts());
    blocks = defaults.blocks();
    blockSize = defaults.blockSize();
    memoryMib = defaults.memoryMib();
    runs = experiment == Experiment.LOAD ? 1 : DEFAULT_RUNS;
    engines = new ArrayList<>(experiment.defaultEngines());
  }

  @Override
  public Integer call() throws IOException, RunFailedException {
    Comparison comparison = new Comparison(variants(), scale(), blocksOf);
    checkRest();
    try (Workbench workbench = new Workbench(directory, ourJvmOptions())) {
      for (int round = 1; round <= runs; round++) {
        String progress = "run " + round + " of " + runs + ": ";
        comparison.round(
            (variant, scale) -> {
              err.println(progress + variant.name());
              return experiment.run(workbench, variant, scale);
            });
      }
    }
    print(comparison.rows());
    comparison.warnings().forEach(line -> err.println("warning: " + line));
    List<String> disagreements = comparison.disagreements();
    if (!disagreements.isEmpty()) {
      err.println("bench: " + disagreements.get(0));
      return Bench.MISMATCH;
    }
    if (chart != null) {
      Files.writeString(chart, Chart.draw(comparison.rows()));
    }
    return 0;
  }

  private void print(List<Map<String, Object>> rows) throws IOException {
    if (json) {
      ObjectMapper mapper = new ObjectMapper();
      for (Map<String, Object> row : rows) {
        out.println(mapper.writeValueAsString(row));
      }
    } else {
      out.print(ResultTable.format(rows));
    }
    out.flush();
  }

  private List<String> ourJvmOptions() {
    String inherited = System.getenv().getOrDefault("JAVA_OPTS", "");
    return Stream.concat(Stream.of(inherited.split("\\s+", -1)), jvmOptions.stream())
        .filter(option -> !option.isEmpty())
        .toList();
  }

  private Scale scale() {
    check("--blocks", blocks, 1, MAX_BLOCKS);
    int warmUp = warmUpBlocks == null ? (3 * blocks + 9) / 10 : warmUpBlocks;
    check("--warm-up", warmUp, 0, MAX_BLOCKS);
    check("--block-size", blockSize, 1, MAX_BLOCK_SIZE);
    check("--memory", memoryMib, MIN_MEMORY_MIB, MAX_MEMORY_MIB);
    return new Scale(
        accountCount(),
        warmUp,
        blocks,
        blockSize,
        memoryMib,
        direct || experiment.defaults().direct());
  }

  private List<Variant> variants() {
    if (engines.isEmpty()) {
      throw new IllegalArgumentException("--engines names no engine");
    }
    List<Variant> variants = engines.stream().map(name -> Variant.parse(name, scheme)).toList();
    for (Variant variant : variants) {
      if (!experiment.takes(variant)) {
        throw new IllegalArgumentException(experiment + " cannot measure " + variant.name());
      }
    }
    return variants;
  }

  /** Refuses now what would otherwise fail after minutes of running. */
  private void checkRest() {
    check("--runs", runs, 1, experiment == Experiment.LOAD ? 1 : MAX_RUNS);
    blocksOf.forEach(
        (name, count) -> {
          if (!engines.contains(name)) {
            throw new IllegalArgumentException("--blocks-of names " + name + ", which is not run");
          }
          check("--blocks-of", count, 1, MAX_BLOCKS);
        });
    if (experiment == Experiment.LOAD && directory == null) {
      throw new IllegalArgumentException("load needs --dir");
    }
    if (chart != null
        && !List.of(Experiment.TRANSFERS, Experiment.WRITES, Experiment.CHAIN)
            .contains(experiment)) {
      throw new IllegalArgumentException("--chart is for transfers, writes and chain");
    }
    if (chart != null && !Files.isDirectory(chart.toAbsolutePath().resolveSibling(""))) {
      throw new IllegalArgumentException("the directory of " + chart + " does not exist");
    }
  }

  private long accountCount() {
    long count = Scale.parseAccounts(accounts);
    if (experiment == Experiment.CHAIN && count < ChainState.MIN_KEYS) {
      throw new IllegalArgumentException(
          "--accounts must be at least " + ChainState.MIN_KEYS + " for chain, not " + count);
    }
    return count;
  }

  private static void check(String option, int value, int min, int max) {
    if (value < min || value > max) {
      throw new IllegalArgumentException(
          option + " must be " + min + " to " + max + ", not " + value);
    }
  }
}
