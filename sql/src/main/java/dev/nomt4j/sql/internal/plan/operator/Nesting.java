package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.work.Reservation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One row, with all the rows of the input as an array, a multiset or a map, in their order. */
public record Nesting(Operator input, Form form) implements Operator {
  public enum Form {
    LIST_OF_VALUES,
    LIST_OF_ROWS,
    MAP
  }

  @Override
  public RowCursor open(PlanExecution run) {
    Reservation memory = run.work().reserve();
    List<@Nullable Object> list = new ArrayList<>();
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    try (RowCursor rows = run.read(input)) {
      for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
        memory.add(RowSizes.footprint(row));
        switch (form) {
          case LIST_OF_VALUES -> list.add(row[0]);
          case LIST_OF_ROWS -> list.add(row);
          case MAP -> map.put(row[0], row[1]);
        }
      }
    }
    @Nullable Object[] row = {form == Form.MAP ? map : list};
    return RowCursor.of(Collections.singleton(row).iterator()).closing(memory::close);
  }
}
