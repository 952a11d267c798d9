package dev.nomt4j.sql.internal.work;

import dev.nomt4j.sql.internal.value.SqlState;
import java.util.concurrent.TimeUnit;

/** Stops a statement when another thread asks, or when its time is up. */
public final class Cancellation {
  private static final int POLLS_PER_CLOCK = 256;

  private final int timeoutSeconds;
  private final long startNanos;
  private volatile boolean cancelled;
  private int polls;

  /** Starts the clock, unless the timeout is 0. */
  public Cancellation(int timeoutSeconds) {
    this.timeoutSeconds = timeoutSeconds;
    this.startNanos = timeoutSeconds == 0 ? 0 : System.nanoTime();
  }

  public void cancel() {
    cancelled = true;
  }

  /** Does a {@link #check} now and then. Cheap enough for every row. */
  public void poll() {
    if (cancelled || ++polls % POLLS_PER_CLOCK == 0) {
      check();
    }
  }

  public void check() {
    if (cancelled) {
      throw SqlState.CANCELLED.failure("the statement was cancelled");
    }
    if (timeoutSeconds > 0
        && System.nanoTime() - startNanos > TimeUnit.SECONDS.toNanos(timeoutSeconds)) {
      throw SqlState.TIMEOUT.failure("the statement ran for more than " + timeoutSeconds + " s");
    }
  }
}
