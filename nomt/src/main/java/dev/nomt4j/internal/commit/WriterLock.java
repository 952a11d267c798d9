package dev.nomt4j.internal.commit;

import dev.nomt4j.internal.monitor.Health;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The single-writer lock: one thread at a time changes a store. A nested change can only come from
 * a commit listener, and is refused. An import or a sync reserves the lock between its calls.
 */
public final class WriterLock {
  private final ReentrantLock lock = new ReentrantLock();
  private final Health health;
  private boolean changing;
  private @Nullable Object reservation;
  private String reservedBy = "";

  public WriterLock(Health health) {
    this.health = health;
  }

  /** Makes a change, unless the store takes no writes or is reserved. */
  public <T> T change(Supplier<T> operation) {
    return changeAs(null, operation);
  }

  /** Makes a change for the holder of the reservation, or with null for anybody else. */
  public <T> T changeAs(@Nullable Object holder, Supplier<T> operation) {
    begin("change the store");
    try {
      health.ensureWritable();
      if (reservation != holder) {
        throw new IllegalStateException(
            holder == null ? reservedBy + " is under way" : "the import has ended");
      }
      return operation.get();
    } finally {
      end();
    }
  }

  /** Admits only one holder's changes, and tells others its name. Call it under the lock. */
  public void reserveFor(Object holder, String name) {
    reservation = holder;
    reservedBy = name;
  }

  /** Admits everybody's changes again. Call it under the lock. */
  public void endReservation() {
    reservation = null;
  }

  /** Returns the holder of the reservation. Call it under the lock. */
  public @Nullable Object reservation() {
    return reservation;
  }

  public boolean isHeldByCaller() {
    return lock.isHeldByCurrentThread();
  }

  /** Runs an action, which may make changes, while no other thread makes any. */
  public void hold(Runnable action) {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock();
    }
  }

  /** Starts a change, which must be ended. A listener is told that it cannot do the action. */
  public void begin(String action) {
    lock.lock();
    if (changing) {
      lock.unlock();
      throw new IllegalStateException("a commit listener cannot " + action);
    }
    changing = true;
  }

  public void end() {
    changing = false;
    lock.unlock();
  }
}
