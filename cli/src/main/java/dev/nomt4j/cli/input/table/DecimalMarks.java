package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.Spellings.DecimalMark;
import org.jspecify.annotations.Nullable;

/**
 * Whether a file's 1.234 is a little over one. Where the decimal mark is a comma, it is a thousand
 * and more. Such a file shows itself by a 12,5 in any column, and is suspected from semicolons
 * until it has a 12.5.
 */
final class DecimalMarks {
  private final boolean semicolons;
  private boolean sawPoint;
  private boolean sawComma;
  private @Nullable String taken;

  DecimalMarks(char delimiter) {
    this.semicolons = delimiter == ';';
  }

  /** Tells whether to take the point in a number such as 1.234 as its decimal mark, for now. */
  boolean takePoint(String text) {
    if (taken == null && !sawComma) {
      taken = text;
    }
    return !sawComma;
  }

  /** Notes a number that only one decimal mark explains. */
  void saw(DecimalMark mark, String text) {
    sawPoint |= mark == DecimalMark.POINT;
    sawComma |= mark == DecimalMark.COMMA;
    if (sawComma && taken != null) {
      throw new BadInputException(
          "after %s, the earlier %s is ambiguous: name the decimal mark with --decimal"
              .formatted(quote(text), quote(taken)));
    }
  }

  /** Returns the first number whose point was taken and is still in doubt, if any. */
  @Nullable String doubted() {
    return semicolons && !sawPoint ? taken : null;
  }
}
