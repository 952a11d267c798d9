package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import org.apache.calcite.util.ImmutableIntList;
import org.jspecify.annotations.Nullable;

/**
 * One call of an aggregate function.
 *
 * @param filter the field that must be true, or -1
 * @param skipsNulls whether a row with a NULL argument is left out
 */
public record Aggregation(
    Accumulator.Factory function,
    Nature nature,
    ImmutableIntList arguments,
    boolean skipsNulls,
    int filter,
    boolean distinct,
    RowOrder order) {

  /** What follows if a function's rows are taken in another order, or in parts. */
  public enum Nature {
    /** Nothing. Its accumulators are mergeable. */
    COMMUTATIVE,
    /** It can be taken in parts, but their order matters. Its accumulators are mergeable. */
    ASSOCIATIVE,
    /** Its accumulators are mergeable, but round otherwise when they are merged. */
    ROUNDING,
    /** It must take the rows one by one. */
    SEQUENTIAL
  }

  /** Returns a call that gives a value whatever the rows. */
  public static Aggregation constant(@Nullable Object value) {
    Accumulator constant =
        new Accumulator() {
          @Override
          public void add(@Nullable Object[] row) {}

          @Override
          public @Nullable Object result() {
            return value;
          }
        };
    return new Aggregation(
        (work, memory) -> constant,
        Nature.SEQUENTIAL,
        ImmutableIntList.of(),
        false,
        -1,
        false,
        RowOrder.NONE);
  }

  public boolean takes(@Nullable Object[] row) {
    for (int i = 0; skipsNulls && i < arguments.size(); i++) {
      if (row[arguments.getInt(i)] == null) {
        return false;
      }
    }
    return filter < 0 || Boolean.TRUE.equals(row[filter]);
  }

  /** Returns an accumulator for the whole call, with its DISTINCT and its ORDER BY. */
  public Accumulator start(WorkMeter work, Reservation memory) {
    return distinct || !order.isNone()
        ? new HeldRows(this, work, memory)
        : function.start(work, memory);
  }
}
