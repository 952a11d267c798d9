package dev.nomt4j.sql.internal.plan.operator;

import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** OFFSET and LIMIT. It reads no row past the last that it gives. */
public record Slice(
    Operator input, ToLongFunction<PlanExecution> offset, ToLongFunction<PlanExecution> limit)
    implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    long skipped = offset.applyAsLong(run);
    long given = limit.applyAsLong(run);
    if (given == 0) {
      return RowCursor.EMPTY;
    }
    RowCursor rows = input.open(run);
    return new RowCursor() {
      private long position = -skipped;

      @Override
      public @Nullable Object @Nullable [] next() {
        while (position < given) {
          @Nullable Object[] row = rows.next();
          if (position++ >= 0 || row == null) {
            return row;
          }
        }
        return null;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }
}
