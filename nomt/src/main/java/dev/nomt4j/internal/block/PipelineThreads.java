package dev.nomt4j.internal.block;

import dev.nomt4j.allocator.internal.thread.DaemonPool;

/**
 * The threads on which all stores of a JVM hash and commit blocks that their callers do not wait
 * for.
 */
public final class PipelineThreads {
  private static final DaemonPool POOL =
      new DaemonPool("nomt4j-pipeline", Math.max(8, Runtime.getRuntime().availableProcessors()), 0);

  private PipelineThreads() {}

  /** Runs a task on one of them or, if none is to be had, on the caller's. */
  public static void runOrDo(Runnable task) {
    if (!POOL.offer(task)) {
      task.run();
    }
  }
}
