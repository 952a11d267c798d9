package dev.nomt4j.sql.internal.plan.operator;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.core.CorrelationId;
import org.jspecify.annotations.Nullable;

/** One run of a plan: all that its operators and expressions can reach. */
public final class PlanExecution implements Scalar.Context {
  private final Plan.Arguments arguments;
  private final WorkMeter work;
  private final Map<Object, @Nullable Object> memo = new HashMap<>();
  private final Map<CorrelationId, @Nullable Object[]> outerRows = new HashMap<>();
  private final Map<List<String>, List<@Nullable Object[]>> workingTables = new HashMap<>();

  public PlanExecution(Plan.Arguments arguments) {
    this.arguments = arguments;
    this.work = arguments.context().work();
  }

  @Override
  public TransactionState txState() {
    return arguments.txState();
  }

  @Override
  public StatementContext context() {
    return arguments.context();
  }

  public WorkMeter work() {
    return work;
  }

  @Override
  public @Nullable Object parameter(int index) {
    return arguments.parameter(index);
  }

  /** Returns the value of a LIMIT or an OFFSET that is a parameter. */
  public int count(int index) {
    return arguments.count(index);
  }

  public List<@Nullable Object[]> input(int index) {
    return arguments.input(index);
  }

  @Override
  public Map<Object, @Nullable Object> memo() {
    return memo;
  }

  /** Opens an operator's input, and charges for each row that is taken from it. */
  public RowCursor read(Operator input) {
    RowCursor rows = input.open(this);
    return new RowCursor() {
      @Override
      public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = rows.next();
        if (row != null) {
          work.row(RowSizes.sum(row));
        }
        return row;
      }

      @Override
      public void close() {
        rows.close();
      }
    };
  }

  /** Reads all of an input into a list. */
  public List<@Nullable Object[]> readAll(Operator input, Reservation memory) {
    List<@Nullable Object[]> all = new ArrayList<>();
    try (RowCursor rows = read(input)) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        memory.add(RowSizes.footprint(row));
        all.add(row);
      }
    }
    return all;
  }

  void bind(CorrelationId id, @Nullable Object[] row) {
    outerRows.put(id, row);
  }

  @Override
  public @Nullable Object[] outerRow(CorrelationId id) {
    return requireNonNull(outerRows.get(id));
  }

  List<@Nullable Object[]> workingTable(List<String> name) {
    List<@Nullable Object[]> rows = workingTables.get(name);
    if (rows == null) {
      throw SqlState.NOT_SUPPORTED.failure(
          name.get(0) + " can refer to itself only in the FROM of the query after its UNION");
    }
    return rows;
  }

  /** Sets or removes a recursion's working table, and returns the one that it replaces. */
  @Nullable List<@Nullable Object[]> swapWorkingTable(
      List<String> name, @Nullable List<@Nullable Object[]> rows) {
    return rows == null ? workingTables.remove(name) : workingTables.put(name, rows);
  }
}
