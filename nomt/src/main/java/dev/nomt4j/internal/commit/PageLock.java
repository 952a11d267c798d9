package dev.nomt4j.internal.commit;

import dev.nomt4j.internal.monitor.Health;
import java.util.function.Supplier;

/** Guards the page writer and the meta slots. A failure under it stops the store's writes. */
public final class PageLock {
  private final Health health;

  public PageLock(Health health) {
    this.health = health;
  }

  /** Writes pages for a caller, who is told of any failure, this work's or an earlier one. */
  public synchronized <T> T call(Supplier<T> work) {
    health.ensureSound(); // A checkpoint may have failed while this thread waited.
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      health.fail(e);
      throw e;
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
  public synchronized void runUnattended(Runnable work) {
    if (!health.isClosed() && health.isSound()) {
      try {
        work.run();
      } catch (RuntimeException | Error e) {
        health.failInBackground(e);
      }
    }
  }

  /** Returns once no work is under way. */
  public synchronized void awaitIdle() {}
}
