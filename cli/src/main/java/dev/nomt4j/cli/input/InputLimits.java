package dev.nomt4j.cli.input;

import dev.nomt4j.Nomt;

/** How much of a file is held at once. */
public final class InputLimits {
  private static final int STATED_CHARS = 2 * Nomt.MAX_VALUE_BYTES + (1 << 20);

  /**
   * The longest JSON string or CSV row: the largest value in hex, and room for what stands beside
   * it. A small heap lowers it, so that an endless line is an error with a line number.
   */
  public static final int TEXT_CHARS =
      (int) Math.min(STATED_CHARS, Runtime.getRuntime().maxMemory() / 6);

  /** The most fields in a CSV row: four times as many as a spreadsheet has columns. */
  public static final int ROW_FIELDS = 1 << 16;

  public static final String TOO_WIDE = "the row is over the limit of " + ROW_FIELDS + " fields";

  private InputLimits() {}

  /** Returns the error for {@code what}, which is over a limit that the size of the heap sets. */
  public static BadInputException overHeapShare(String what, long limit, String unit) {
    return new BadInputException(
        "%s is over the limit of %s %s for this heap: give Java more, as in JAVA_OPTS=-Xmx4g"
            .formatted(what, limit, unit));
  }

  /** Says that {@code what} has passed {@link #TEXT_CHARS}. */
  public static String tooLong(String what) {
    return what
        + " is longer than "
        + TEXT_CHARS
        + (TEXT_CHARS == STATED_CHARS
            ? " characters (a value is at most 64 MiB)"
            : " characters, the limit for this heap (a value is at most 64 MiB, which needs"
                + " JAVA_OPTS=-Xmx1g)");
  }
}
