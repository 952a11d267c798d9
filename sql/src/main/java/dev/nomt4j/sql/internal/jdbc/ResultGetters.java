package dev.nomt4j.sql.internal.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.math.BigDecimal;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.SQLException;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Calendar;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Every way to read a column by its number. A number that does not fit is an error. */
abstract class ResultGetters extends LabelGetters {
  private static final ColumnType TINYINT = ColumnTypes.plain(ColumnType.Kind.TINYINT);
  private static final ColumnType SMALLINT = ColumnTypes.plain(ColumnType.Kind.SMALLINT);

  abstract @Nullable Object value(int column) throws SQLException;

  private <T> @Nullable T get(int column, ColumnType type, Class<T> javaClass) throws SQLException {
    Object value = value(column);
    try {
      return value == null ? null : javaClass.cast(Values.cast(value, type));
    } catch (SqlFailure e) {
      throw SqlFailure.checked(e);
    }
  }

  private Number number(int column, ColumnType type) throws SQLException {
    return Objects.requireNonNullElse(get(column, type, Number.class), 0);
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    Object value = value(column);
    return value == null ? null : Values.text(value);
  }

  @Override
  public @Nullable BigDecimal getBigDecimal(int column) throws SQLException {
    Object value = value(column);
    BigDecimal decimal = value == null ? null : Numbers.decimal(value);
    if (value != null && decimal == null) {
      throw SqlState.BAD_CAST.exception(Values.describe(value) + " is not a number");
    }
    return decimal;
  }

  @Override
  public byte @Nullable [] getBytes(int column) throws SQLException {
    return value(column) instanceof String text
        ? text.getBytes(UTF_8)
        : (byte[]) Values.exported(get(column, ColumnTypes.BINARY, byte[].class));
  }

  @Override
  public @Nullable Date getDate(int column, @Nullable Calendar zone) throws SQLException {
    LocalDate date = get(column, ColumnTypes.DATE, LocalDate.class);
    return date == null ? null : new Date(JdbcTypes.epochMillis(date.atStartOfDay(), zone));
  }

  @Override
  public @Nullable Time getTime(int column, @Nullable Calendar zone) throws SQLException {
    LocalTime time = get(column, ColumnTypes.TIME, LocalTime.class);
    return time == null
        ? null
        : new Time(JdbcTypes.epochMillis(time.atDate(LocalDate.EPOCH), zone));
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column, @Nullable Calendar zone) throws SQLException {
    if (value(column) instanceof Instant instant) {
      return Timestamp.from(instant);
    }
    LocalDateTime moment = get(column, ColumnTypes.TIMESTAMP, LocalDateTime.class);
    if (moment == null) {
      return null;
    }
    Timestamp timestamp = new Timestamp(JdbcTypes.epochMillis(moment, zone));
    timestamp.setNanos(moment.get(ChronoField.NANO_OF_SECOND));
    return timestamp;
  }

  @Override
  public @Nullable Object getObject(int column) throws SQLException {
    Object value = value(column);
    if (value instanceof LocalDate) {
      return getDate(column);
    } else if (value instanceof LocalTime) {
      return getTime(column);
    } else if (value instanceof Instant instant) {
      return instant.atOffset(ZoneOffset.UTC);
    }
    return value instanceof LocalDateTime ? getTimestamp(column) : Values.exported(value);
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    given(type, "the class");
    Object value = value(column);
    return value == null ? null : type.cast(convert(column, type));
  }

  private @Nullable Object convert(int column, Class<?> type) throws SQLException {
    return switch (type.getName()) {
      case "java.lang.Object" -> getObject(column);
      case "java.lang.String" -> getString(column);
      case "java.lang.Boolean" -> getBoolean(column);
      case "java.lang.Byte" -> getByte(column);
      case "java.lang.Short" -> getShort(column);
      case "java.lang.Integer" -> getInt(column);
      case "java.lang.Long" -> getLong(column);
      case "java.lang.Float" -> getFloat(column);
      case "java.lang.Double" -> getDouble(column);
      case "java.math.BigDecimal" -> getBigDecimal(column);
      case "java.math.BigInteger" -> requireNonNull(getBigDecimal(column)).toBigInteger();
      case "[B" -> getBytes(column);
      case "java.sql.Date" -> getDate(column);
      case "java.sql.Time" -> getTime(column);
      case "java.sql.Timestamp" -> getTimestamp(column);
      case "java.time.LocalDate" -> get(column, ColumnTypes.DATE, LocalDate.class);
      case "java.time.LocalTime" -> get(column, ColumnTypes.TIME, LocalTime.class);
      case "java.time.LocalDateTime" -> get(column, ColumnTypes.TIMESTAMP, LocalDateTime.class);
      case "java.time.OffsetDateTime" ->
          requireNonNull(getObject(column, Instant.class)).atOffset(ZoneOffset.UTC);
      case "java.time.ZonedDateTime" ->
          requireNonNull(getObject(column, Instant.class)).atZone(ZoneOffset.UTC);
      case "java.time.Instant" -> get(column, ColumnTypes.INSTANT, Instant.class);
      case "java.util.UUID" -> get(column, ColumnTypes.UUID, UUID.class);
      default -> throw unsupported("reading a " + type.getName());
    };
  }

  @Override
  public @Nullable InputStream getBinaryStream(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new ByteArrayInputStream(bytes);
  }

  @Override
  public @Nullable Reader getCharacterStream(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new StringReader(text);
  }

  @Override
  public @Nullable Blob getBlob(int column) throws SQLException {
    byte[] bytes = getBytes(column);
    return bytes == null ? null : new javax.sql.rowset.serial.SerialBlob(bytes);
  }

  @Override
  public @Nullable Clob getClob(int column) throws SQLException {
    String text = getString(column);
    return text == null ? null : new javax.sql.rowset.serial.SerialClob(text.toCharArray());
  }

  @Override
  public @Nullable Object getObject(int column, Map<String, Class<?>> types) throws SQLException {
    return getObject(column);
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    return Boolean.TRUE.equals(get(column, ColumnTypes.BOOLEAN, Boolean.class));
  }

  @Override
  public byte getByte(int column) throws SQLException {
    return number(column, TINYINT).byteValue();
  }

  @Override
  public short getShort(int column) throws SQLException {
    return number(column, SMALLINT).shortValue();
  }

  @Override
  public int getInt(int column) throws SQLException {
    return number(column, ColumnTypes.INTEGER).intValue();
  }

  @Override
  public long getLong(int column) throws SQLException {
    return number(column, ColumnTypes.BIGINT).longValue();
  }

  @Override
  public float getFloat(int column) throws SQLException {
    return (float) getDouble(column);
  }

  @Override
  public double getDouble(int column) throws SQLException {
    return number(column, ColumnTypes.DOUBLE).doubleValue();
  }

  @Override
  public @Nullable Date getDate(int column) throws SQLException {
    return getDate(column, null);
  }

  @Override
  public @Nullable Time getTime(int column) throws SQLException {
    return getTime(column, null);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    return getTimestamp(column, null);
  }

  @Override
  public @Nullable String getNString(int column) throws SQLException {
    return getString(column);
  }

  @Override
  public @Nullable Reader getNCharacterStream(int column) throws SQLException {
    return getCharacterStream(column);
  }

  @Override
  public @Nullable InputStream getAsciiStream(int column) throws SQLException {
    return getBinaryStream(column);
  }
}
