package dev.nomt4j;

import java.util.List;

/**
 * What {@link Nomt#check} found. Where it met damage, the counts stop short.
 *
 * <p>Only the store implements this interface, and later releases may add to it.
 */
public interface CheckReport {
  /** Returns the head that was checked. */
  Head head();

  /** Returns the number of keys in the state. */
  long stateKeys();

  /** Returns the number of keys in aux. */
  long auxKeys();

  /** Returns the number of pages that the trees reach. */
  long pages();

  /** Returns the number of records in the log. */
  long logRecords();

  /** Returns one line for each piece of damage, with its file and place. */
  List<String> problems();

  /** Tells whether nothing is wrong. */
  default boolean isSound() {
    return problems().isEmpty();
  }
}
