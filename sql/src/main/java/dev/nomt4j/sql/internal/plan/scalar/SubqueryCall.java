package dev.nomt4j.sql.internal.plan.scalar;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.analyze.QueryFeatures;
import dev.nomt4j.sql.internal.plan.analyze.Subquery;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates a subquery when its value is needed. It runs again only when the values that it takes
 * from the outer rows change, so one that takes none runs once.
 */
final class SubqueryCall {
  private final Subquery query;
  private final RelDataType type;
  private final Subplan plan;
  private final boolean repeatable;

  /** What a run of the whole plan remembers of the subquery's last run. */
  private static final class LastRun {
    final Reservation memory;
    @Nullable Object @Nullable [] outerValues;
    @Nullable Object result;

    LastRun(Reservation memory) {
      this.memory = memory;
    }
  }

  SubqueryCall(Subquery query, RelDataType type, Subplan plan) {
    this.query = query;
    this.type = type;
    this.plan = plan;
    this.repeatable = !QueryFeatures.readsOuterWorkingTable(query.rel);
  }

  static Scalar outerValue(Integer id, int index) {
    return (run, row) ->
        requireNonNull(((LastRun) requireNonNull(run.memo().get(id))).outerValues)[index];
  }

  Scalar on(Scalar[] operands) {
    Scalar[] compared = Arrays.copyOf(operands, query.compared());
    Scalar[] outer = Arrays.copyOfRange(operands, compared.length, operands.length);
    boolean reusable =
        repeatable && (outer.length == 0 || !QueryFeatures.of(query.rel, Set.of()).draws());
    return (run, row) -> {
      Object result = result(run, ScalarCompiler.values(outer, run, row), reusable);
      return result instanceof ComparedRows rows
          ? rows.some(ScalarCompiler.values(compared, run, row), run.context().work())
          : result;
    };
  }

  private @Nullable Object result(
      Scalar.Context run, @Nullable Object[] outerValues, boolean reusable) {
    WorkMeter work = run.context().work();
    LastRun last =
        (LastRun)
            requireNonNull(run.memo().computeIfAbsent(query.id, id -> new LastRun(work.reserve())));
    if (!reusable || !Arrays.deepEquals(outerValues, last.outerValues)) {
      work.charge(1);
      last.memory.close();
      last.outerValues = outerValues;
      last.result = evaluate(run, last.memory);
    }
    return last.result;
  }

  private @Nullable Object evaluate(Scalar.Context run, Reservation memory) {
    return switch (query.use) {
      case EXISTS -> !rows(run, 1, memory).isEmpty();
      case VALUE -> soleValue(rows(run, 2, memory));
      case SOME -> new ComparedRows(query.comparison, rows(run, Integer.MAX_VALUE, memory));
      case UNIQUE ->
          new ComparedRows(SqlKind.EQUALS, rows(run, Integer.MAX_VALUE, memory)).areUnique();
      case ARRAY -> {
        boolean ofRows =
            query.rel.getRowType().getFieldCount() > 1
                || (requireNonNull(type.getComponentType()).isStruct()
                    && !query.rel.getRowType().getFieldList().get(0).getType().isStruct());
        List<@Nullable Object> elements = new ArrayList<>();
        rows(run, Integer.MAX_VALUE, memory).forEach(row -> elements.add(ofRows ? row : row[0]));
        yield elements;
      }
      case MAP -> {
        Map<@Nullable Object, @Nullable Object> entries = new LinkedHashMap<>();
        rows(run, Integer.MAX_VALUE, memory).forEach(row -> entries.put(row[0], row[1]));
        yield entries;
      }
    };
  }

  private List<@Nullable Object[]> rows(Scalar.Context run, int most, Reservation memory) {
    List<@Nullable Object[]> rows = new ArrayList<>();
    plan.run(
        run,
        row -> {
          memory.add(ValueSizes.footprint(row));
          rows.add(row);
          return rows.size() < most;
        });
    return rows;
  }

  private static @Nullable Object soleValue(List<@Nullable Object[]> rows) {
    if (rows.size() > 1) {
      throw SqlState.CARDINALITY.failure(
          "a subquery that stands for one value gave more than one row");
    }
    return rows.isEmpty() ? null : rows.get(0)[0];
  }
}
