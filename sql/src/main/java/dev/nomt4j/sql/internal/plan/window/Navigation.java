package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.work.Reservation;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** The functions that give a value of another row: of the frame, or some rows away. */
record Navigation(SqlKind kind, List<Integer> arguments, boolean ignoresNulls, FrameFinder frames)
    implements WindowFunction {
  static final Set<SqlKind> KINDS =
      Set.of(SqlKind.LAG, SqlKind.LEAD, SqlKind.FIRST_VALUE, SqlKind.LAST_VALUE, SqlKind.NTH_VALUE);

  @Override
  public IntFunction<@Nullable Object> over(Partition partition, Reservation memory) {
    Candidates candidates = new Candidates(partition, arguments.get(0), ignoresNulls);
    return kind == SqlKind.LAG || kind == SqlKind.LEAD
        ? row -> away(partition, candidates, row)
        : row -> inFrame(partition, candidates, row);
  }

  /** The rows that count, with their values. */
  private static final class Candidates {
    final List<@Nullable Object> values = new ArrayList<>();

    /** For each position, how many candidates are before it. */
    final int[] before;

    Candidates(Partition partition, int field, boolean ignoresNulls) {
      before = new int[partition.size() + 1];
      for (int row = 0; row < partition.size(); row++) {
        Object value = partition.value(row, field);
        if (value != null || !ignoresNulls) {
          values.add(value);
        }
        before[row + 1] = values.size();
      }
    }

    int count(Frame frame, int run) {
      return before[frame.endOf(run)] - before[frame.startOf(run)];
    }
  }

  private @Nullable Object away(Partition partition, Candidates candidates, int row) {
    Object given = arguments.size() > 1 ? partition.value(row, arguments.get(1)) : (Object) 1;
    if (given == null) {
      return null;
    }
    long steps = Partition.whole(given, "the offset of " + kind) * (kind == SqlKind.LAG ? -1 : 1);
    if (steps == 0) {
      return partition.value(row, arguments.get(0));
    }
    long index =
        steps < 0 ? candidates.before[row] + steps : candidates.before[row + 1] + steps - 1;
    if (index >= 0 && index < candidates.values.size()) {
      return candidates.values.get((int) index);
    }
    return arguments.size() > 2 ? partition.value(row, arguments.get(2)) : null;
  }

  private @Nullable Object inFrame(Partition partition, Candidates candidates, int row) {
    Frame frame = frames.of(partition, row);
    long skipped = 0;
    if (kind == SqlKind.NTH_VALUE) {
      Object given = partition.value(row, arguments.get(1));
      skipped = given == null ? -1 : Partition.positive(given, "the place in NTH_VALUE") - 1;
    } else if (kind == SqlKind.LAST_VALUE) {
      skipped = -1;
      for (int run = 0; run < Frame.RUNS; run++) {
        skipped += candidates.count(frame, run);
      }
    }
    for (int run = 0; run < Frame.RUNS && skipped >= 0; run++) {
      if (skipped < candidates.count(frame, run)) {
        return candidates.values.get(candidates.before[frame.startOf(run)] + (int) skipped);
      }
      skipped -= candidates.count(frame, run);
    }
    return null;
  }
}
