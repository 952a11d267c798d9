package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A SET clause. */
final class Assignments {
  private final TableDef table;
  private final List<Command.Assignment> assignments;
  private final List<Integer> positions;

  Assignments(TableDef table, List<Command.Assignment> assignments) {
    this.table = table;
    this.assignments = assignments;
    this.positions = table.positions(assignments.stream().map(Command.Assignment::column).toList());
    assignments.forEach(
        assignment ->
            checkSettable(table, table.position(assignment.column()), assignment.column()));
  }

  static void checkSettable(TableDef table, int position, Token place) {
    if (table.columns().get(position).identity() == Ddl.Identity.ALWAYS) {
      throw place.failure(
          SqlState.INVALID,
          "column "
              + table.columns().get(position).name()
              + " of "
              + table.name()
              + " is GENERATED ALWAYS, so it cannot be given a value");
    }
  }

  /** Returns the expressions that Calcite must evaluate. */
  List<List<Token>> computed() {
    return IntStream.range(0, assignments.size())
        .filter(i -> assignments.get(i).value() instanceof Expression.Computed)
        .mapToObj(
            i ->
                forColumn(
                    ((Expression.Computed) assignments.get(i).value()).tokens(),
                    table.columns().get(positions.get(i))))
        .toList();
  }

  /**
   * Tells the planner where an instant is wanted, since that decides what a JDBC timestamp means.
   */
  static List<Token> forColumn(List<Token> expression, ColumnDef column) {
    return !column.type().equals(ColumnTypes.INSTANT)
        ? expression
        : Stream.of(Lexer.stored("CAST("), expression, Lexer.stored("AS TIMESTAMPTZ)"))
            .flatMap(List::stream)
            .toList();
  }

  /** Returns the new row. The values of {@link #computed} start at index 1 of the results. */
  Tuple apply(
      WriteBatch batch, Tuple old, @Nullable Object[] results, @Nullable Object[] parameters) {
    @Nullable Object[] values = old.values().clone();
    int next = 1;
    for (int i = 0; i < assignments.size(); i++) {
      Expression value = assignments.get(i).value();
      int position = positions.get(i);
      try {
        values[position] =
            value instanceof Expression.Default
                ? batch.defaultValue(table, position)
                : table.convert(
                    position,
                    value instanceof Expression.Constant constant
                        ? constant.value(parameters)
                        : results[next++]);
      } catch (SqlFailure e) {
        throw value.start().locate(e);
      }
    }
    return new Tuple(table, values, old.hiddenKey());
  }
}
