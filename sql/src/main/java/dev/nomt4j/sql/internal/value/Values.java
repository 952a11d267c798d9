package dev.nomt4j.sql.internal.value;

import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.HexFormat;
import java.util.Locale;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Converts values between types. A value is of one of the classes that {@code Kind} names. */
public final class Values {
  private static final int SHOWN_CHARS = 100;

  private Values() {}

  /** Takes in a value from a program, as a copy if it is mutable. */
  public static @Nullable Object of(@Nullable Object value) {
    if (value == null
        || value instanceof Integer
        || value instanceof Long
        || value instanceof String
        || value instanceof Boolean
        || value instanceof LocalDate) {
      return value;
    } else if (value instanceof BigDecimal decimal) {
      return Numbers.bounded(decimal);
    } else if (value instanceof BigInteger integer) {
      return Numbers.bounded(new BigDecimal(integer));
    } else if (value instanceof Double || value instanceof Float) {
      return Numbers.finite(((Number) value).doubleValue());
    } else if (value instanceof Short || value instanceof Byte) {
      return ((Number) value).intValue();
    } else if (value instanceof byte[] bytes) {
      return bytes.clone();
    } else if (value instanceof Character || value instanceof UUID) {
      return value.toString();
    }
    return ofTime(value);
  }

  private static Object ofTime(Object value) {
    if (value instanceof LocalTime) {
      return value;
    } else if (value instanceof LocalDateTime moment) {
      return convert(moment, ColumnTypes.TIMESTAMP);
    } else if (value instanceof Date date) {
      return date.toLocalDate();
    } else if (value instanceof Time time) {
      return time.toLocalTime().plusNanos(Math.floorMod(time.getTime(), 1000L) * 1_000_000);
    } else if (value instanceof Timestamp moment) {
      return ofTimestamp(moment.toLocalDateTime(), moment.toInstant());
    } else if (value instanceof Instant instant) {
      return ofTime(LocalDateTime.ofInstant(instant, ZoneOffset.UTC));
    } else if (value instanceof OffsetDateTime moment) {
      return ofTime(moment.toInstant());
    } else if (value instanceof ZonedDateTime moment) {
      return ofTime(moment.toInstant());
    }
    throw SqlState.NOT_SUPPORTED.failure("no SQL type holds a " + value.getClass().getName());
  }

  /**
   * Takes in a JDBC timestamp: a local time to a TIMESTAMP, and an instant to one with a time zone.
   */
  public static Object ofTimestamp(LocalDateTime local, Instant instant) {
    convert(local, ColumnTypes.TIMESTAMP);
    long seconds = local.toEpochSecond(ZoneOffset.UTC) - instant.getEpochSecond();
    // Before 1582 the two differ by days, since JDBC's calendar is then the Julian one.
    return seconds == 0 || Math.abs(seconds) > ZoneOffset.MAX.getTotalSeconds()
        ? local
        : local.atOffset(ZoneOffset.ofTotalSeconds((int) seconds));
  }

