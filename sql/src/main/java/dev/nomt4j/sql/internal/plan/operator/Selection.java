package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import org.jspecify.annotations.Nullable;

/** The rows that meet a condition, in their order. */
public record Selection(Operator input, Scalar condition) implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    RowCursor rows = input.open(run);
    RowCursor kept =
        () -> {
          for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
            run.work().nextRow();
            if (condition.isTrue(run, row)) {
              return row;
            }
          }
          return null;
        };
    return kept.closing(rows::close);
  }
}
