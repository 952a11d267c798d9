package dev.nomt4j.sql.internal.jdbc;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Nomt;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.nio.charset.StandardCharsets;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLType;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDateTime;
import java.util.Calendar;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Every way to set a parameter, in terms of one. Values are converted where they are used. */
abstract class ParameterSetters extends NomtStatement implements PreparedStatement {
  private static final int MAX_BYTES = Nomt.MAX_VALUE_BYTES;

  ParameterSetters(NomtConnection connection) {
    super(connection);
  }

  /** Gives a parameter a value that is already in our form. */
  abstract void bind(int index, Supplier<@Nullable Object> value) throws SQLException;

  @Override
  public void setObject(int index, @Nullable Object value) throws SQLException {
    bind(index, () -> Values.of(value));
  }

  @Override
  public void setNull(int index, int sqlType) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setNull(int index, int sqlType, String typeName) throws SQLException {
    setObject(index, null);
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType) throws SQLException {
    ColumnType type = JdbcTypes.columnType(sqlType);
    if (value instanceof Timestamp && sqlType == Types.TIMESTAMP) {
      setObject(index, value);
      return;
    }
    setObject(
        index,
        value == null || type == null
            ? value
            : SqlFailure.checking(
                () -> {
                  Object given = requireNonNull(Values.of(value));
                  return type.kind() == ColumnType.Kind.DECIMAL
                      ? Objects.requireNonNullElse(Numbers.decimal(given), given)
                      : Values.convert(given, type);
                }));
  }

  @Override
  public void setObject(int index, @Nullable Object value, int sqlType, int scaleOrLength)
      throws SQLException {
    if (value instanceof InputStream stream) {
      setBinaryStream(index, stream, scaleOrLength);
    } else if (value instanceof Reader reader) {
      setCharacterStream(index, reader, scaleOrLength);
    } else if (value != null && (sqlType == Types.DECIMAL || sqlType == Types.NUMERIC)) {
      setObject(index, SqlFailure.checking(() -> rounded(value, scaleOrLength)));
    } else {
      setObject(index, value, sqlType);
    }
  }

  private static Object rounded(Object value, int scale) {
    if (scale < 0 || scale > ColumnTypes.MAX_DIGITS) {
      throw SqlState.BAD_ARGUMENT.failure(
          "a scale is 0 to " + ColumnTypes.MAX_DIGITS + ", not " + scale);
    }
    return Values.cast(
        requireNonNull(Values.of(value)),
        new ColumnType(ColumnType.Kind.DECIMAL, ColumnTypes.MAX_DIGITS + scale, scale));
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type, int scaleOrLength)
      throws SQLException {
    setObject(index, value, code(type), scaleOrLength);
  }

  private static int code(SQLType type) throws SQLException {
    return Objects.requireNonNullElse(given(type, "the type").getVendorTypeNumber(), Types.OTHER);
  }

  @Override
  public void setObject(int index, @Nullable Object value, SQLType type) throws SQLException {
    setObject(index, value, code(type));
  }

  @Override
  public void setDate(int index, @Nullable Date value, @Nullable Calendar zone)
      throws SQLException {
    setObject(
        index,
        value == null || zone == null
            ? value
            : JdbcTypes.local(value.getTime(), zone).toLocalDate());
  }

  @Override
  public void setTime(int index, @Nullable Time value, @Nullable Calendar zone)
      throws SQLException {
    setObject(
        index,
        value == null || zone == null
            ? value
            : JdbcTypes.local(value.getTime(), zone).toLocalTime());
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value, @Nullable Calendar zone)
      throws SQLException {
    if (value == null || zone == null) {
      setObject(index, value);
      return;
    }
    LocalDateTime local = JdbcTypes.local(value.getTime(), zone).withNano(value.getNanos());
    bind(index, () -> Values.ofTimestamp(local, value.toInstant()));
  }

  @Override
  public void setBlob(int index, @Nullable Blob value) throws SQLException {
    setBinaryStream(index, value == null ? null : value.getBinaryStream());
  }

