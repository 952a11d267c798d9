package dev.nomt4j.internal.monitor;

import java.util.concurrent.atomic.LongAdder;

/** The counters behind {@link dev.nomt4j.Stats}. */
public final class Meters {
  public final LongAdder commits = new LongAdder();
  public final LongAdder freezeNanos = new LongAdder();
  public final LongAdder logNanos = new LongAdder();
  public final LongAdder syncNanos = new LongAdder();
  public final LongAdder throttleNanos = new LongAdder();
  public final LongAdder checkpoints = new LongAdder();
  public final LongAdder checkpointNanos = new LongAdder();
}
