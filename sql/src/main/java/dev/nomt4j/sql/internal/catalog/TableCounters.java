package dev.nomt4j.sql.internal.catalog;

/**
 * The numbers that a table has given out.
 *
 * @param hiddenKey the last hidden key, or 0
 * @param identity the greatest identity value so far, or {@code Long.MIN_VALUE}
 */
public record TableCounters(long hiddenKey, long identity) {
  public static final TableCounters UNUSED = new TableCounters(0, Long.MIN_VALUE);
}
