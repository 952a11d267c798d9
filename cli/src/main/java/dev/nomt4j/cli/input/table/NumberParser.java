package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.Spellings.DecimalMark;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the numbers of one column: with either decimal mark, grouped digits, an exponent, an
 * accountant's minus, or in hex. A number that only one decimal mark explains settles the mark for
 * the whole column, above it too.
 */
final class NumberParser {
  private static final int MAX_CHARS = 1200;
  private static final int DOUBLE_DIGITS = 15;
  private static final Pattern HEX = Pattern.compile("0[xX]\\p{XDigit}+");
  private static final Pattern NUMBER = Pattern.compile("([\\d.,' _]+)(?:([eE])([+-]?\\d{1,3}))?");
  private static final Pattern POINT_FORM = form(",", ".");
  private static final Pattern COMMA_FORM = form(".", ",");

  private final Spellings spellings;
  private final DecimalMarks marks;
  private final TargetColumn column;
  private LaterFields later;

  /** Whether the column keeps every digit, as an integer or a DECIMAL does. */
  private final boolean exact;

  private final boolean holdsThreeDecimals;
  private @Nullable DecimalMark settled;
  private @Nullable DecimalMark seen;
  private String seenIn = "";

  NumberParser(TargetColumn column, Spellings spellings, DecimalMarks marks, LaterFields later) {
    this.column = column;
    this.later = later;
    this.spellings = spellings;
    this.marks = marks;
    this.exact = column.kind() == TargetColumn.Kind.EXACT;
    this.holdsThreeDecimals = !exact || column.scale() >= 3;
  }

  /** Groups are of three digits or, before the last and as in India, of two. */
  private static Pattern form(String grouping, String mark) {
    String separator = "[" + grouping + "' _]";
    String grouped = "[1-9]\\d{0,2}(?:" + separator + "\\d{3})+";
    String indian = "[1-9]\\d?(?:" + separator + "\\d{2})+" + separator + "\\d{3}";
    return Pattern.compile(
        "(?=.*\\d)(\\d*|" + grouped + "|" + indian + ")(?:[" + mark + "](\\d*))?");
  }

  BigDecimal parse(String text) {
    if (text.length() > MAX_CHARS) {
      throw notANumber(text);
    }
    if (!text.isEmpty() && text.chars().allMatch(c -> c >= '0' && c <= '9')) {
      return new BigDecimal(text);
    }
    String plain = toAscii(text);
    if (plain.startsWith("(") && plain.endsWith(")")) {
      return unsigned(plain.substring(1, plain.length() - 1), text).negate();
    } else if (plain.endsWith("-")) {
      return unsigned(plain.substring(0, plain.length() - 1), text).negate();
    } else if (plain.startsWith("-")) {
      return unsigned(plain.substring(1), text).negate();
    }
    return unsigned(plain.startsWith("+") ? plain.substring(1) : plain, text);
  }

  /** Replaces the digits of other scripts, and typographic spaces and signs. */
  static String toAscii(String text) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      char c = chars[i];
      if (c < 0x80) {
        continue;
      }
      if (Character.isDigit(c)) {
        chars[i] = Character.forDigit(Character.digit(c, 10), 10);
      } else if (Character.isSpaceChar(c)) {
        chars[i] = ' ';
      } else if (c == '−' || c == '–') {
        chars[i] = '-';
      } else if (c == '’') {
        chars[i] = '\'';
      } else if (c >= '！' && c <= '～') {
        chars[i] = (char) (c - '！' + '!');
      }
    }
    return new String(chars).strip();
  }

  private BigDecimal unsigned(String number, String text) {
    if (HEX.matcher(number).matches()) {
      return new BigDecimal(new BigInteger(number.substring(2), 16));
    }
    Matcher parts = NUMBER.matcher(number.strip());
    if (!parts.matches()) {
      throw notANumber(text);
    }
    BigDecimal value = mantissa(parts.group(1), parts.group(3) != null, text);
    if (parts.group(3) == null) {
      return value;
    }
    value = value.scaleByPowerOfTen(Integer.parseInt(parts.group(3)));
    // Spreadsheets write E+ and keep the digits that fit the cell; programs keep a double's.
    boolean mayBeRounded =
        (parts.group(2).equals("E") && parts.group(3).startsWith("+"))
            || value.precision() - value.scale() > DOUBLE_DIGITS;
    if (exact
        && value.scale() < 0
        && value.signum() != 0
        && mayBeRounded
        && !spellings.exponents()) {
      throw new BadInputException(
          quote(text)
              + " may have been rounded by a spreadsheet: export the column as text, or say with"
              + " --exponents that such numbers are exact");
    }
    return value.scale() < 0 ? value.setScale(0) : value;
  }

  private BigDecimal mantissa(String digits, boolean hasExponent, String text) {
    BigDecimal byPoint = read(POINT_FORM, digits);
    BigDecimal byComma = read(COMMA_FORM, digits);
    DecimalMark mark;
    if (byPoint == null && byComma == null) {
      throw notANumber(text);
    } else if (byPoint != null && byComma != null && byPoint.compareTo(byComma) == 0) {
      return byPoint;
    } else if (spellings.decimal() != null) {
      mark = spellings.decimal();
    } else if (byPoint == null || byComma == null) {
      mark = byPoint == null ? DecimalMark.COMMA : DecimalMark.POINT;
      settled = mark;
      marks.saw(mark, text);
    } else if (hasExponent && digits.contains(".")) {
      mark = DecimalMark.POINT;
    } else if (isSettled()) {
      mark = requireNonNull(settled);
    } else if (digits.contains(".") && holdsThreeDecimals && marks.takePoint(text)) {
      mark = DecimalMark.POINT;
    } else {
      throw new BadInputException(
          "%s is ambiguous: it is %s with --decimal point, and %s with --decimal comma"
              .formatted(quote(text), byPoint, byComma));
    }
    BigDecimal value = mark == DecimalMark.POINT ? byPoint : byComma;
    if (value == null) {
      throw new BadInputException(quote(text) + " does not agree with --decimal");
    }
    remember(mark, text);
    return value;
  }

  /** Looks down the column for a number that settles it, once. */
  private boolean isSettled() {
    if (settled == null && !later.equals(LaterFields.NONE)) {
      NumberParser trial =
          new NumberParser(column, spellings, new DecimalMarks(','), LaterFields.NONE);
      later.tryUntil(trial::parse, () -> trial.settled != null);
      later = LaterFields.NONE;
      settled = trial.settled;
    }
    return settled != null;
  }

  private void remember(DecimalMark mark, String text) {
    if (seen == null) {
      seen = mark;
      seenIn = text;
    } else if (seen != mark) {
      throw new BadInputException(
          "%s and the earlier %s have different decimal marks: name the right one with --decimal"
              .formatted(quote(text), quote(seenIn)));
    }
  }

  private static @Nullable BigDecimal read(Pattern form, String digits) {
    Matcher parts = form.matcher(digits);
    if (!parts.matches()) {
      return null;
    }
    StringBuilder plain = new StringBuilder("0");
    parts.group(1).chars().filter(Character::isDigit).forEach(plain::appendCodePoint);
    if (parts.group(2) != null) {
      plain.append('.').append(parts.group(2));
    }
    return new BigDecimal(plain.toString());
  }

  private static BadInputException notANumber(String text) {
    return new BadInputException(quote(text) + " is not a number");
  }
}
