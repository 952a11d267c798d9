package dev.nomt4j.sql.internal.plan.aggregate;

import org.jspecify.annotations.Nullable;

/** COUNT. */
final class Count implements Accumulator.Mergeable {
  private long rows;

  @Override
  public void add(@Nullable Object[] row) {
    rows++;
  }

  @Override
  public void merge(Accumulator later) {
    rows += ((Count) later).rows;
  }

  @Override
  public Object result() {
    return rows;
  }
}
