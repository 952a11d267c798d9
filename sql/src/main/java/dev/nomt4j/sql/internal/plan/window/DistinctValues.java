package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.aggregate.Accumulator;
import dev.nomt4j.sql.internal.plan.aggregate.Aggregation;
import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The distinct values of a frame as it moves. Each value of the partition has a slot in a {@link
 * SegmentTree}, which is full while a row of the frame has that value.
 */
final class DistinctValues {
  private final WorkMeter work;

  /** For each row, its value's slot, or -1 if the call does not take it. */
  private final int[] slots;

  /** For each slot, how many rows of the frame have its value. */
  private final int[] counts;

  private final SegmentTree tree;
  private Frame frame = Frame.EMPTY;

  DistinctValues(Aggregation call, Partition partition, Reservation memory) {
    this.work = partition.work;
    this.slots = new int[partition.size()];
    Arrays.fill(slots, -1);
    RowOrder byValue = RowOrder.ascending(call.arguments().toIntArray());
    List<Integer> taken = new ArrayList<>();
    for (int row = 0; row < partition.size(); row++) {
      if (call.takes(partition.rows.get(row))) {
        taken.add(row);
      }
    }
    RowOrder.sort(
        taken, (a, b) -> byValue.compare(partition.rows.get(a), partition.rows.get(b)), work);
    List<@Nullable Object[]> values = new ArrayList<>();
    for (int row : taken) {
      @Nullable Object[] value = partition.rows.get(row);
      if (values.isEmpty() || byValue.compare(values.get(values.size() - 1), value) != 0) {
        values.add(value);
      }
      slots[row] = values.size() - 1;
    }
    int[] rowsBySlot = new int[values.size()];
    this.counts = rowsBySlot;
    this.tree =
        new SegmentTree(
            values.size(),
            slot -> rowsBySlot[slot] > 0 ? values.get(slot) : null,
            call,
            work,
            memory);
  }

  /** Moves to a frame, and adds its distinct values to an accumulator. */
  void addTo(Accumulator target, Frame next) {
    long steps = 0;
    for (int run = 0; run < Frame.RUNS; run++) {
      steps += count(frame.endOf(run), next.endOf(run), 1);
      steps += count(frame.startOf(run), next.startOf(run), -1);
    }
    // Offsets that differ from row to row can move a frame far, back and forth.
    work.charge(steps / FrameAggregate.ROWS_PER_UNIT);
    frame = next;
    tree.addAll(target);
  }

  /** Counts the rows that an edge of a run passes: in as its end goes on, out as its start does. */
  private int count(int from, int to, int sign) {
    for (int row = Math.min(from, to); row < Math.max(from, to); row++) {
      int slot = slots[row];
      if (slot >= 0) {
        boolean wasFull = counts[slot] > 0;
        counts[slot] += from < to ? sign : -sign;
        if (wasFull != (counts[slot] > 0)) {
          tree.changed(slot);
        }
      }
    }
    return Math.abs(to - from);
  }
}
