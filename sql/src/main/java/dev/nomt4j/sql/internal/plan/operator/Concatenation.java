package dev.nomt4j.sql.internal.plan.operator;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** UNION ALL: the rows of each input in turn. */
public record Concatenation(List<Operator> inputs) implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    Iterator<Operator> waiting = inputs.iterator();
    return new RowCursor() {
      private RowCursor current = EMPTY;

      @Override
      public @Nullable Object @Nullable [] next() {
        @Nullable Object[] row = current.next();
        while (row == null && waiting.hasNext()) {
          current.close();
          current = run.read(waiting.next());
          row = current.next();
        }
        return row;
      }

      @Override
      public void close() {
        current.close();
      }
    };
  }
}
