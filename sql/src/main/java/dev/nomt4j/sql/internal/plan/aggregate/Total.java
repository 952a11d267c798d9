package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import java.math.BigDecimal;

/** A sum of numbers: exact and of any size, or of doubles, added one by one. */
final class Total {
  private final boolean exact;
  private double real;
  private long small;

  /** The decimals, and the integers that would have overflowed {@link #small}. */
  private BigDecimal large = BigDecimal.ZERO;

  Total(boolean exact) {
    this.exact = exact;
  }

  boolean isExact() {
    return exact;
  }

  void add(Number number) {
    if (!exact) {
      real += number.doubleValue();
    } else if (ValueOrder.isPrimitiveInteger(number)) {
      add(number.longValue());
    } else {
      large = large.add(ValueOrder.exact(number));
    }
  }

  private void add(long number) {
    long sum = small + number;
    if (((small ^ sum) & (number ^ sum)) < 0) {
      large = large.add(BigDecimal.valueOf(number));
    } else {
      small = sum;
    }
  }

  void merge(Total other) {
    real += other.real;
    add(other.small);
    if (other.large.signum() != 0) {
      large = large.add(other.large);
    }
  }

  Number value() {
    if (!exact) {
      return real;
    }
    return large.signum() == 0 ? (Number) small : decimal();
  }

  BigDecimal decimal() {
    return large.add(BigDecimal.valueOf(small));
  }
}
