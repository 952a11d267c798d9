package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** The variance or the deviation of decimals. Its sums are exact, so nothing cancels. */
final class DecimalVariance implements Accumulator.Mergeable {
  private final SqlKind kind;
  private final int field;
  private final ColumnType type;
  private BigDecimal total = BigDecimal.ZERO;
  private BigDecimal squares = BigDecimal.ZERO;
  private long count;

  DecimalVariance(SqlKind kind, int field, ColumnType type) {
    this.kind = kind;
    this.field = field;
    this.type = type;
  }

  @Override
  public void add(@Nullable Object[] row) {
    BigDecimal value = ValueOrder.exact((Number) requireNonNull(row[field]));
    total = total.add(value);
    squares = squares.add(value.multiply(value));
    count++;
  }

  @Override
  public void merge(Accumulator later) {
    DecimalVariance other = (DecimalVariance) later;
    total = total.add(other.total);
    squares = squares.add(other.squares);
    count += other.count;
  }

  @Override
  public @Nullable Object result() {
    long divisor = Covariance.divisor(kind, count);
    if (divisor <= 0) {
      return null;
    }
    BigDecimal variance = divide(squares.subtract(divide(total.multiply(total), count)), divisor);
    return Values.cast(
        Covariance.isDeviation(kind) ? (Object) Math.sqrt(variance.doubleValue()) : variance, type);
  }

  private BigDecimal divide(BigDecimal dividend, long divisor) {
    return dividend.divide(BigDecimal.valueOf(divisor), 2 * type.scale(), RoundingMode.DOWN);
  }
}
