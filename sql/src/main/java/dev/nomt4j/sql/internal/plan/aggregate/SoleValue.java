package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.value.SqlState;
import org.jspecify.annotations.Nullable;

/** SINGLE_VALUE: the value of the only row. */
final class SoleValue implements Accumulator {
  private final int field;
  private boolean seen;
  private @Nullable Object value;

  SoleValue(int field) {
    this.field = field;
  }

  @Override
  public void add(@Nullable Object[] row) {
    if (seen) {
      throw SqlState.CARDINALITY.failure(
          "a subquery that stands for one value gave more than one row");
    }
    seen = true;
    value = row[field];
  }

  @Override
  public @Nullable Object result() {
    return value;
  }
}