  @Override
  public void setClob(int index, @Nullable Clob value) throws SQLException {
    setCharacterStream(index, value == null ? null : value.getCharacterStream());
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    try {
      byte[] bytes = value == null ? null : value.readNBytes(limit(length));
      checkSize(bytes == null ? 0 : bytes.length);
      setObject(index, bytes);
    } catch (IOException e) {
      throw unreadable(index, e);
    }
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    StringBuilder text = new StringBuilder();
    try {
      char[] buffer = new char[4096];
      for (int read = 0; value != null && read >= 0 && text.length() < limit(length); ) {
        read = value.read(buffer, 0, Math.min(buffer.length, limit(length) - text.length()));
        text.append(buffer, 0, Math.max(0, read));
      }
    } catch (IOException e) {
      throw unreadable(index, e);
    }
    checkSize(text.length());
    setObject(index, value == null ? null : text.toString());
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, long length)
      throws SQLException {
    setCharacterStream(
        index,
        value == null ? null : new InputStreamReader(value, StandardCharsets.US_ASCII),
        length);
  }

  private static int limit(long length) throws SQLException {
    return (int) Math.min(notNegative(length, "a length"), MAX_BYTES + 1L);
  }

  private static void checkSize(int size) throws SQLException {
    if (size > MAX_BYTES) {
      throw SqlState.LIMIT.exception("a value has at most " + MAX_BYTES + " bytes");
    }
  }

  private static SQLException unreadable(int index, IOException cause) {
    return SqlFailure.checked(
        SqlState.BAD_DATA.failure(
            "cannot read the stream for parameter " + index + ": " + cause.getMessage(), cause));
  }

  @Override
  public void setBoolean(int index, boolean value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setByte(int index, byte value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setShort(int index, short value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setInt(int index, int value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setLong(int index, long value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setFloat(int index, float value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setDouble(int index, double value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBigDecimal(int index, @Nullable BigDecimal value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setBytes(int index, byte @Nullable [] value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setDate(int index, @Nullable Date value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTime(int index, @Nullable Time value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setTimestamp(int index, @Nullable Timestamp value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setAsciiStream(index, value, (long) length);
  }

  @Deprecated
  @Override
  public void setUnicodeStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    throw unsupported("setUnicodeStream");
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value, int length)
      throws SQLException {
    setBinaryStream(index, value, (long) length);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value, int length)
      throws SQLException {
    setCharacterStream(index, value, (long) length);
  }

  @Override
  public void setRef(int index, @Nullable Ref value) throws SQLException {
    throw unsupported("setRef");
  }

  @Override
  public void setArray(int index, @Nullable Array value) throws SQLException {
    throw unsupported("setArray");
  }

  @Override
  public void setURL(int index, @Nullable URL value) throws SQLException {
    throw unsupported("setURL");
  }

  @Override
  public void setRowId(int index, @Nullable RowId value) throws SQLException {
    throw unsupported("setRowId");
  }

  @Override
  public void setNString(int index, @Nullable String value) throws SQLException {
    setObject(index, value);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value, long length)
      throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  public void setNClob(int index, @Nullable NClob value) throws SQLException {
    setClob(index, value);
  }

  @Override
  public void setClob(int index, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  public void setBlob(int index, @Nullable InputStream value, long length) throws SQLException {
    setBinaryStream(index, value, length);
  }

  @Override
  public void setNClob(int index, @Nullable Reader value, long length) throws SQLException {
    setCharacterStream(index, value, length);
  }

  @Override
  public void setSQLXML(int index, @Nullable SQLXML value) throws SQLException {
    throw unsupported("setSQLXML");
  }

  @Override
  public void setAsciiStream(int index, @Nullable InputStream value) throws SQLException {
    setAsciiStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setBinaryStream(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setNCharacterStream(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setClob(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setBlob(int index, @Nullable InputStream value) throws SQLException {
    setBinaryStream(index, value, Long.MAX_VALUE);
  }

  @Override
  public void setNClob(int index, @Nullable Reader value) throws SQLException {
    setCharacterStream(index, value, Long.MAX_VALUE);
  }
}
