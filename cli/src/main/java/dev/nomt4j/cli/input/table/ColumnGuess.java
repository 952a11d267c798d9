package dev.nomt4j.cli.input.table;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.Spellings.DateOrder;
import dev.nomt4j.cli.input.table.Spellings.DecimalMark;
import dev.nomt4j.cli.input.table.TargetColumn.Kind;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds the type of a column: the first of some candidates that reads all its fields, or else text.
 * What would lose something as a number, such as the zeros of 007, stays text. A field with two
 * readings fits, and is left to be settled or refused when it is loaded.
 */
final class ColumnGuess {
  private static final int MAX_DIGITS = 78;

  /** Not with a leading zero, a plus or plain spaces, as codes and telephone numbers have. */
  private static final String NUMBER = "[-−(]?(?!0\\d)[\\p{Nd}.,．'’\u00A0\u202F]+[-)]?";

  private static final Pattern TRUTH = Pattern.compile("(?i)true|false|t|f|yes|no");
  private static final Pattern EXACT = Pattern.compile(NUMBER);
  private static final Pattern FLOATING =
      Pattern.compile("(?!(\\D*\\d){22})" + NUMBER + "([eE][+-]?\\d+)?");
  private static final Pattern BYTES = Pattern.compile("(0[xX]|\\\\x)\\p{XDigit}*+");
  private static final Pattern CLOCK = Pattern.compile(".*:.*");
  private static final Pattern CALENDAR = Pattern.compile("(?!\\d+$)[^:]+");
  private static final Pattern MOMENT = Pattern.compile("(?!\\d+$).+");
  private static final Pattern ZONED = Pattern.compile("(?i).*:\\d\\d.*(Z|UTC|GMT|[+-][\\d:]+)");
  private static final Pattern UUID_GROUPS = Pattern.compile("\\w{8}(-\\w{4}){3}-\\w{12}");

  /** An IPv4 address can also be read as billions, with points between the thousands. */
  private static final Pattern ADDRESS =
      Pattern.compile("(25[0-5]|2[0-4]\\d|1?\\d?\\d)(\\.(25[0-5]|2[0-4]\\d|1\\d\\d)){3}");

  private final String name;
  private final Spellings spellings;
  private final List<Candidate> candidates = new ArrayList<>();
  private boolean hasValue;
  private boolean onlyAddresses = true;

  /** A type that has fitted so far, with the most digits that it has met. */
  private static final class Candidate {
    final Pattern shape;
    final FieldParser parser;
    int wholeDigits;
    int scale;
    boolean fitsLong = true;

    Candidate(Kind kind, Pattern shape, Spellings spellings) {
      TargetColumn column = new TargetColumn("", kind, MAX_DIGITS, true, false);
      this.shape = shape;
      this.parser = new FieldParser(column, spellings, new DecimalMarks(','), LaterFields.NONE);
    }

    boolean fits(String text) {
      try {
        if (!shape.matcher(text).matches()) {
          return false;
        } else if (parser.parse(text) instanceof BigDecimal number) {
          wholeDigits = Math.max(wholeDigits, number.precision() - number.scale());
          scale = Math.max(scale, number.scale());
          fitsLong &= number.unscaledValue().bitLength() < Long.SIZE;
        }
        return wholeDigits + scale <= MAX_DIGITS;
      } catch (BadInputException e) {
        return false;
      }
    }
  }

  ColumnGuess(String name, Spellings spellings) {
    this.name = name;
    this.spellings = spellings;
    candidates.add(new Candidate(Kind.BOOLEAN, TRUTH, spellings));
    addBothWays(Kind.EXACT, EXACT);
    addBothWays(Kind.FLOATING, FLOATING);
    candidates.add(new Candidate(Kind.BINARY, BYTES, spellings));
    candidates.add(new Candidate(Kind.TIME, CLOCK, spellings));
    addBothWays(Kind.DATE, CALENDAR);
    if (!spellings.toUtc()) {
      addBothWays(Kind.INSTANT, ZONED);
    }
    addBothWays(Kind.TIMESTAMP, MOMENT);
    candidates.add(new Candidate(Kind.UUID, UUID_GROUPS, spellings));
  }

  private void addBothWays(Kind kind, Pattern shape) {
    candidates.add(new Candidate(kind, shape, spellings.orElse(DecimalMark.POINT, DateOrder.DMY)));
    candidates.add(new Candidate(kind, shape, spellings.orElse(DecimalMark.COMMA, DateOrder.MDY)));
  }

  /** Takes a field, and returns whether it has a value in any type. */
  boolean see(@Nullable String field) {
    if (field == null
        || field.equals(spellings.nullText())
        || FieldParser.meansNull(field.strip())) {
      return false;
    }
    hasValue = true;
    onlyAddresses = onlyAddresses && ADDRESS.matcher(field.strip()).matches();
    candidates.removeIf(candidate -> !candidate.fits(field.strip()));
    return true;
  }

  TargetColumn column() {
    if (!hasValue || candidates.isEmpty() || (onlyAddresses && spellings.decimal() == null)) {
      return new TargetColumn(name, Kind.TEXT, 0, true, false);
    }
    Candidate best = candidates.get(0);
    return new TargetColumn(name, best.parser.column().kind(), best.scale, true, false);
  }

  /** Returns the type in SQL, with room for larger values than the file's. */
  String sqlType() {
    TargetColumn column = column();
    return switch (column.kind()) {
      case EXACT ->
          column.scale() == 0 && candidates.get(0).fitsLong
              ? "BIGINT"
              : "DECIMAL(" + MAX_DIGITS + ", " + column.scale() + ")";
      case FLOATING -> "DOUBLE";
      case BINARY -> "VARBINARY";
      case INSTANT -> "TIMESTAMP WITH TIME ZONE";
      default -> column.kind().name();
    };
  }
}
