package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.value.Binaries;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Times;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The canonical bytes of a row.
 *
 * <pre>
 * row    [hidden key: varint, if the table has one] field...
 * field  00 for NULL, or varint(length + 1) and that many bytes:
 *          text          UTF-8
 *          binary        as it is
 *          DOUBLE        8 bytes of IEEE 754, never NaN, infinite or -0.0
 *          UUID          16 bytes
 *          a time that is finer than a millisecond
 *                        8 bytes of milliseconds, rounded down, and 3 of the nanoseconds left
 *          all others    the shortest big-endian two's complement, of at least one byte, of the
 *                        number that the key format takes
 * </pre>
 *
 * The last fields are left out for as long as they equal their columns' backfill, which is NULL
 * unless the column was added with a default. So adding a column rewrites nothing, and a row has
 * the same bytes whether it was written before or after.
 */
final class RowFormat {
  private static final int FRACTION_BYTES = 3;
  private static final int FINE_TIME_BYTES = Long.BYTES + FRACTION_BYTES;

  private RowFormat() {}

  static byte[] encode(Tuple row) {
    List<ColumnDef> columns = row.table().columns();
    int count = row.width();
    while (count > 0
        && Objects.deepEquals(row.value(count - 1), columns.get(count - 1).backfill())) {
      count--;
    }
    ByteSink out = new ByteSink();
    if (row.table().hasHiddenKey()) {
      out.varint(row.hiddenKey());
    }
    for (int i = 0; i < count; i++) {
      writeField(out, row.value(i));
    }
    return out.toBytes();
  }

  static void writeField(ByteSink out, @Nullable Object value) {
    if (value == null) {
      out.put(0);
    } else if (value instanceof Integer || value instanceof Long) {
      writeNumber(out, ((Number) value).longValue());
    } else if (value instanceof String text) {
      out.text(text);
    } else if (value instanceof byte[] bytes) {
      out.blob(bytes);
    } else if (value instanceof BigDecimal decimal) {
      out.blob(decimal.unscaledValue().toByteArray());
    } else if (value instanceof Double real) {
      out.put(Long.BYTES + 1).fixed(Double.doubleToLongBits(real), Long.BYTES);
    } else if (value instanceof Boolean truth) {
      writeNumber(out, truth ? 1 : 0);
    } else if (value instanceof UUID id) {
      out.blob(Binaries.bytes(id));
    } else if (Times.fraction(value) > 0) {
      out.put(FINE_TIME_BYTES + 1)
          .fixed(Times.number(value), Long.BYTES)
          .fixed(Times.fraction(value), FRACTION_BYTES);
    } else {
      writeNumber(out, Times.number(value));
    }
  }

  private static void writeNumber(ByteSink out, long value) {
    int length = (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value)) / 8 + 1;
    out.put(length + 1).fixed(value, length);
  }

  static Tuple decode(TableDef table, byte[] bytes) {
    ByteSource in = new ByteSource(bytes);
    long hiddenKey = table.hasHiddenKey() ? in.varint() : 0;
    List<ColumnDef> columns = table.columns();
    @Nullable Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      ColumnDef column = columns.get(i);
      values[i] = in.atEnd() ? column.backfill() : readField(in, column.type());
      if (values[i] == null && !column.nullable()) {
        throw new IllegalArgumentException("NULL in column " + column.name());
      }
    }
    in.expectEnd();
    return new Tuple(table, values, hiddenKey);
  }

  static @Nullable Object readField(ByteSource in, ColumnType type) {
    int length = in.count() - 1;
    if (length < 0) {
      return null;
    }
    try {
      return switch (type.kind()) {
        case BOOLEAN -> in.fixed(length) != 0;
        case TINYINT, SMALLINT, INTEGER -> Math.toIntExact(in.fixed(length));
        case BIGINT -> in.fixed(length);
        case DECIMAL ->
            length <= Long.BYTES
                ? BigDecimal.valueOf(in.fixed(length), type.scale())
                : new BigDecimal(new BigInteger(in.bytes(length)), type.scale());
        case DOUBLE -> Double.longBitsToDouble(in.fixed(length));
        case VARCHAR -> in.utf8(length);
        case VARBINARY -> in.bytes(length);
        case DATE, TIME, TIMESTAMP, TIMESTAMP_WITH_TIMEZONE -> readTime(in, type.kind(), length);
        case UUID -> readUuid(in, length);
      };
    } catch (ArithmeticException | DateTimeException e) {
      throw new IllegalArgumentException("a value is out of range for " + type, e);
    }
  }

  private static Object readTime(ByteSource in, ColumnType.Kind kind, int length) {
    if (length != FINE_TIME_BYTES || !ColumnTypes.hasTimeOfDay(kind)) {
      return Times.ofNumber(kind, in.fixed(length), 0);
    }
    long millis = in.fixed(Long.BYTES);
    long fraction = in.fixed(FRACTION_BYTES);
    if (fraction <= 0 || fraction >= Times.NANOS_PER_MILLI) {
      throw new IllegalArgumentException("a millisecond with " + fraction + " nanoseconds");
    }
    return Times.ofNumber(kind, millis, (int) fraction);
  }

  private static UUID readUuid(ByteSource in, int length) {
    if (length != Binaries.UUID_BYTES) {
      throw new IllegalArgumentException("a UUID of " + length + " bytes");
    }
    return new UUID(in.fixed(Long.BYTES), in.fixed(Long.BYTES));
  }
}
