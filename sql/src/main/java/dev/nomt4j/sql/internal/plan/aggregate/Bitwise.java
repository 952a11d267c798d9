package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.operator.RowSizes;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.table.ColumnType;
import java.util.function.LongBinaryOperator;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** BIT_AND, BIT_OR and BIT_XOR, of integers or of binary values of one length. */
final class Bitwise implements Accumulator.Mergeable {
  private final int field;
  private final LongBinaryOperator operation;
  private final ColumnType type;
  private final Reservation memory;
  private @Nullable Object bits;

  Bitwise(SqlKind kind, int field, ColumnType type, Reservation memory) {
    this.field = field;
    this.type = type;
    this.memory = memory;
    this.operation =
        switch (kind) {
          case BIT_AND -> (a, b) -> a & b;
          case BIT_OR -> (a, b) -> a | b;
          default -> (a, b) -> a ^ b;
        };
  }

  @Override
  public void add(@Nullable Object[] row) {
    combine(row[field]);
  }

  @Override
  public void merge(Accumulator later) {
    combine(((Bitwise) later).bits);
  }

  private void combine(@Nullable Object more) {
    if (bits instanceof Number a && more instanceof Number b) {
      bits = operation.applyAsLong(a.longValue(), b.longValue());
    } else if (bits instanceof ByteString a && a.length() > 0) {
      bits = more instanceof ByteString b && b.length() > 0 ? combine(a, b) : a;
    } else if (more != null) {
      memory.add(RowSizes.length(more));
      bits = more;
    }
  }

  private ByteString combine(ByteString a, ByteString b) {
    if (a.length() != b.length()) {
      throw SqlState.BAD_DATA.failure(
          "a bitwise aggregate needs values of one length, not "
              + a.length()
              + " and "
              + b.length()
              + " bytes");
    }
    byte[] bytes = new byte[a.length()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) operation.applyAsLong(a.byteAt(i), b.byteAt(i));
    }
    return new ByteString(bytes);
  }

  @Override
  public @Nullable Object result() {
    return bits instanceof Number number
        ? CalciteTypes.toCalcite(Values.convert(number.longValue(), type), type.kind())
        : bits;
  }
}
