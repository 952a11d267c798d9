package dev.nomt4j.allocator.internal.page;

import dev.nomt4j.allocator.internal.thread.DaemonPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.agrona.collections.LongArrayList;

/**
 * Reads a batch's cold pages on many threads at once, which a disk serves several times faster. As
 * long as the system's cache answers, threads would cost more than they save, and it does nothing.
 */
final class DiskReadAhead {
  private static final int THREADS = 16;
  private static final int PAGES_PER_THREAD = 2;

  /** A read that takes this long went to the disk. */
  private static final long SLOW_READ_NANOS = 20_000;

  /** The share of slow reads is kept as a moving average, in parts of this. */
  private static final int ALL = 1 << 16;

  private static final DaemonPool POOL = new DaemonPool("nomt4j-prefetch", THREADS, 4 * THREADS);

  /** A hint, so races on it are harmless. It starts high: a new process may face a cold disk. */
  private int slowShare = ALL / 2;

  void observe(long readNanos) {
    slowShare += ((readNanos > SLOW_READ_NANOS ? ALL : 0) - slowShare) >> 6;
  }

  /** Returns when no thread is reading these pages any more, so the caller's pin covers them. */
  void load(PageStore pages, LongArrayList refs) {
    int helpers = Math.min(THREADS, refs.size() / PAGES_PER_THREAD);
    if (helpers == 0 || slowShare < ALL / 4) {
      return;
    }
    Batch batch = new Batch(pages, refs);
    while (helpers > 0 && POOL.offer(batch)) {
      helpers--;
    }
    batch.run();
    batch.await();
  }

  /**
   * Pages that the caller and its helpers take in turn. Nothing here throws, and waiting needs no
   * heap: a helper that the caller left behind could cache a page that has since been reused.
   */
  private static final class Batch implements Runnable {
    private final PageStore pages;
    private final LongArrayList refs;
    private final int count;
    private final AtomicInteger next = new AtomicInteger();
    private final AtomicInteger done = new AtomicInteger();
    private final Thread caller = Thread.currentThread();

    Batch(PageStore pages, LongArrayList refs) {
      this.pages = pages;
      this.refs = refs;
      count = refs.size();
    }

    @Override
    public void run() {
      for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
        try (PageHandle handle = pages.newPassingHandle()) {
          pages.load(refs.getLong(i), handle);
        } catch (RuntimeException | Error e) {
          // Only a hint has failed. Whoever needs the page meets the same error and reports it.
        }
        if (done.incrementAndGet() == count && !caller.equals(Thread.currentThread())) {
          LockSupport.unpark(caller);
        }
      }
    }

    void await() {
      boolean interrupted = false;
      while (done.get() < count) {
        LockSupport.park(this);
        interrupted |= Thread.interrupted();
      }
      if (interrupted) {
        caller.interrupt();
      }
    }
  }
}
