package dev.nomt4j.cli.input.table;

import org.jspecify.annotations.Nullable;

/**
 * What a user has said about how a file spells its values. Where a part is null, only spellings
 * with one reading are accepted.
 *
 * @param exponents whether a number such as 1.2E+21 is exact, and not a spreadsheet's rounding
 * @param toUtc whether a timestamp with an offset is converted to UTC
 * @param nullText what stands for NULL, besides an empty field
 * @param keepCr whether a line break inside a text stays CR LF in a file with CR LF line ends
 */
public record Spellings(
    @Nullable DecimalMark decimal,
    @Nullable DateOrder dateOrder,
    boolean exponents,
    boolean toUtc,
    @Nullable String nullText,
    boolean keepCr) {
  /** Nothing said. */
  static final Spellings UNAMBIGUOUS = new Spellings(null, null, false, false, null, false);

  /** Returns these spellings with what a user has left open decided, and with offsets allowed. */
  Spellings orElse(DecimalMark mark, DateOrder order) {
    return new Spellings(
        decimal == null ? mark : decimal,
        dateOrder == null ? order : dateOrder,
        exponents,
        true,
        nullText,
        keepCr);
  }

  /** The mark before a number's fraction. The other one may group its digits. */
  public enum DecimalMark {
    POINT,
    COMMA
  }

  /** How to read a date that ends in its year. */
  public enum DateOrder {
    DMY,
    MDY
  }
}
