package dev.nomt4j.allocator.internal.page;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.agrona.collections.LongArrayList;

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

  private final DaemonPool pool = new DaemonPool("nomt4j-prefetch", THREADS);

  /** A hint, so races on it are harmless. It starts high: a new process may face a cold disk. */
  private int slowShare = ALL / 2;

  void observe(long readNanos) {
    slowShare += ((readNanos > SLOW_READ_NANOS ? ALL : 0) - slowShare) >> 6;
  }

  /** Returns when no thread is reading these pages any more, so the caller's pin covers them. */
  void load(PageStore pages, LongArrayList refs) {
    int count = refs.size();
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
              pages.load(refs.getLong(i), handle);
            } catch (RuntimeException e) {
              // Only a hint has failed. Whoever needs the page meets the same error and reports it.
            } finally {
              done.release();
            }
          }
        };
    for (int i = 0; i < helpers; i++) {
      pool.execute(work);
    }
    work.run();
    done.acquireUninterruptibly(count);
  }

  @Override
  public void close() {
    pool.close();
  }
}
