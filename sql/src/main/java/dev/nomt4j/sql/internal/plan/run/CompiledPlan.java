package dev.nomt4j.sql.internal.plan.run;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.analyze.Analyzer;
import dev.nomt4j.sql.internal.plan.analyze.Statistics;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.runtime.Bindable;
import org.jspecify.annotations.Nullable;

/**
 * Generated code, with the objects that it refers to.
 *
 * @param readers convert each column's values from Calcite's form
 */
public record CompiledPlan(
    List<ResultColumn> columns,
    @Nullable String nondeterminism,
    Set<Relation> relations,
    String explain,
    Map<TableDef, Long> sizes,
    Bindable<?> code,
    Map<String, Object> bindings,
    List<UnaryOperator<@Nullable Object>> readers)
    implements Plan {
  @Override
  public boolean suits(TransactionState txState) {
    return Statistics.stillHold(sizes, txState);
  }

  @Override
  public Iterator<@Nullable Object[]> run(Plan.Arguments arguments) {
    Enumerator<?> rows =
        requireNonNull(
            guarded(() -> code.bind(new PlanExecution(arguments, bindings)).enumerator()));
    Supplier<@Nullable Object @Nullable []> next =
        () -> rows.moveNext() ? convert(rows.current()) : null;
    return Cursors.<@Nullable Object[]>of(() -> guarded(next));
  }

  private @Nullable Object[] convert(@Nullable Object row) {
    @Nullable Object[] values = new Object[readers.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          readers.get(i).apply(values.length == 1 ? row : ((Object[]) requireNonNull(row))[i]);
    }
    return values;
  }

  /** Calcite's functions report a bad argument with whatever exception comes to hand. */
  private static <T> @Nullable T guarded(Supplier<@Nullable T> action) {
    try {
      return action.get();
    } catch (SqlFailure | StoreException e) {
      throw e;
    } catch (StackOverflowError e) {
      throw SqlState.TOO_COMPLEX.failure("the statement is too complex to run");
    } catch (RuntimeException | AssertionError e) {
      String reason = Analyzer.firstLine(e);
      if (reason.startsWith("more than one value in agg")) {
        throw SqlState.CARDINALITY.failure(
            "a subquery that stands for one value gave more than one row");
      }
      throw (e instanceof ArithmeticException ? SqlState.OUT_OF_RANGE : SqlState.BAD_DATA)
          .failure(reason, e);
    }
  }
}
