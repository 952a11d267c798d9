package dev.nomt4j.sql.internal.plan.analyze;

import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Times and timestamps as a plan holds them: a count of milliseconds, as in Calcite. One that is
 * finer is a decimal with six places, so all of them sort, hash and compare as numbers.
 */
public final class TimeNumbers {
  public static final int SCALE = 6;

  private TimeNumbers() {}

  public static Number of(Kind kind, long millis, int fraction) {
    if (fraction > 0) {
      return BigDecimal.valueOf(millis).add(BigDecimal.valueOf(fraction, SCALE));
    }
    return kind == Kind.TIME ? (Number) (int) millis : (Number) millis;
  }

  /** Returns the milliseconds, rounded down. */
  public static long millis(Number time) {
    return time instanceof BigDecimal fine
        ? fine.setScale(0, RoundingMode.FLOOR).longValueExact()
        : time.longValue();
  }

  /** Returns the nanoseconds that {@link #millis} leaves out. */
  public static int fraction(Number time) {
    return time instanceof BigDecimal fine
        ? fine.subtract(BigDecimal.valueOf(millis(fine))).movePointRight(SCALE).intValue()
        : 0;
  }
}
