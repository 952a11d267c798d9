package dev.nomt4j.cli.input.state;

/** What to do when a file has one key twice, with different values. */
public enum DuplicatePolicy {
  ERROR,
  FIRST,
  LAST;

  /** How to get past the error. */
  public static final String REMEDY = "remove one, or choose with --duplicates first or last";
}
