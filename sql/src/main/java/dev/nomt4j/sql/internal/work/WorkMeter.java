package dev.nomt4j.sql.internal.work;

import dev.nomt4j.sql.internal.value.SqlState;

/**
 * Counts one statement's work, and stops it at its limits. One thread uses it at a time.
 *
 * <p>Nothing may be charged that differs between nodes: not planning, which is cached, and not how
 * the store finds a row.
 */
public final class WorkMeter implements AutoCloseable {
  public static final long NO_LIMIT = Long.MAX_VALUE;

  /** The longest text, binary or collection that a statement can build. */
  public static final int MAX_VALUE_BYTES = 1 << 28;

  private static final int BYTES_PER_UNIT = 64;
  private static final int UNITS_PER_KEY_WRITTEN = 4;

  private final long maxWork;
  private final MemoryAccount memory;
  private final Cancellation cancellation;
  private long units;
  private boolean free;

  /** Takes {@link #NO_LIMIT} as the memory to mean a share of the heap. */
  public WorkMeter(long maxWork, long maxMemoryBytes, Cancellation cancellation) {
    this.maxWork = maxWork;
    this.memory = new MemoryAccount(maxMemoryBytes);
    this.cancellation = cancellation;
  }

  /** Returns a meter for the driver's own queries. */
  public static WorkMeter unlimited() {
    return new WorkMeter(NO_LIMIT, NO_LIMIT, new Cancellation(0));
  }

  public Cancellation cancellation() {
    return cancellation;
  }

  public boolean isLimited() {
    return maxWork != NO_LIMIT;
  }

  /** Returns the units used so far, which are never more than the limit. */
  public long units() {
    return units;
  }

  /** Charges for looking up a key, or for starting a scan. */
  public void seek() {
    charge(1);
  }

  /** Charges for a row that is read from a table, or made by an operator. */
  public void row(long lengthBytes) {
    memory.dropScratch();
    charge(1 + lengthBytes / BYTES_PER_UNIT);
  }

  /** Charges for a row that is written, with the number of keys that are written or checked. */
  public void write(int keys, long lengthBytes) {
    memory.dropScratch();
    charge((long) keys * UNITS_PER_KEY_WRITTEN + lengthBytes / BYTES_PER_UNIT);
  }

  /** Charges for a value that is about to be built. It counts as memory until the next row. */
  public void build(long lengthBytes) {
    charge(lengthBytes / BYTES_PER_UNIT);
    checkLength(lengthBytes);
    memory.addScratch(lengthBytes);
  }

  /** Refuses a value that would be too long. */
  public static void checkLength(long lengthBytes) {
    if (lengthBytes > MAX_VALUE_BYTES) {
      throw SqlState.LIMIT.failure(
          "a value would be " + lengthBytes + " long, and the limit is " + MAX_VALUE_BYTES);
    }
  }

  public void charge(long more) {
    cancellation.poll();
    if (free) {
      return;
    } else if (more > maxWork - units) {
      units = maxWork;
      throw SqlState.LIMIT.failure(
          "the statement needs more work than the limit maxWork=" + maxWork + " allows");
    }
    units += more;
  }

  /** Stops the statement if it is cancelled or out of time. Cheap enough for any loop. */
  public void poll() {
    cancellation.poll();
  }

  /** Notes that the values built so far are garbage, or are in a {@link Reservation}. */
  public void nextRow() {
    memory.dropScratch();
    cancellation.poll();
  }

  /** Runs an action whose work may differ between nodes, and so is not charged. */
  public void uncharged(Runnable action) {
    boolean before = free;
    free = true;
    try {
      action.run();
    } finally {
      free = before;
    }
  }

  /** Opens a reservation, which ends when it is closed, or else with the statement. */
  public Reservation reserve() {
    return new Reservation(memory);
  }

  /** Ends the statement. Its units can still be read. */
  @Override
  public void close() {
    memory.close();
  }
}
