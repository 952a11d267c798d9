package dev.nomt4j.internal.block;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** A store's use of the threads that help to hash large blocks, and a count of those at work. */
public final class HashThreads implements Executor {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** How many threads hash one block, the caller's included. */
  static final int PARALLELISM = Math.min(CORES, 16);

  private static final DaemonPool POOL =
      new DaemonPool("nomt4j-hash", PARALLELISM - 1, 4 * PARALLELISM);

  private final AtomicInteger working = new AtomicInteger();

  /** Tells whether this store's hashing has a thread on every core. */
  public boolean areAllBusy() {
    return working.get() + 1 >= Math.max(2, CORES);
  }

  /** Drops a task that no thread takes: its caller works through it anyway. */
  @Override
  public void execute(Runnable task) {
    POOL.offer(() -> help(task));
  }

  private void help(Runnable task) {
    working.incrementAndGet();
    try {
      task.run();
    } finally {
      working.decrementAndGet();
    }
  }
}
