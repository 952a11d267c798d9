package dev.nomt4j.internal.commit;

import java.util.concurrent.locks.ReentrantLock;

/**
 * Lets one thread at a time change a store. The only code of a caller's that runs in the middle of
 * a change is a commit listener, so that is who is refused a second one.
 */
public final class WriterLock {
  private final ReentrantLock lock = new ReentrantLock();
  private boolean changing;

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
