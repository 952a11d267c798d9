package dev.nomt4j.internal.block;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;

/** The threads that help to hash large blocks, and a count of those at work. */
public final class HashThreads implements Executor, AutoCloseable {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** How many threads hash one block, the caller's included. */
  static final int PARALLELISM = Math.min(CORES, 16);

  private final AtomicInteger working = new AtomicInteger();

  private final DaemonPool pool = new DaemonPool("nomt4j-hash", PARALLELISM - 1);

  /** Tells whether hashing has a thread on every core. */
  public boolean areAllBusy() {
    return working.get() + 1 >= Math.max(2, CORES);
  }

  @Override
  public void execute(Runnable task) {
    pool.execute(() -> help(task));
  }

  private void help(Runnable task) {
    working.incrementAndGet();
    try {
      task.run();
    } finally {
      working.decrementAndGet();
    }
  }

  @Override
  public void close() {
    pool.close();
  }
}
