package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.work.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The rows in an order, with ties as they came.
 *
 * @param wanted how many of the first rows will be read; not many more than that are held
 */
public record Sorting(Operator input, RowOrder order, ToLongFunction<PlanExecution> wanted)
    implements Operator {
  /** How many rows past the wanted ones may gather, at least, before they are dropped. */
  private static final int SLACK_ROWS = 256;

  @Override
  public RowCursor open(PlanExecution run) {
    long limit = wanted.applyAsLong(run);
    Reservation memory = run.work().reserve();
    List<@Nullable Object[]> rows = new ArrayList<>();
    @Nullable Object[] last = null;
    try (RowCursor source = run.read(input)) {
      for (@Nullable Object[] row = source.next(); row != null; row = source.next()) {
        if (last != null && order.compare(row, last) >= 0) {
          continue;
        }
        memory.add(RowSizes.footprint(row));
        rows.add(row);
        if (rows.size() - limit >= Math.max(limit, SLACK_ROWS)) {
          RowOrder.sort(rows, order, run.work());
          while (rows.size() > limit) {
            memory.add(-RowSizes.footprint(rows.remove(rows.size() - 1)));
          }
          last = rows.get(rows.size() - 1);
        }
      }
    }
    RowOrder.sort(rows, order, run.work());
    return RowCursor.of(rows.iterator()).closing(memory::close);
  }
}
