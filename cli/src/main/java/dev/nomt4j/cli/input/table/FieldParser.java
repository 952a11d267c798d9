package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.cli.input.table.TargetColumn.Kind;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the fields of one column into the Java values that JDBC takes for its type. */
final class FieldParser {
  private static final Pattern UUID_DIGITS =
      Pattern.compile("(?i)(?:urn:uuid:|\\{|0x)?((?:\\p{XDigit}{4}-?){7}\\p{XDigit}{4})}?");

  private final TargetColumn column;
  private final Spellings spellings;
  private final NumberParser numbers;
  private final DateParser dates;

  FieldParser(TargetColumn column, Spellings spellings, DecimalMarks marks, LaterFields later) {
    this.column = column;
    this.spellings = spellings;
    this.numbers = new NumberParser(column, spellings, marks, later);
    this.dates = new DateParser(spellings, later);
  }

  TargetColumn column() {
    return column;
  }

  @Nullable Object parse(String field) {
    if (field.equals(spellings.nullText())) {
      return null;
    }

    String text = column.kind() == Kind.TEXT ? field : field.strip();
    if (column.kind() != Kind.TEXT && meansNull(text)) {
      return null;
    }
    return switch (column.kind()) {
      case TEXT -> text;
      case BINARY -> Hex.value(text);
      case BOOLEAN -> truth(text);
      case EXACT -> exact(text);
      case FLOATING -> floating(text);
      case DATE -> dates.date(text);
      case TIME -> dates.time(text);
      case TIMESTAMP -> dates.timestamp(text);
      case INSTANT -> dates.instant(text);
      case UUID -> uuid(text);
    };
  }

  private static UUID uuid(String text) {
    Matcher parts = UUID_DIGITS.matcher(text);
    if (!parts.matches()) {
      throw new BadInputException(quote(text) + " is not a UUID");
    }
    ByteBuffer bytes = ByteBuffer.wrap(Hex.value(parts.group(1).replace("-", "")));
    return new UUID(bytes.getLong(), bytes.getLong());
  }

  static boolean meansNull(String text) {
    return text.isEmpty() || text.equalsIgnoreCase("NULL") || text.equals("\\N");
  }

  private static boolean truth(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1" -> true;
      case "false", "f", "no", "n", "0" -> false;
      default -> throw new BadInputException(quote(text) + " is not true or false");
    };
  }

  private BigDecimal exact(String text) {
    BigDecimal value = numbers.parse(text);
    if (value.scale() <= column.scale()) {
      return value;
    }
    if (value.stripTrailingZeros().scale() > column.scale()) {
      throw new BadInputException(
          quote(text) + " has more decimals than the column's " + column.scale());
    }
    return value.setScale(column.scale());
  }

  private double floating(String text) {
    BigDecimal written = numbers.parse(text);
    double value = Double.parseDouble(written.toString());
    if (Double.isInfinite(value) || (value == 0 && written.signum() != 0)) {
      throw new BadInputException(quote(text) + " is out of range for floating point");
    }
    return value;
  }
}
