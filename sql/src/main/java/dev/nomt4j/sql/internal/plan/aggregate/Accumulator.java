package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import org.jspecify.annotations.Nullable;

/** What an aggregate function has made of the rows so far. */
public interface Accumulator {
  /** Takes a row that the call {@linkplain Aggregation#takes takes}. */
  void add(@Nullable Object[] row);

  /** Returns the result so far, in Calcite's form. More rows can still be added. */
  @Nullable Object result();

  /** An accumulator of constant size, which can take many rows at once. */
  interface Mergeable extends Accumulator {
    /** Takes the rows of another accumulator of the same call, as if they came next. */
    void merge(Accumulator later);
  }

  /** Makes accumulators, which charge for what they build and reserve what they keep. */
  interface Factory {
    Accumulator start(WorkMeter work, Reservation memory);
  }
}
