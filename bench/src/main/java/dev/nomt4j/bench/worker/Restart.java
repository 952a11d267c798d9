package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.Nomt4jEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.workload.AccountWorkload;
import java.util.function.Supplier;

/**
 * What one process saw of a store that it opened and ran transfers on. The first block is timed
 * too, so that work which opening only puts off still shows.
 *
 * @param openedRoot the root that it found
 * @param lastRoot the root of the last commit that it was told is durable
 * @param unsettledCommits how many commits no checkpoint had yet taken at its end
 */
public record Restart(
    long openNanos,
    long firstBlockNanos,
    String openedRoot,
    String lastRoot,
    int unsettledCommits) {

  /** Runs one block, and closes the store. */
  static Restart reopen(Job job, Supplier<Nomt4jEngine> opener) {
    long start = System.nanoTime();
    try (Nomt4jEngine engine = opener.get()) {
      return run(job, engine, System.nanoTime() - start, 1);
    }
  }

  /** Runs all the job's blocks, and leaves the store open for the process to be killed. */
  static Restart abandon(Job job, Supplier<Nomt4jEngine> opener) {
    long start = System.nanoTime();
    Nomt4jEngine engine = opener.get();
    int blocks = job.scale().warmUpBlocks() + job.scale().blocks();
    return run(job, engine, System.nanoTime() - start, blocks);
  }

  private static Restart run(Job job, Nomt4jEngine engine, long openNanos, int blocks) {
    String openedRoot = engine.headRoot();
    AccountWorkload workload = new AccountWorkload(job, engine);
    long start = System.nanoTime();
    workload.run(1);
    engine.drain();
    long firstBlockNanos = System.nanoTime() - start;
    workload.run(blocks - 1);
    engine.drain();
    return new Restart(
        openNanos, firstBlockNanos, openedRoot, engine.headRoot(), engine.unsettledCommits());
  }
}
