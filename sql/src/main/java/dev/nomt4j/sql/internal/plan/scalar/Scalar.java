package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.query.StatementContext;
import java.util.Map;
import org.apache.calcite.rel.core.CorrelationId;
import org.jspecify.annotations.Nullable;

/** An expression, ready to evaluate. It keeps no state, so all runs of a plan share it. */
@FunctionalInterface
public interface Scalar {
  @Nullable Object eval(Context run, @Nullable Object[] row);

  default boolean isTrue(Context run, @Nullable Object[] row) {
    return Boolean.TRUE.equals(eval(run, row));
  }

  /** One run of a plan. */
  interface Context {
    TransactionState txState();

    StatementContext context();

    /** Returns a parameter's value, in our form. */
    @Nullable Object parameter(int index);

    /** Returns the row that a join by lookup is at. */
    @Nullable Object[] outerRow(CorrelationId id);

    /** Returns where expressions keep what they have worked out in this run. */
    Map<Object, @Nullable Object> memo();
  }
}
