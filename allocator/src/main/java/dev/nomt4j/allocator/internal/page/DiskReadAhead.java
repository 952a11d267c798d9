package dev.nomt4j.allocator.internal.page;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Reads a batch's cold pages on many threads at once, which a disk serves several times faster. As
 * long as the system's cache answers, threads would cost more than they save, and it does nothing.
 */
final class DiskReadAhead implements AutoCloseable {
  private static final int THREADS = 16;
  private static final int PAGES_PER_THREAD = 2;

  /** A read that takes this long went to the disk. */
  private static final long SLOW_READ_NANOS = 20_000;

  /** The share of slow reads is kept as a moving average, in parts of this. */
  private static final int ALL = 1 << 16;

  private @Nullable ThreadPoolExecutor pool;
  private boolean closed;

  /** A hint, so races on it are harmless. It starts high: a new process may face a cold disk. */
  private int slowShare = ALL / 2;

  void observe(long readNanos) {
    slowShare += ((readNanos > SLOW_READ_NANOS ? ALL : 0) - slowShare) >> 6;
  }

  /** Returns when no thread is reading these pages any more, so the caller's pin covers them. */
  void load(PageStore pages, long[] refs, int count) {
    int helpers = Math.min(THREADS, count / PAGES_PER_THREAD);
    if (helpers == 0 || slowShare < ALL / 4) {
      return;
    }
    AtomicInteger next = new AtomicInteger();
    Semaphore done = new Semaphore(0);
    Runnable work =
        () -> {
          for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
            try (PageHandle handle = pages.newPassingHandle()) {
              pages.load(refs[i], handle);
            } catch (RuntimeException e) {
              // Only a hint has failed. Whoever needs the page meets the same error and reports it.
            } finally {
              done.release();
            }
          }
        };
    start(work, helpers);
    work.run();
    done.acquireUninterruptibly(count);
  }

  private synchronized void start(Runnable work, int helpers) {
    if (closed) {
      return;
    }
    if (pool == null) {
      pool =
          new ThreadPoolExecutor(
              THREADS,
              THREADS,
              10,
              TimeUnit.SECONDS,
              new ArrayBlockingQueue<>(4 * THREADS),
              DiskReadAhead::newThread,
              new ThreadPoolExecutor.DiscardPolicy());
      pool.allowCoreThreadTimeOut(true);
    }
    for (int i = 0; i < helpers; i++) {
      pool.execute(work);
    }
  }

  private static Thread newThread(Runnable task) {
    Thread thread = new Thread(task, "nomt4j-prefetch");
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
