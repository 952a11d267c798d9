package dev.nomt4j.sql.internal.plan.scalar;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import dev.nomt4j.sql.internal.value.Numbers;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.LongBinaryOperator;
import org.apache.calcite.sql.SqlKind;

/**
 * The operations in which Calcite would wrap, lose digits, or differ from one machine to another.
 */
public final class Arithmetic {
  /**
   * {@link Math} may differ between processors in the last bit, which is enough to change a root.
   */
  public static final Map<String, DoubleUnaryOperator> STRICT =
      Map.of(
          "EXP",
          StrictMath::exp,
          "LN",
          StrictMath::log,
          "LOG10",
          StrictMath::log10,
          "CBRT",
          StrictMath::cbrt,
          "SIN",
          StrictMath::sin,
          "COS",
          StrictMath::cos,
          "TAN",
          StrictMath::tan,
          "COT",
          angle -> 1 / StrictMath.tan(angle));

  /**
   * Outside their domain these give what is not a number, which fails only if it is used as one.
   */
  static final Map<String, DoubleUnaryOperator> INVERSE =
      Map.of("ASIN", StrictMath::asin, "ACOS", StrictMath::acos, "ATAN", StrictMath::atan);

  static final Map<SqlKind, LongBinaryOperator> BITWISE =
      Map.of(
          SqlKind.BITAND,
          (a, b) -> a & b,
          SqlKind.BITOR,
          (a, b) -> a | b,
          SqlKind.BITXOR,
          (a, b) -> a ^ b);

  /** Added to any date, an interval of this length still overflows nothing in Calcite's code. */
  private static final int MAX_INTERVAL_YEARS = 1_000_000;

  private Arithmetic() {}

  /**
   * Applies PLUS, MINUS, TIMES, DIVIDE or MOD. A quotient is cut towards zero at its type's scale.
   */
  public static Object apply(SqlKind operator, Number a, Number b, ColumnType type) {
    if ((operator == SqlKind.DIVIDE || operator == SqlKind.MOD) && b.doubleValue() == 0) {
      throw SqlState.DIVISION_BY_ZERO.failure("division by zero");
    } else if (a instanceof Double || b instanceof Double) {
      return Values.cast(real(operator, a.doubleValue(), b.doubleValue()), type);
    } else if (type.kind() != ColumnType.Kind.DECIMAL && isSmall(a) && isSmall(b)) {
      return Values.convert(integer(operator, a.longValue(), b.longValue()), type);
    }
    BigDecimal x = requireNonNull(Numbers.decimal(a));
    BigDecimal y = requireNonNull(Numbers.decimal(b));
    return Values.cast(
        switch (operator) {
          case PLUS -> x.add(y);
          case MINUS -> x.subtract(y);
          case TIMES -> x.multiply(y);
          case DIVIDE -> x.divide(y, type.scale(), RoundingMode.DOWN);
          default -> x.remainder(y);
        },
        type);
  }

  /** No operation on two of these overflows a long. */
  private static boolean isSmall(Number number) {
    return number instanceof Integer
        || (number instanceof Long && number.longValue() == number.intValue());
  }

  private static long integer(SqlKind operator, long a, long b) {
    return switch (operator) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case DIVIDE -> a / b;
      default -> a % b;
    };
  }

  private static double real(SqlKind operator, double a, double b) {
    return switch (operator) {
      case PLUS -> a + b;
      case MINUS -> a - b;
      case TIMES -> a * b;
      case DIVIDE -> a / b;
      default -> a % b;
    };
  }

  /** Multiplies an interval, of months or of milliseconds, and cuts the product towards zero. */
  static Number scaleInterval(Number a, Number b, boolean months) {
    double estimate = a.doubleValue() * b.doubleValue();
    if (!(Math.abs(estimate) <= MAX_INTERVAL_YEARS * (months ? 12 : 366 * 86_400_000.0))) {
      throw SqlState.DATETIME_OVERFLOW.failure(
          "an interval has at most " + MAX_INTERVAL_YEARS + " years");
    }
    long product =
        ValueOrder.isApproximate(a) || ValueOrder.isApproximate(b)
            ? (long) estimate
            : ValueOrder.exact(a).multiply(ValueOrder.exact(b)).longValue();
    return months ? (Number) (int) product : (Number) product;
  }

  public static Object abs(Number value, ColumnType type) {
    return value.doubleValue() < 0
        ? apply(SqlKind.MINUS, 0, value, type)
        : Values.cast(value, type);
  }

  public static Object shiftLeft(Number value, Number bits, ColumnType type) {
    if (bits.longValue() < 0 || bits.longValue() >= Long.SIZE) {
      throw SqlState.OUT_OF_RANGE.failure("cannot shift by " + bits + " bits");
    }
    return Values.cast(
        new BigDecimal(BigInteger.valueOf(value.longValue()).shiftLeft(bits.intValue())), type);
  }

  public static Object round(Number value, long digits, ColumnType type) {
    BigDecimal decimal = requireNonNull(Numbers.decimal(value));
    int scale = (int) Math.max(-400, Math.min(digits, decimal.scale()));
    return Values.cast(decimal.setScale(scale, RoundingMode.HALF_UP), type);
  }

  /** TRUNCATE, and ROUND in a JDBC escape, which take a double to be the decimal that spells it. */
  static Object cut(Number value, long digits, RoundingMode mode, ColumnType type) {
    BigDecimal decimal = new BigDecimal(Spelling.of(value));
    int scale = (int) Math.max(-400, Math.min(digits, decimal.scale()));
    return Values.cast(decimal.setScale(scale, mode), type);
  }
}
