package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.work.Reservation;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One call of a function over a window. */
interface WindowFunction {
  /**
   * Returns the result for each row of a partition. The rows are asked for in their order.
   *
   * @param memory for what is kept until the partition's last row
   */
  IntFunction<@Nullable Object> over(Partition partition, Reservation memory);
}
