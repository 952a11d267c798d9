package dev.nomt4j.bench.harness;

import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.job.Variant.Kind;
import dev.nomt4j.bench.worker.Samples;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Runs several engines in turn, round after round, and gives the median of each figure. */
public final class Comparison {
  static final String ENGINE = "engine";
  static final String SKIPPED = "skipped";
  static final String ROOT = "root";
  static final String CHECKSUM = "checksum";
  static final String TRANSFER_RATE = "transfersPerSecond";
  static final String CHECKPOINTS = "checkpoints";

  private static final int TUWENI_MAX_ACCOUNTS = 1 << 20;
  private static final int TUWENI_BLOCK_DIVISOR = 10;
  private static final int STEADY_CHECKPOINTS = 3;

  /**
   * One run of one engine, which gives figures by name, the chief one first. The root and the
   * checksum are lists, with an element for each block.
   */
  public interface Trial {
    Map<String, Object> run(Variant variant, Scale scale) throws IOException, RunFailedException;
  }

  private final Map<Variant, List<Map<String, Object>>> runs = new LinkedHashMap<>();
  private final Map<Variant, String> skipped = new HashMap<>();
  private final Scale scale;
  private final Map<String, Integer> blocksOf;

  /**
   * Engines named in {@code blocksOf} run that many timed blocks. Tuweni is slow: unless it is
   * named, it runs a tenth of the blocks, and none on a large store.
   */
  public Comparison(List<Variant> variants, Scale scale, Map<String, Integer> blocksOf) {
    this.scale = scale;
    this.blocksOf = blocksOf;
    for (Variant variant : variants) {
      runs.put(variant, new ArrayList<>());
      if (variant.kind() == Kind.NOMT_RS && variant.scheme() == Scheme.JAM) {
        skipped.put(variant, "it has no jam scheme");
      } else if (variant.kind() == Kind.COMMONWARE && scale.direct()) {
        skipped.put(variant, "it has no direct I/O");
      } else if (variant.kind() == Kind.TUWENI
          && scale.accounts() > TUWENI_MAX_ACCOUNTS
          && !blocksOf.containsKey(variant.name())) {
        skipped.put(variant, "over 2^20 accounts load too slowly; --blocks-of runs it anyway");
      }
    }
  }

  /**
   * Gives each engine one more run. A peer that fails is skipped from then on.
   *
   * @throws RunFailedException if our own engine fails
   */
  public void round(Trial trial) throws IOException, RunFailedException {
    for (Map.Entry<Variant, List<Map<String, Object>>> entry : runs.entrySet()) {
      Variant variant = entry.getKey();
      if (skipped.containsKey(variant)) {
        continue;
      }
      try {
        entry.getValue().add(trial.run(variant, scaleOf(variant)));
      } catch (RunFailedException e) {
        if (variant.kind() == Kind.NOMT4J) {
          throw new RunFailedException(variant.name() + ": " + e.getMessage());
        }
        skipped.put(variant, String.valueOf(e.getMessage()));
      }
    }
  }

  /** Returns a row for each engine: its medians and what it ran, or why it was skipped. */
  public List<Map<String, Object>> rows() {
    List<Map<String, Object>> rows = new ArrayList<>();
    runs.forEach(
        (variant, results) -> {
          Map<String, Object> row = new LinkedHashMap<>();
          row.put(ENGINE, variant.name());
          if (skipped.containsKey(variant)) {
            row.put(SKIPPED, skipped.get(variant));
          } else {
            results.get(0).keySet().forEach(name -> row.put(name, summary(results, name)));
            if (results.size() > 1) {
              row.put("spreadPercent", spreadPercent(results));
            }
            row.put("accounts", scale.accounts());
            row.put("memoryMib", scale.memoryMib());
            row.put("direct", scale.direct());
            row.put("warmUpBlocks", scaleOf(variant).warmUpBlocks());
            row.put("blocks", scaleOf(variant).blocks());
            row.put("blockSize", scale.blockSize());
            row.put("runs", results.size());
          }
          rows.add(row);
        });
    return rows;
  }

  /**
   * Returns a line for each run whose root or values read differ from a like run's at some block.
   */
  public List<String> disagreements() {
    List<String> found = disagreements(ROOT, Variant::rootFamily);
    found.addAll(disagreements(CHECKSUM, variant -> "all"));
    return found;
  }

  /** Returns a line for each engine whose run was too short to show its steady state. */
  public List<String> warnings() {
    List<String> found = new ArrayList<>();
    for (Map<String, Object> row : rows()) {
      if (row.get(CHECKPOINTS) instanceof Number n && n.doubleValue() < STEADY_CHECKPOINTS) {
        found.add(
            "%s spanned %s checkpoints, and a steady state needs %d: raise --blocks"
                .formatted(row.get(ENGINE), n, STEADY_CHECKPOINTS));
      }
    }
    return found;
  }

  private List<String> disagreements(String figure, Function<Variant, String> group) {
    record Trail(String engine, List<?> values) {}
    Map<String, Trail> longest = new HashMap<>();
    List<String> found = new ArrayList<>();
    runs.forEach(
        (variant, results) -> {
          for (Map<String, Object> result : results) {
            if (result.get(figure) instanceof List<?> values) {
              Trail trail = new Trail(variant.name(), values);
              Trail other = longest.getOrDefault(group.apply(variant), trail);
              int common = Math.min(values.size(), other.values().size());
              int block = Arrays.mismatch(values.toArray(), other.values().toArray());
              if (block >= 0 && block < common) {
                found.add(
                    "%s mismatch after block %s: %s has %s, and %s has %s"
                        .formatted(
                            figure,
                            block + 1,
                            other.engine(),
                            other.values().get(block),
                            trail.engine(),
                            values.get(block)));
              }
              longest.put(group.apply(variant), values.size() > common ? trail : other);
            }
          }
        });
    return found;
  }

  private Scale scaleOf(Variant variant) {
    int divisor = variant.kind() == Kind.TUWENI ? TUWENI_BLOCK_DIVISOR : 1;
    return scale.withBlocks(
        (scale.warmUpBlocks() + divisor - 1) / divisor,
        blocksOf.getOrDefault(variant.name(), (scale.blocks() + divisor - 1) / divisor));
  }

  private static Object summary(List<Map<String, Object>> results, String name) {
    Object first = Objects.requireNonNull(results.get(0).get(name));
    if (first instanceof List<?> values) {
      return values.get(values.size() - 1);
    }
    return first instanceof Number ? rounded(samples(results, name).median()) : first;
  }

  /** Returns how far apart the runs are in their chief figure, relative to its median. */
  private static Object spreadPercent(List<Map<String, Object>> results) {
    Samples chief = samples(results, results.get(0).keySet().iterator().next());
    double range = chief.percentile(100) - chief.percentile(0);
    return range == 0 ? 0 : Math.round(100 * range / chief.median());
  }

  private static Samples samples(List<Map<String, Object>> results, String name) {
    return new Samples(results.stream().map(result -> (Number) result.get(name)).toList());
  }

  /** Rounds to a whole number, or to three digits if that keeps more. */
  private static Object rounded(double value) {
    if (value >= 100 || value == Math.rint(value)) {
      return Math.round(value);
    }
    return BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue();
  }
}
