package dev.nomt4j.sql.internal.plan.aggregate;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.value.Numbers;
import java.math.BigDecimal;
import java.math.RoundingMode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Covariances as doubles, and variances, which are those of a value with itself.
 *
 * <p>The textbook formula subtracts two large sums, and loses every digit when the values are close
 * together. So the sums are also kept of each value's distance from the first. Those decide when
 * the subtraction would lose more than 16 bits. Otherwise the textbook's result stands, since
 * stored roots have its last digits.
 */
final class Covariance implements Accumulator.Mergeable {
  private static final double LEAST_SHARE_LEFT = 0x1p-16;

  /** The least number of places in a quotient of decimals. */
  private static final int QUOTIENT_SCALE = 16;

  private final SqlKind kind;
  private final Side x;
  private final Side y;
  private long count;
  private double products;
  private double distanceProducts;

  /** The sums of one of the two arguments. */
  static final class Side {
    final int field;
    final int scale;
    final Total total;
    Number first = 0;
    double distances;

    Side(int field, RelDataType type) {
      this.field = field;
      this.scale = SqlTypeUtil.isDecimal(type) ? type.getScale() : 0;
      this.total = new Total(SqlTypeUtil.isDecimal(type));
    }

    double distanceTo(Number value) {
      if (ValueOrder.isApproximate(value)
          || (value instanceof Integer && first instanceof Integer)) {
        return value.doubleValue() - first.doubleValue();
      }
      return ValueOrder.exact(value).subtract(ValueOrder.exact(first)).doubleValue();
    }
  }

  Covariance(SqlKind kind, Side x, Side y) {
    this.kind = kind;
    this.x = x;
    this.y = y;
  }

  @Override
  public void add(@Nullable Object[] row) {
    Number a = (Number) requireNonNull(row[x.field]);
    Number b = (Number) requireNonNull(row[y.field]);
    if (count++ == 0) {
      x.first = a;
      y.first = b;
    }
    x.total.add(a);
    y.total.add(b);
    products += a.doubleValue() * b.doubleValue();
    double dx = x.distanceTo(a);
    double dy = x.field == y.field ? dx : y.distanceTo(b);
    x.distances += dx;
    y.distances += dy;
    distanceProducts += dx * dy;
  }

  @Override
  public void merge(Accumulator later) {
    Covariance other = (Covariance) later;
    if (other.count == 0) {
      return;
    } else if (count == 0) {
      x.first = other.x.first;
      y.first = other.y.first;
    }
    double dx = x.distanceTo(other.x.first);
    double dy = y.distanceTo(other.y.first);
    double rows = (double) other.count;
    distanceProducts +=
        other.distanceProducts + dx * other.y.distances + dy * other.x.distances + rows * dx * dy;
    x.distances += other.x.distances + rows * dx;
    y.distances += other.y.distances + rows * dy;
    x.total.merge(other.x.total);
    y.total.merge(other.y.total);
    products += other.products;
    count += other.count;
  }

  /** Returns what a sum of products is divided by, for a variance or a covariance of some rows. */
  static long divisor(SqlKind kind, long count) {
    return switch (kind) {
      case VAR_SAMP, STDDEV_SAMP, COVAR_SAMP -> count - 1;
      case REGR_SXX, REGR_SYY -> Math.min(count, 1);
      default -> count;
    };
  }

  static boolean isDeviation(SqlKind kind) {
    return kind == SqlKind.STDDEV_POP || kind == SqlKind.STDDEV_SAMP;
  }

  @Override
  public @Nullable Object result() {
    long divisor = divisor(kind, count);
    if (divisor <= 0) {
      return null;
    }
    double centred = products - productOfTotalsPerRow();
    if (!Double.isFinite(centred) || Math.abs(centred) < Math.abs(products) * LEAST_SHARE_LEFT) {
      centred = distanceProducts - x.distances * y.distances / (double) count;
    }
    double mean = (x.field == y.field ? Math.max(0, centred) : centred) / (double) divisor;
    return Numbers.finite(isDeviation(kind) ? Math.sqrt(mean) : mean);
  }

  private double productOfTotalsPerRow() {
    if (!x.total.isExact() || !y.total.isExact()) {
      return x.total.value().doubleValue() * y.total.value().doubleValue() / (double) count;
    }
    int scale = Math.max(x.scale + y.scale, QUOTIENT_SCALE);
    BigDecimal product = x.total.decimal().multiply(y.total.decimal());
    return product.divide(BigDecimal.valueOf(count), scale, RoundingMode.DOWN).doubleValue();
  }
}
