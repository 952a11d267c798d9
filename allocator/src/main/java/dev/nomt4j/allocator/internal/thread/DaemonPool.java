package dev.nomt4j.allocator.internal.thread;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Threads that help a caller with work that it would otherwise do alone. They start on demand and
 * end when idle. An offer that finds them all busy is dropped.
 */
public final class DaemonPool implements Executor, AutoCloseable {
  private static final int IDLE_SECONDS = 10;

  private final String name;
  private final int threads;
  private @Nullable ThreadPoolExecutor pool;
  private boolean closed;

  public DaemonPool(String name, int threads) {
    this.name = name;
    this.threads = threads;
  }

  @Override
  public synchronized void execute(Runnable task) {
    if (closed) {
      return;
    }
    if (pool == null) {
      pool =
          new ThreadPoolExecutor(
              threads,
              threads,
              IDLE_SECONDS,
              TimeUnit.SECONDS,
              new ArrayBlockingQueue<>(4 * threads),
              this::newThread,
              new ThreadPoolExecutor.DiscardPolicy());
      pool.allowCoreThreadTimeOut(true);
    }
    pool.execute(task);
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (pool != null) {
      pool.shutdown();
    }
  }

  private Thread newThread(Runnable task) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }
}
