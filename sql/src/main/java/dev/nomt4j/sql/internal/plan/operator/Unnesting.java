package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * UNNEST: the elements of each row's collections, side by side, with NULLs where one has run out.
 *
 * @param spreads for each collection, the number of fields that an element is spread over, or 0 if
 *     it stays whole
 */
public record Unnesting(Operator input, List<Integer> spreads, boolean numbered)
    implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    int width = spreads.stream().mapToInt(spread -> Math.max(1, spread)).sum() + (numbered ? 1 : 0);
    return new Expansion(run.read(input), row -> elements(run, row, width));
  }

  private RowCursor elements(PlanExecution run, @Nullable Object[] collections, int width) {
    List<Iterator<?>> sources = new ArrayList<>();
    for (Object collection : collections) {
      sources.add(
          collection instanceof Map<?, ?> map
              ? map.entrySet().stream()
                  .map(entry -> new @Nullable Object[] {entry.getKey(), entry.getValue()})
                  .iterator()
              : collection instanceof List<?> list ? list.iterator() : Collections.emptyIterator());
    }
    int[] number = {0};
    return () -> {
      if (sources.stream().noneMatch(Iterator::hasNext)) {
        return null;
      }
      @Nullable Object[] row = new Object[width];
      for (int i = 0, field = 0; i < sources.size(); field += Math.max(1, spreads.get(i++))) {
        Object element = sources.get(i).hasNext() ? sources.get(i).next() : null;
        @Nullable Object[] fields =
            element == null || spreads.get(i) == 0 ? null : ValueOrder.elements(element);
        if (fields == null) {
          row[field] = element;
        } else {
          System.arraycopy(fields, 0, row, field, spreads.get(i));
        }
      }
      if (numbered) {
        row[width - 1] = ++number[0];
      }
      run.work().row(RowSizes.sum(row));
      return row;
    };
  }
}
