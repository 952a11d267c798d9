package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A row of expressions for each row, in their order. */
public record Projection(Operator input, List<Scalar> outputs) implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    RowCursor rows = input.open(run);
    RowCursor projected =
        () -> {
          @Nullable Object[] row = rows.next();
          run.work().nextRow();
          return row == null ? null : evaluate(outputs, run, row);
        };
    return projected.closing(rows::close);
  }

  public static @Nullable Object[] evaluate(
      List<Scalar> expressions, PlanExecution run, @Nullable Object[] row) {
    @Nullable Object[] values = new Object[expressions.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = expressions.get(i).eval(run, row);
    }
    return values;
  }
}
