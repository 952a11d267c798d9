package dev.nomt4j.internal.commit;

import dev.nomt4j.internal.monitor.Health;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Guards the page writer and the meta slots. A failure under it stops the store's writes. */
public final class PageLock {
  /** Fair, so that pruning, which takes it again and again, keeps nobody waiting for long. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private final Health health;

  public PageLock(Health health) {
    this.health = health;
  }

  /** Writes pages for a caller, who is told of any failure, this work's or an earlier one. */
  public <T> T call(Supplier<T> work) {
    lock();
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      health.fail(e);
      throw e;
    } finally {
      unlock();
    }
  }

  public void run(Runnable work) {
    call(
        () -> {
          work.run();
          return work;
        });
  }

  /**
   * Writes pages, if the store is open and sound. A failure is left for the next write to report.
   */
  public void runUnattended(Runnable work) {
    lock.lock();
    try {
      if (!health.isClosed() && health.isSound()) {
        work.run();
      }
    } catch (RuntimeException | Error e) {
      health.failInBackground(e);
    } finally {
      unlock();
    }
  }

  /** Returns once no work is under way. */
  public void awaitIdle() {
    lock.lock();
    unlock();
  }

  /** Keeps all other work out until {@link #unlock}, unless earlier work has failed. */
  void lock() {
    lock.lock();
    try {
      health.ensureSound(); // A checkpoint may have failed while this thread waited.
    } catch (RuntimeException | Error e) {
      unlock();
      throw e;
    }
  }

  void unlock() {
    lock.unlock();
  }
}
