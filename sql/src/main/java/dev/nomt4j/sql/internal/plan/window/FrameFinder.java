package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.analyze.TimeNumbers;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import org.apache.calcite.rex.RexWindowExclusion;

/** Finds the frame of each row. */
record FrameFinder(Unit unit, Bound lower, Bound upper, RexWindowExclusion exclusion) {
  private static final long DAY_MILLIS = 86_400_000;

  /** More months than lie between any two dates. */
  private static final long MAX_MONTHS = 120_000;

  enum Unit {
    ROWS,
    GROUPS,
    RANGE
  }

  /** How an offset moves the key of a RANGE. */
  enum Step {
    /** The offset is in the key's own unit. */
    PLAIN,
    MILLIS_FROM_DATE,
    MONTHS_FROM_DATE,
    MONTHS_FROM_TIMESTAMP
  }

  /**
   * One end of a frame.
   *
   * @param direction -1 for PRECEDING, 0 for CURRENT ROW and 1 for FOLLOWING
   * @param offsetField where a row has its offset, or -1 if there is none
   */
  record Bound(int direction, int offsetField, Step step) {}

  Frame of(Partition partition, int row) {
    int start = position(partition, row, lower, 0);
    Frame frame = Frame.of(start, Math.max(start, position(partition, row, upper, 1)));
    int first = partition.firstPeer(row);
    int past = partition.pastPeers(row);
    return switch (exclusion) {
      case EXCLUDE_NO_OTHER -> frame;
      case EXCLUDE_CURRENT_ROW -> frame.without(row, row, row, row + 1);
      case EXCLUDE_GROUP -> frame.without(first, row, row, past);
      case EXCLUDE_TIES -> frame.without(first, row, row + 1, past);
    };
  }

  /** Returns where the row, group or value at a bound starts or, if {@code past} is 1, ends. */
  private int position(Partition partition, int row, Bound bound, int past) {
    long steps = 0;
    if (bound.offsetField >= 0) {
      Object offset = partition.value(row, bound.offsetField);
      if (!(offset instanceof Number distance) || distance.doubleValue() < 0) {
        throw SqlState.BAD_ARGUMENT.failure(
            "a frame's offset cannot be " + Values.describe(offset));
      } else if (unit == Unit.RANGE) {
        return byValue(partition, row, bound, distance, past);
      }
      steps = bound.direction * Partition.whole(distance, "a frame's offset");
    } else if (bound.direction != 0) {
      return bound.direction < 0 ? 0 : partition.size();
    }
    return unit == Unit.ROWS
        ? (int) Math.max(0, Math.min(row + steps + past, partition.size()))
        : partition.groupStart(partition.group(row) + steps + past);
  }

  private static int byValue(Partition partition, int row, Bound bound, Number offset, int past) {
    RowOrder.Key key = partition.order.keys().get(0);
    if (!(partition.value(row, key.field()) instanceof Number current)) {
      return partition.groupStart((long) partition.group(row) + past);
    }
    Number target = moved(current, offset, (bound.direction < 0) != key.descending(), bound.step);
    int low = 0;
    for (int high = partition.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      Object value = partition.value(middle, key.field());
      Object scaled = value instanceof Number number ? scaled(number, bound.step) : null;
      if (Integer.signum(key.compare(scaled, target)) < past) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Number scaled(Number key, Step step) {
    return step == Step.MILLIS_FROM_DATE || step == Step.MONTHS_FROM_DATE
        ? (Number) (key.longValue() * DAY_MILLIS)
        : key;
  }

  private static Number moved(Number key, Number offset, boolean down, Step step) {
    Number from = scaled(key, step);
    if (step == Step.MONTHS_FROM_DATE || step == Step.MONTHS_FROM_TIMESTAMP) {
      long months = Math.min(offset.longValue(), MAX_MONTHS);
      long millis =
          Instant.ofEpochMilli(TimeNumbers.millis(from))
              .atOffset(ZoneOffset.UTC)
              .plusMonths(down ? -months : months)
              .toInstant()
              .toEpochMilli();
      return TimeNumbers.of(Kind.TIMESTAMP, millis, TimeNumbers.fraction(from));
    } else if (ValueOrder.isApproximate(from) || ValueOrder.isApproximate(offset)) {
      return from.doubleValue() + (down ? -offset.doubleValue() : offset.doubleValue());
    }
    BigDecimal distance = ValueOrder.exact(offset);
    BigDecimal target = ValueOrder.exact(from).add(down ? distance.negate() : distance);
    // A long is much quicker to compare with each key.
    return target.scale() == 0 && target.precision() < 19 ? (Number) target.longValue() : target;
  }
}
