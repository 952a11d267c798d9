package dev.nomt4j.internal.block;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The threads that help to hash large blocks. They start with the first such block and end when
 * idle. An offer of work that finds them all busy is dropped, since its caller does the work
 * anyway.
 */
public final class HashThreads implements Executor, ThreadFactory, AutoCloseable {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  /** How many threads hash one block, the caller's included. */
  static final int PARALLELISM = Math.min(CORES, 16);

  private final AtomicInteger working = new AtomicInteger();

  private @Nullable ThreadPoolExecutor pool;
  private boolean closed;

  /** Tells whether hashing has a thread on every core. */
  public boolean areAllBusy() {
    return working.get() + 1 >= Math.max(2, CORES);
  }

  @Override
  public synchronized void execute(Runnable task) {
    if (closed) {
      return;
    }
    if (pool == null) {
      pool =
          new ThreadPoolExecutor(
              PARALLELISM - 1,
              PARALLELISM - 1,
              10,
              TimeUnit.SECONDS,
              new ArrayBlockingQueue<>(PARALLELISM),
              this,
              new ThreadPoolExecutor.DiscardPolicy());
      pool.allowCoreThreadTimeOut(true);
    }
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
  public Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "nomt4j-hash");
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (pool != null) {
      pool.shutdown();
    }
  }
}