  /** Converts as an assignment does: a value that would lose anything is an error. */
  public static Object convert(Object value, ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN -> toBoolean(value, type);
      case TINYINT -> toInt(value, type, Byte.MAX_VALUE);
      case SMALLINT -> toInt(value, type, Short.MAX_VALUE);
      case INTEGER -> toInt(value, type, Integer.MAX_VALUE);
      case BIGINT -> value instanceof Long ? value : (Object) toLong(value, type);
      case DECIMAL -> toDecimal(value, type);
      case DOUBLE ->
          Numbers.finite(
              (value instanceof Number number ? number : decimal(value, type)).doubleValue());
      case VARCHAR -> toText(value, type);
      case VARBINARY -> toBinary(value, type);
      case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIMEZONE ->
          found(Times.convert(parsed(value, type), type.kind()), value, type);
      case UUID -> found(Binaries.uuid(value), value, type);
    };
  }

  /** Converts as CAST does: a fraction, or a part of a timestamp, may be dropped. */
  public static Object cast(Object value, ColumnType type) {
    Kind kind = type.kind();
    if (ColumnTypes.isExact(kind) && !(value instanceof Integer || value instanceof Long)) {
      RoundingMode mode = kind == Kind.DECIMAL ? RoundingMode.HALF_UP : RoundingMode.DOWN;
      BigDecimal decimal = decimal(value, type);
      return convert(
          decimal.scale() > type.scale() ? decimal.setScale(type.scale(), mode) : decimal, type);
    }
    if (kind == Kind.DATE || kind == Kind.TIME) {
      Object time = parsed(value, type);
      LocalDateTime moment = time instanceof LocalDate ? null : Times.local(time);
      if (moment != null) {
        return convert(kind == Kind.DATE ? moment.toLocalDate() : moment.toLocalTime(), type);
      }
    } else if (kind == Kind.VARCHAR && value instanceof Instant) {
      return convert(text(value), type);
    } else if (kind == Kind.VARBINARY && value instanceof String text) {
      return convert(found(Binaries.parse(text), value, type), type);
    }
    return convert(value, type);
  }

  /** Returns the value of a type that equals a comparable value, or null if there is none. */
  public static @Nullable Object equivalent(Object value, ColumnType type) {
    if (type.kind() == Kind.VARCHAR || type.kind() == Kind.VARBINARY) {
      return value;
    }
    try {
      return convert(value, type);
    } catch (SqlFailure doesNotFit) {
      return null;
    }
  }

  private static Object toBoolean(Object value, ColumnType type) {
    if (value instanceof Boolean) {
      return value;
    }
    return switch (text(value).strip().toLowerCase(Locale.ROOT)) {
      case "true", "t", "1" -> true;
      case "false", "f", "0" -> false;
      default -> throw mismatch(value, type);
    };
  }

  private static Object toInt(Object value, ColumnType type, int max) {
    long number = toLong(value, type);
    if (number > max || number < ~max) {
      throw outOfRange(value, type);
    }
    return value instanceof Integer ? value : (Object) (int) number;
  }

  private static long toLong(Object value, ColumnType type) {
    if (value instanceof Integer || value instanceof Long) {
      return ((Number) value).longValue();
    }
    BigInteger integer = rescaled(value, type, 19).unscaledValue();
    if (integer.bitLength() >= Long.SIZE) {
      throw outOfRange(value, type);
    }
    return integer.longValue();
  }

  private static BigDecimal toDecimal(Object value, ColumnType type) {
    return rescaled(value, type, type.precision() - type.scale());
  }

  private static BigDecimal rescaled(Object value, ColumnType type, int wholeDigits) {
    BigDecimal decimal = decimal(value, type);
    if (Numbers.wholeDigits(decimal) > wholeDigits) {
      throw outOfRange(value, type);
    }
    if (decimal.scale() > type.scale() && decimal.stripTrailingZeros().scale() > type.scale()) {
      throw SqlState.OUT_OF_RANGE.failure(
          describe(value) + " has too many digits after the point for " + type);
    }
    return decimal.setScale(type.scale());
  }

  private static BigDecimal decimal(Object value, ColumnType type) {
    BigDecimal decimal = Numbers.decimal(value);
    if (decimal == null) {
      throw mismatch(value, type);
    }
    return decimal;
  }

  private static String toText(Object value, ColumnType type) {
    String text = text(value instanceof Instant ? convert(value, ColumnTypes.TIMESTAMP) : value);
    int length = 0;
    for (int i = 0; i < text.length(); i++, length++) {
      if (Character.isSurrogate(text.charAt(i))
          && Character.isBmpCodePoint(text.codePointAt(i++))) {
        throw SqlState.BAD_CHARACTER.failure(
            "text has half of a surrogate pair at index " + (i - 1));
      }
    }
    checkLength(value, length, type);
    return text;
  }

  private static byte[] toBinary(Object value, ColumnType type) {
    byte[] bytes;
    if (value instanceof byte[] given) {
      bytes = given;
    } else if (value instanceof UUID id) {
      bytes = Binaries.bytes(id);
    } else if (value instanceof String text
        && (text.regionMatches(true, 0, "0x", 0, 2) || text.contains("\\"))) {
      // Plain text needs a CAST, since it may be hex that has lost its prefix.
      bytes = found(Binaries.parse(text), value, type);
    } else {
      throw mismatch(value, type);
    }
    checkLength(value, bytes.length, type);
    return bytes;
  }

  /** Returns whether text is whole bytes in hex. */
  public static boolean isHex(String text) {
    return text.length() % 2 == 0 && text.chars().allMatch(HexFormat::isHexDigit);
  }

  private static void checkLength(Object value, int length, ColumnType type) {
    if (type.precision() > 0 && length > type.precision()) {
      throw SqlState.TOO_LONG.failure(describe(value) + " is too long for " + type);
    }
  }

  private static Object parsed(Object value, ColumnType type) {
    return value instanceof String text ? TimeText.parse(text, type.kind()) : value;
  }

  private static <T> T found(@Nullable T converted, Object value, ColumnType type) {
    if (converted == null) {
      throw mismatch(value, type);
    }
    return converted;
  }

  private static SqlFailure mismatch(Object value, ColumnType type) {
    return SqlState.BAD_CAST.failure(describe(value) + " cannot be converted to " + type);
  }

  private static SqlFailure outOfRange(Object value, ColumnType type) {
    return SqlState.OUT_OF_RANGE.failure(describe(value) + " is out of range for " + type);
  }

  /** Returns a value's text, which {@link #convert} turns back into the value. */
  public static String text(Object value) {
    if (value instanceof String text) {
      return text;
    } else if (value instanceof BigDecimal decimal) {
      return decimal.toPlainString();
    } else if (value instanceof Double real) {
      return Numbers.text(real);
    } else if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    } else if (value instanceof Temporal time) {
      return Times.text(time);
    }
    return value.toString();
  }

  /** Returns a value as a message shows it. */
  public static String describe(@Nullable Object value) {
    if (value == null) {
      return "NULL";
    }
    String text = abridged(text(value));
    return value instanceof String ? "'" + text + "'" : text;
  }

  static String abridged(String text) {
    return text.length() <= SHOWN_CHARS ? text : text.substring(0, SHOWN_CHARS) + "...";
  }

  /** Returns a value that a program may keep. */
  public static @Nullable Object exported(@Nullable Object value) {
    return value instanceof byte[] bytes ? bytes.clone() : value;
  }
}
