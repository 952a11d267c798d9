package dev.nomt4j.sql.internal.value;

import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.time.OffsetDateTime;

/** The types that need no length, and facts about kinds. */
public final class ColumnTypes {
  /** The most digits in a DECIMAL: enough for 256 bits. */
  public static final int MAX_DIGITS = 78;

  public static final ColumnType BOOLEAN = plain(Kind.BOOLEAN);
  public static final ColumnType INTEGER = plain(Kind.INTEGER);
  public static final ColumnType BIGINT = plain(Kind.BIGINT);
  public static final ColumnType DOUBLE = plain(Kind.DOUBLE);
  public static final ColumnType TEXT = plain(Kind.VARCHAR);
  public static final ColumnType BINARY = plain(Kind.VARBINARY);
  public static final ColumnType DATE = plain(Kind.DATE);
  public static final ColumnType TIME = plain(Kind.TIME);
  public static final ColumnType TIMESTAMP = plain(Kind.TIMESTAMP);
  public static final ColumnType INSTANT = plain(Kind.TIMESTAMP_WITH_TIMEZONE);
  public static final ColumnType UUID = plain(Kind.UUID);

  private ColumnTypes() {}

  public static ColumnType plain(Kind kind) {
    return new ColumnType(kind, 0, 0);
  }

  /** Returns the type that holds a value, and all others of its class and scale. */
  public static ColumnType of(Object value) {
    if (value instanceof Integer) {
      return INTEGER;
    } else if (value instanceof String) {
      return TEXT;
    } else if (value instanceof Long) {
      return BIGINT;
    } else if (value instanceof OffsetDateTime) {
      return TIMESTAMP;
    } else if (value instanceof BigDecimal decimal) {
      return new ColumnType(Kind.DECIMAL, MAX_DIGITS + decimal.scale(), decimal.scale());
    }
    for (Kind kind : Kind.values()) {
      if (kind.javaClass().isInstance(value)) {
        return plain(kind);
      }
    }
    throw new IllegalArgumentException("not an SQL value: " + value.getClass().getName());
  }

  public static boolean isInteger(Kind kind) {
    return kind.javaClass() == Integer.class || kind == Kind.BIGINT;
  }

  public static boolean isExact(Kind kind) {
    return isInteger(kind) || kind == Kind.DECIMAL;
  }

  /** Returns whether values of one kind can be looked up among those of another, with no loss. */
  public static boolean comparable(Kind a, Kind b) {
    return a == b || (isExact(a) && isExact(b)) || (isTimestamp(a) && isTimestamp(b));
  }

  public static boolean isTimestamp(Kind kind) {
    return kind == Kind.TIMESTAMP || kind == Kind.TIMESTAMP_WITH_TIMEZONE;
  }

  /** Returns whether a kind's values count milliseconds, and may have nanoseconds besides. */
  public static boolean hasTimeOfDay(Kind kind) {
    return kind == Kind.TIME || isTimestamp(kind);
  }
}
