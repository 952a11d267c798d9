package dev.nomt4j.sql.internal.plan.run;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.operator.RowCursor;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.DeepStack;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.MemoryAccount;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A query's operators, with what its callers need to know of it.
 *
 * @param deep whether it must run on a {@link DeepStack}
 * @param readers convert each column's values from Calcite's form
 */
public record CompiledPlan(
    List<ResultColumn> columns,
    @Nullable String nondeterminism,
    Set<Relation> relations,
    String explain,
    Map<TableDef, Long> sizes,
    Operator root,
    boolean deep,
    List<UnaryOperator<@Nullable Object>> readers)
    implements Plan {
  @Override
  public boolean suits(TransactionState txState) {
    return Statistics.stillHold(sizes, txState);
  }

  @Override
  public Iterator<@Nullable Object[]> run(Plan.Arguments arguments) {
    RowCursor rows = requireNonNull(guarded(() -> root.open(new PlanExecution(arguments))));
    Supplier<@Nullable Object @Nullable []> next =
        () -> {
          arguments.context().work().poll();
          @Nullable Object[] row = rows.next();
          if (row == null) {
            rows.close();
          }
          return row == null ? null : convert(row);
        };
    return Cursors.<@Nullable Object[]>of(() -> guarded(next));
  }

  private @Nullable Object[] convert(@Nullable Object[] row) {
    @Nullable Object[] values = new Object[readers.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = readers.get(i).apply(row[i]);
    }
    return values;
  }

  private <T> @Nullable T guarded(Supplier<@Nullable T> action) {
    try {
      return deep ? DeepStack.call(action) : action.get();
    } catch (StackOverflowError e) {
      throw SqlState.TOO_COMPLEX.failure("the statement is too complex to run");
    } catch (OutOfMemoryError e) {
      throw MemoryAccount.heapExhausted(e);
    }
  }
}
