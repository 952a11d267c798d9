package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.operator.HashKey;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.plan.operator.RowSizes;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Holds the rows of a call with DISTINCT or ORDER BY, and hands them over in order at the end. */
final class HeldRows implements Accumulator {
  private final Aggregation call;
  private final int[] arguments;
  private final WorkMeter work;
  private final Reservation memory;
  private final List<@Nullable Object[]> rows = new ArrayList<>();
  private final Set<HashKey> seen = new HashSet<>();

  HeldRows(Aggregation call, WorkMeter work, Reservation memory) {
    this.call = call;
    this.arguments = call.arguments().toIntArray();
    this.work = work;
    this.memory = memory;
  }

  @Override
  public void add(@Nullable Object[] row) {
    if (!call.distinct() || seen.add(HashKey.of(row, arguments))) {
      memory.add(call.distinct() ? RowSizes.keyFootprint(row) : RowSizes.footprint(row));
      rows.add(row);
    }
  }

  @Override
  public @Nullable Object result() {
    if (call.nature() != Aggregation.Nature.COMMUTATIVE) {
      RowOrder order = call.order();
      RowOrder.sort(
          rows, call.distinct() ? order.then(RowOrder.ascending(arguments)) : order, work);
    }
    try (Reservation scratch = work.reserve()) {
      Accumulator function = call.function().start(work, scratch);
      for (@Nullable Object[] row : rows) {
        work.poll();
        function.add(row);
      }
      return function.result();
    }
  }
}
