package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.Nomt;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.sql.Date;
import java.sql.JDBCType;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.util.Calendar;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Our types and values as JDBC has them. */
final class JdbcTypes {
  private JdbcTypes() {}

  static int code(Kind kind) {
    return kind == Kind.UUID ? Types.OTHER : JDBCType.valueOf(kind.name()).getVendorTypeNumber();
  }

  static String name(Kind kind) {
    return kind == Kind.DECIMAL ? kind.name() : ColumnTypes.plain(kind).toString();
  }

  static @Nullable ColumnType columnType(int code) {
    Kind kind =
        switch (code) {
          case Types.BIT -> Kind.BOOLEAN;
          case Types.OTHER, Types.TIMESTAMP_WITH_TIMEZONE -> null;
          case Types.NUMERIC -> Kind.DECIMAL;
          case Types.FLOAT, Types.REAL -> Kind.DOUBLE;
          case Types.CHAR, Types.NCHAR, Types.NVARCHAR, Types.LONGVARCHAR, Types.CLOB ->
              Kind.VARCHAR;
          default ->
              Stream.of(Kind.values())
                  .filter(candidate -> code(candidate) == code)
                  .findFirst()
                  .orElse(null);
        };
    return kind == null ? null : ColumnTypes.plain(kind);
  }

  /** Returns the most digits, characters or bytes. */
  static int precision(ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN -> 1;
      case TINYINT -> 3;
      case SMALLINT -> 5;
      case INTEGER, DATE -> 10;
      case BIGINT -> 19;
      case DOUBLE -> 17;
      case TIME -> 18;
      case TIMESTAMP -> 29;
      case TIMESTAMP_WITH_TIMEZONE -> 32;
      case UUID -> 36;
      case DECIMAL -> type.precision() == 0 ? ColumnTypes.MAX_DIGITS : type.precision();
      case VARCHAR, VARBINARY -> type.precision() == 0 ? Nomt.MAX_VALUE_BYTES : type.precision();
    };
  }

  static int scale(ColumnType type) {
    return ColumnTypes.hasTimeOfDay(type.kind()) ? 9 : type.scale();
  }

  static boolean isNumber(Kind kind) {
    return Number.class.isAssignableFrom(kind.javaClass());
  }

  static Class<?> objectClass(Kind kind) {
    return switch (kind) {
      case DATE -> Date.class;
      case TIME -> Time.class;
      case TIMESTAMP -> Timestamp.class;
      case TIMESTAMP_WITH_TIMEZONE -> OffsetDateTime.class;
      default -> kind.javaClass();
    };
  }

  static LocalDateTime local(long epochMillis, Calendar zone) {
    return LocalDateTime.ofInstant(
        Instant.ofEpochMilli(epochMillis), zone.getTimeZone().toZoneId());
  }

  /** Returns a local time's instant in a calendar's zone, or in the JVM's as JDBC requires. */
  static long epochMillis(LocalDateTime local, @Nullable Calendar zone) {
    return zone == null
        ? Timestamp.valueOf(local).getTime()
        : local.atZone(zone.getTimeZone().toZoneId()).toInstant().toEpochMilli();
  }
}
