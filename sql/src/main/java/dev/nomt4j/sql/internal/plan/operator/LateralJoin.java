package dev.nomt4j.sql.internal.plan.operator;

import org.apache.calcite.rel.core.CorrelationId;
import org.jspecify.annotations.Nullable;

/** Runs the right side once for each left row, in their order. It is also a join by lookup. */
public record LateralJoin(JoinShape shape, Operator left, Operator right, CorrelationId outerRow)
    implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    return shape.join(run.read(left), row -> matches(run, row));
  }

  private RowCursor matches(PlanExecution run, @Nullable Object[] row) {
    run.bind(outerRow, row);
    RowCursor rows = run.read(right);
    RowCursor pairs =
        () -> {
          // A copy of this join elsewhere in the plan may have run meanwhile.
          run.bind(outerRow, row);
          @Nullable Object[] match = rows.next();
          return match == null ? null : shape.pair(row, match);
        };
    return pairs.closing(rows::close);
  }
}
