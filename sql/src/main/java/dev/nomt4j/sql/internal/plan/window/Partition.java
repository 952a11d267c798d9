package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.operator.RowOrder;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of one partition, in the window's order. Rows that tie in it are <em>peers</em>. */
final class Partition {
  final List<@Nullable Object[]> rows;
  final RowOrder order;
  final WorkMeter work;

  /** For each row, the number of its group of peers. */
  private final int[] groups;

  /** Where each group starts, and then where the last ends. */
  private final int[] starts;

  private final int groupCount;

  Partition(List<@Nullable Object[]> rows, RowOrder order, WorkMeter work) {
    this.rows = rows;
    this.order = order;
    this.work = work;
    this.groups = new int[rows.size()];
    this.starts = new int[rows.size() + 1];
    int group = 0;
    for (int i = 1; i < rows.size(); i++) {
      work.poll();
      if (order.compare(rows.get(i - 1), rows.get(i)) != 0) {
        starts[++group] = i;
      }
      groups[i] = group;
    }
    this.groupCount = group + 1;
    starts[groupCount] = rows.size();
  }

  int size() {
    return rows.size();
  }

  @Nullable Object value(int row, int field) {
    return rows.get(row)[field];
  }

  int group(int row) {
    return groups[row];
  }

  /** Returns where a group starts. One before the first or after the last gives that end. */
  int groupStart(long group) {
    return starts[(int) Math.max(0, Math.min(group, groupCount))];
  }

  int firstPeer(int row) {
    return starts[groups[row]];
  }

  int pastPeers(int row) {
    return starts[groups[row] + 1];
  }

  /** Returns a whole number that is not NULL, cut to a size that no partition reaches. */
  static long whole(@Nullable Object value, String what) {
    if (!(value instanceof Number number) || number.doubleValue() % 1 != 0) {
      throw SqlState.BAD_ARGUMENT.failure(
          what + " must be a whole number, not " + Values.describe(value));
    }
    return (long) Math.max(-0x1p40, Math.min(0x1p40, number.doubleValue()));
  }

  static long positive(Object value, String what) {
    long number = whole(value, what);
    if (number <= 0) {
      throw SqlState.BAD_ARGUMENT.failure(what + " must be more than zero, not " + value);
    }
    return number;
  }
}
