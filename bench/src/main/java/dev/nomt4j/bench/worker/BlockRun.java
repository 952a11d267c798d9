package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.BenchEngine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The raw result of a run of blocks. The Rust peer prints the same form.
 *
 * @param executeNanos the part of all blocks' time that came before their commits
 * @param settleNanos the time to finish deferred work after the last block
 * @param counters how far the engine's and the process's counters moved in the timed part
 * @param checksums after each block, warm-up included, a digest of every balance read so far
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

  static BlockRun measure(Job job, BenchEngine engine) {
    Workload workload = new Workload(job);
    List<Long> checksums = new ArrayList<>();
    List<String> roots = new ArrayList<>();
    Runnable commit =
        () -> {
          engine.commit();
          checksums.add(workload.checksum());
          engine.root().ifPresent(roots::add);
        };
    for (int i = 0; i < job.scale().warmUpBlocks(); i++) {
      workload.execute(engine);
      commit.run();
    }
    // The timed part pays for all of its own deferred work, and for none of the warm-up's.
    engine.settle();

    Map<String, Long> counters = new HashMap<>(engine.counters());
    counters.putAll(ProcessCounters.disk());
    List<Long> blockNanos = new ArrayList<>();
    long executeNanos = 0;
    long start = System.nanoTime();
    for (int i = 0; i < job.scale().blocks(); i++) {
      workload.execute(engine);
      executeNanos += System.nanoTime() - start;
      commit.run();
      long end = System.nanoTime();
      blockNanos.add(end - start);
      start = end;
    }
    // Before settling, so that the closing checkpoint is not counted among those spanned.
    engine.counters().forEach((name, now) -> counters.merge(name, now, (a, b) -> b - a));
    engine.settle();
    long settleNanos = System.nanoTime() - start;
    ProcessCounters.disk().forEach((name, now) -> counters.merge(name, now, (a, b) -> b - a));
    return new BlockRun(
        blockNanos,
        executeNanos,
        settleNanos,
        counters,
        ProcessCounters.peakRssBytes(),
        checksums,
        roots);
  }
}
