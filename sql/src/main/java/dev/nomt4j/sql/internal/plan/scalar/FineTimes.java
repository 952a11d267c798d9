package dev.nomt4j.sql.internal.plan.scalar;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.CalciteTypes;
import dev.nomt4j.sql.internal.plan.analyze.TimeNumbers;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Times;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalTime;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.TimeUnitRange;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Makes the functions of times exact to the nanosecond. Calcite's code knows only milliseconds. */
final class FineTimes {
  private static final BigInteger NANOS_PER_MILLI = BigInteger.valueOf(Times.NANOS_PER_MILLI);

  private FineTimes() {}

  /** Gives Calcite's code for a call whole milliseconds, and accounts for the rest. */
  static Scalar around(RexCall call, List<RexNode> operands, Scalar calcite) {
    int[] times =
        IntStream.range(0, operands.size()).filter(i -> kindOf(operands.get(i)) != null).toArray();
    return times.length == 0
        ? calcite
        : (run, in) -> {
          @Nullable Object[] whole = in.clone();
          int[] fractions = new int[times.length];
          for (int i = 0; i < times.length; i++) {
            if (in[times[i]] instanceof BigDecimal fine) {
              fractions[i] = TimeNumbers.fraction(fine);
              whole[times[i]] =
                  TimeNumbers.of(
                      requireNonNull(kindOf(operands.get(times[i]))),
                      TimeNumbers.millis(fine) + carry(call, in, times, i),
                      0);
            }
          }
          int fraction = IntStream.of(fractions).max().orElseThrow();
          if (fraction == 0) {
            return calcite.eval(run, in);
          }
          Object result = calcite.eval(run, whole);
          return result == null ? null : finish(call, result, fraction);
        };
  }

  private static @Nullable Kind kindOf(RexNode node) {
    ColumnType type = CalciteTypes.ours(node.getType());
    return type != null && ColumnTypes.hasTimeOfDay(type.kind()) ? type.kind() : null;
  }

  /**
   * Returns 1 where a time must be rounded up: for CEIL, and so that a difference is cut, not
   * rounded.
   */
  private static int carry(RexCall call, @Nullable Object[] in, int[] times, int which) {
    if (call.getOperator().equals(SqlStdOperatorTable.MINUS_DATE)
        && SqlTypeUtil.isInterval(call.getType())
        && in[times[which]] instanceof Number own
        && in[times[times.length - 1 - which]] instanceof Number other) {
      return ValueOrder.compare(own, other) < 0
              && TimeNumbers.fraction(own) > TimeNumbers.fraction(other)
          ? 1
          : 0;
    }
    return call.isA(SqlKind.CEIL) && nanosIn(call, 1) == 0 ? 1 : 0;
  }

  /** Returns the nanoseconds in the unit that an operand names, or 0 for a millisecond or more. */
  private static int nanosIn(RexCall call, int operand) {
    Object unit =
        call.getOperands().get(operand) instanceof RexLiteral flag ? flag.getValue() : null;
    return unit == TimeUnitRange.NANOSECOND ? 1 : unit == TimeUnitRange.MICROSECOND ? 1000 : 0;
  }

  private static Object finish(RexCall call, Object result, int fraction) {
    Kind kind = kindOf(call);
    if (call.isA(SqlKind.EXTRACT)) {
      int unit = nanosIn(call, 0);
      return unit == 0 ? result : (Object) (((Number) result).longValue() + fraction / unit);
    } else if (call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS)) {
      return kind == null ? result : TimeNumbers.of(kind, ((Number) result).longValue(), fraction);
    } else if (kind != null && (call.isA(SqlKind.FLOOR) || call.isA(SqlKind.CEIL))) {
      int unit = nanosIn(call, 1);
      int kept = unit == 0 ? 0 : (fraction + (call.isA(SqlKind.CEIL) ? unit - 1 : 0)) / unit * unit;
      return TimeNumbers.of(
          kind,
          ((Number) result).longValue() + kept / Times.NANOS_PER_MILLI,
          kept % Times.NANOS_PER_MILLI);
    }
    throw SqlState.NOT_SUPPORTED.failure(
        call.getOperator().getName()
            + " is not supported for a time that is finer than a millisecond");
  }

  /** TIMESTAMPADD, of a unit's nanoseconds, a count and a time. */
  static Object later(Object[] in, ColumnType type) {
    BigInteger step =
        requireNonNull(Numbers.decimal(in[1]))
            .multiply(BigDecimal.valueOf((Integer) in[0]))
            .toBigInteger();
    BigInteger sum = nanos(Values.convert(in[2], type)).add(step);
    BigInteger fraction = sum.mod(NANOS_PER_MILLI);
    return Values.convert(
        Times.ofNumber(
            type.kind(),
            sum.subtract(fraction).divide(NANOS_PER_MILLI).longValueExact(),
            fraction.intValue()),
        type);
  }

  /** TIMESTAMPDIFF, of a unit's nanoseconds and two times. */
  static long elapsed(Object[] in) {
    ColumnType type = in[1] instanceof LocalTime ? ColumnTypes.TIME : ColumnTypes.INSTANT;
    return nanos(Values.convert(in[2], type))
        .subtract(nanos(Values.convert(in[1], type)))
        .divide(BigInteger.valueOf((Integer) in[0]))
        .longValueExact();
  }

  private static BigInteger nanos(Object time) {
    return BigInteger.valueOf(Times.number(time))
        .multiply(NANOS_PER_MILLI)
        .add(BigInteger.valueOf(Times.fraction(time)));
  }
}
