package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.workload.Workload;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The raw result of a run of blocks. The Rust peers print the same form.
 *
 * @param executeNanos the part of all blocks' time that came before their commits
 * @param settleNanos the time to finish commits and deferred work after the last block
 * @param counters how far the engine's and the process's counters moved in the timed part
 * @param checksums after each block, warm-up included, a digest of every value read so far
 * @param roots the root after each of those blocks; empty if the store has none
 */
public record BlockRun(
    List<Long> blockNanos,
    long executeNanos,
    long settleNanos,
    Map<String, Long> counters,
    @Nullable Long peakRssBytes,
    List<Long> checksums,
    List<String> roots) {

  static BlockRun measure(Job job, BenchEngine engine, Workload workload) {
    List<Long> checksums = new ArrayList<>();
    Runnable commit =
        () -> {
          engine.commit();
          checksums.add(workload.checksum());
        };
    for (int i = 0; i < job.scale().warmUpBlocks(); i++) {
      workload.execute();
      commit.run();
    }
    // The timed part pays for all of its own deferred work, and for none of the warm-up's.
    engine.settle();

    Map<String, Long> counters = new HashMap<>(engine.counters());
    counters.putAll(ProcessCounters.disk());
    counters.putAll(ProcessCounters.cpu());
    List<Long> blockNanos = new ArrayList<>();
    long executeNanos = 0;
    long start = System.nanoTime();
    for (int i = 0; i < job.scale().blocks(); i++) {
      workload.execute();
      executeNanos += System.nanoTime() - start;
      commit.run();
      long end = System.nanoTime();
      blockNanos.add(end - start);
      start = end;
    }
    engine.drain();
    // Before settling, so that the closing checkpoint is not counted among those spanned.
    engine.counters().forEach((name, now) -> counters.merge(name, now, (a, b) -> b - a));
    engine.settle();
    long settleNanos = System.nanoTime() - start;
    ProcessCounters.disk().forEach((name, now) -> counters.merge(name, now, (a, b) -> b - a));
    ProcessCounters.cpu().forEach((name, now) -> counters.merge(name, now, (a, b) -> b - a));
    return new BlockRun(
        blockNanos,
        executeNanos,
        settleNanos,
        counters,
        ProcessCounters.peakRssBytes(),
        checksums,
        engine.roots());
  }
}
