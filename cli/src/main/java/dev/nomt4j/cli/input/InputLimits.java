package dev.nomt4j.cli.input;

import dev.nomt4j.Nomt;

/** How much of a file is held at once. */
final class InputLimits {
  private static final int STATED_CHARS = 2 * Nomt.MAX_VALUE_BYTES + (1 << 20);

  /**
   * The longest JSON string or CSV row: the largest value in hex, and room for what stands beside
   * it. A small heap lowers it, so that an endless line is an error with a line number.
   */
  static final int TEXT_CHARS = (int) Math.min(STATED_CHARS, Runtime.getRuntime().maxMemory() / 6);

  private InputLimits() {}

  /** Says that {@code what} has passed {@link #TEXT_CHARS}. */
  static String tooLong(String what) {
    return what
        + " is longer than "
        + TEXT_CHARS
        + (TEXT_CHARS == STATED_CHARS
            ? " characters (a value is at most 64 MiB)"
            : " characters, the limit for this heap (a value is at most 64 MiB, which needs"
                + " JAVA_OPTS=-Xmx1g)");
  }
}
