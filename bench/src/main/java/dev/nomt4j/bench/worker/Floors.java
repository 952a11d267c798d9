package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.workload.SplitMix;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.Kernel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a block of transfers would cost on one core if the store did nothing but the unavoidable:
 * hash each changed node once, miss the CPU's cache once for each read and once for each sibling
 * hash, and append and sync the changes.
 */
final class Floors {
  private static final int LANES = 4096;
  private static final int LANE_WORDS = Kernel.BLOCK_BYTES / Long.BYTES;
  private static final int LINE_BYTES = 64;
  private static final int LINE_INTS = LINE_BYTES / Integer.BYTES;
  private static final int MAX_LINES = 1 << 26;
  private static final int MISSES = 100_000;
  private static final int HASH_ROUNDS = 25;

  /** Keeps the JIT from removing the loads that are timed. */
  static volatile int sink;

  private interface Sample {
    double nanos() throws IOException;
  }

  private Floors() {}

  static Map<String, Object> measure(Job job) throws IOException {
    Scale scale = job.scale();
    Scheme scheme = job.variant().scheme();
    double keys = touched((double) scale.accounts(), (double) scale.updatesPerBlock());
    double branches = changedBranches(scale.accounts(), scale.updatesPerBlock());
    // A leaf takes a hash, and so does its value, unless the scheme embeds it.
    double hashes = branches + (scheme == Scheme.JAM ? keys : 2 * keys);
    // All children of changed branches, less those that change themselves.
    double siblings = Math.max(0, branches + 1 - keys);

    double hashNanos = hashNanos(scheme, scale);
    // A cache line for each account, as far as the budget goes.
    long lines = Math.min(scale.accounts(), Math.min(MAX_LINES, scale.budgetBytes() / LINE_BYTES));
    int[] cycle = randomCycle((int) lines);
    SplitMix random = new SplitMix(1);
    double dependentNanos = median(scale, () -> chase(cycle, random));
    double independentNanos = median(scale, () -> gather(cycle, random));
    double syncNanos;
    try (BareLog log = new BareLog(job, (int) (keys * (scheme.keyLength() + Long.BYTES)))) {
      syncNanos = median(scale, log::appendAndSync);
    }

    double missNanos = keys * dependentNanos + siblings * independentNanos;
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("floorMsPerBlock", (hashes * hashNanos + missNanos + syncNanos) / 1e6);
    figures.put("hashMsPerBlock", hashes * hashNanos / 1e6);
    figures.put("missMsPerBlock", missNanos / 1e6);
    figures.put("syncMsPerBlock", syncNanos / 1e6);
    figures.put("hashesPerBlock", hashes);
    figures.put("hashNanos", hashNanos);
    figures.put("dependentMissNanos", dependentNanos);
    figures.put("independentMissNanos", independentNanos);
    return figures;
  }

  /**
   * Returns about how many branches lie above the updated keys: the subtrees that hold one of them,
   * and another key as well. Slightly low where subtrees have only a few keys.
   */
  static double changedBranches(long accounts, long updates) {
    double keys = touched((double) accounts, (double) updates);
    double branches = 0;
    for (int depth = 0; depth < Long.SIZE; depth++) {
      double subtrees = Math.scalb(1.0, depth);
      branches += touched(subtrees, keys) * touched(subtrees, accounts - 1.0) / subtrees;
    }
    return branches;
  }

  /** Returns the expected number of bins that random throws hit. */
  private static double touched(double bins, double throwCount) {
    return throwCount == 0 ? 0 : -bins * Math.expm1(throwCount * Math.log1p(-1 / bins));
  }

  private static double hashNanos(Scheme scheme, Scale scale) throws IOException {
    Kernel kernel = Kernel.of(scheme);
    long[] words = new long[LANES * LANE_WORDS];
    int[] jobs = new int[LANES * Kernel.JOB_INTS];
    for (int lane = 0; lane < LANES; lane++) {
      int left = lane * LANE_WORDS;
      int[] job = {left, left + LANE_WORDS / 2, left, Kernel.BLOCK_BYTES};
      System.arraycopy(job, 0, jobs, lane * Kernel.JOB_INTS, Kernel.JOB_INTS);
    }
    return median(
        scale,
        () -> {
          long start = System.nanoTime();
          for (int round = 0; round < HASH_ROUNDS; round++) {
            kernel.hash(words, jobs, LANES, Kernel.TagBits.NONE);
          }
          return (double) (System.nanoTime() - start) / (HASH_ROUNDS * LANES);
        });
  }

  /** Links all lines into one cycle, by Sattolo's shuffle. */
  private static int[] randomCycle(int lines) {
    int[] cycle = new int[lines * LINE_INTS];
    SplitMix random = new SplitMix(lines);
    for (int line = 1; line < lines; line++) {
      int other = (int) random.below(line) * LINE_INTS;
      cycle[line * LINE_INTS] = cycle[other];
      cycle[other] = line * LINE_INTS;
    }
    return cycle;
  }

  private static double chase(int[] cycle, SplitMix random) {
    int at = (int) random.below(cycle.length / LINE_INTS) * LINE_INTS;
    long start = System.nanoTime();
    for (int i = 0; i < MISSES; i++) {
      at = cycle[at];
    }
    sink = at;
    return (double) (System.nanoTime() - start) / MISSES;
  }

  private static double gather(int[] cycle, SplitMix random) {
    int[] places = new int[MISSES];
    for (int i = 0; i < MISSES; i++) {
      places[i] = (int) random.below(cycle.length);
    }
    int sum = 0;
    long start = System.nanoTime();
    for (int place : places) {
      sum += cycle[place];
    }
    sink = sum;
    return (double) (System.nanoTime() - start) / MISSES;
  }

  private static double median(Scale scale, Sample sample) throws IOException {
    List<Double> nanos = new ArrayList<>();
    for (int i = 0; i < scale.warmUpBlocks() + scale.blocks(); i++) {
      nanos.add(sample.nanos());
    }
    return new Samples(nanos.subList(scale.warmUpBlocks(), nanos.size())).median();
  }
}
