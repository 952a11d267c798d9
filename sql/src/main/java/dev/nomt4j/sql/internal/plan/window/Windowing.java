package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.operator.Operator;
import dev.nomt4j.sql.internal.plan.operator.PlanExecution;
import dev.nomt4j.sql.internal.plan.operator.RowCursor;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Appends to each row the results of some functions over one window. Rows come sorted by the
 * partition's keys and then by the window's order, with ties as they came.
 */
record Windowing(
    Operator input, RowOrder partitions, RowOrder order, List<WindowFunction> functions)
    implements Operator {
  @Override
  public RowCursor open(PlanExecution run) {
    Reservation memory = run.work().reserve();
    List<@Nullable Object[]> rows = run.readAll(input, memory);
    RowOrder.sort(rows, partitions.then(order), run.work());
    return new Results(rows, run.work(), memory);
  }

  private final class Results implements RowCursor {
    private final List<@Nullable Object[]> rows;
    private final WorkMeter work;
    private final Reservation rowMemory;
    private final Reservation partitionMemory;
    private final List<IntFunction<@Nullable Object>> results = new ArrayList<>();
    private int partitionStart;
    private int partitionEnd;
    private int position;

    Results(List<@Nullable Object[]> rows, WorkMeter work, Reservation rowMemory) {
      this.rows = rows;
      this.work = work;
      this.rowMemory = rowMemory;
      this.partitionMemory = work.reserve();
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      if (position == rows.size()) {
        return null;
      } else if (position == partitionEnd) {
        startPartition();
      }
      work.nextRow();
      @Nullable Object[] given = rows.get(position);
      @Nullable Object[] row = Arrays.copyOf(given, given.length + results.size());
      for (int i = 0; i < results.size(); i++) {
        row[given.length + i] = results.get(i).apply(position - partitionStart);
      }
      position++;
      return row;
    }

    private void startPartition() {
      partitionStart = position;
      do {
        work.poll();
        partitionEnd++;
      } while (partitionEnd < rows.size()
          && partitions.compare(rows.get(position), rows.get(partitionEnd)) == 0);
      Partition partition = new Partition(rows.subList(position, partitionEnd), order, work);
      long calls = (long) partition.size() * functions.size();
      work.charge(calls);
      results.clear();
      partitionMemory.close();
      partitionMemory.add(calls * Long.BYTES);
      functions.forEach(function -> results.add(function.over(partition, partitionMemory)));
    }

    @Override
    public void close() {
      rowMemory.close();
      partitionMemory.close();
    }
  }
}
