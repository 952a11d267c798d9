package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.aggregate.Accumulator;
import dev.nomt4j.sql.internal.plan.aggregate.Aggregation;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** An aggregate function of each row's frame. */
record FrameAggregate(Aggregation call, FrameFinder frames) implements WindowFunction {
  /** How many rows of a frame are read one by one for a unit of work. */
  static final int ROWS_PER_UNIT = 16;

  /** A tree is no quicker for a frame of up to this many rows. */
  private static final int SHORT_FRAME_ROWS = 16;

  /** Doubles are added one by one in a frame of up to this many rows. Roots depend on it. */
  private static final int SEQUENTIAL_FRAME_ROWS = 1024;

  @Override
  public IntFunction<@Nullable Object> over(Partition partition, Reservation memory) {
    return new Sweep(partition, memory)::result;
  }

  /** The way through one partition. */
  private final class Sweep {
    private final Partition partition;
    private final WorkMeter work;
    private final Reservation memory;
    private @Nullable Frame last;
    private @Nullable Object lastResult;

    /** The rows of the partition before {@link #carriedEnd}. */
    private @Nullable Accumulator carried;

    private int carriedEnd;
    private @Nullable SegmentTree tree;
    private @Nullable DistinctValues distinct;

    Sweep(Partition partition, Reservation memory) {
      this.partition = partition;
      this.work = partition.work;
      this.memory = memory;
    }

    @Nullable Object result(int row) {
      Frame frame = frames.of(partition, row);
      if (!frame.equals(last)) {
        boolean grows = frame.start() == 0 && frame.isWhole() && frame.end() >= carriedEnd;
        lastResult = grows && !call.distinct() ? carryOn(frame) : afresh(frame);
        last = frame;
      }
      return lastResult;
    }

    private @Nullable Object carryOn(Frame frame) {
      carried = carried != null ? carried : call.start(work, memory);
      addRows(carried, carriedEnd, frame.end());
      carriedEnd = frame.end();
      return carried.result();
    }

    private @Nullable Object afresh(Frame frame) {
      try (Reservation scratch = work.reserve()) {
        Accumulator accumulator;
        if (call.distinct() && call.nature() != Aggregation.Nature.SEQUENTIAL) {
          accumulator = call.function().start(work, scratch);
          distinct = distinct != null ? distinct : new DistinctValues(call, partition, memory);
          distinct.addTo(accumulator, frame);
        } else if (frame.size() > mostRowsOneByOne()) {
          accumulator = call.start(work, scratch);
          for (int run = 0; run < Frame.RUNS; run++) {
            tree().addRun(accumulator, frame.startOf(run), frame.endOf(run));
          }
        } else {
          work.charge(frame.size() / ROWS_PER_UNIT);
          accumulator = call.start(work, scratch);
          for (int run = 0; run < Frame.RUNS; run++) {
            addRows(accumulator, frame.startOf(run), frame.endOf(run));
          }
        }
        return accumulator.result();
      }
    }

    private int mostRowsOneByOne() {
      return switch (call.nature()) {
        case COMMUTATIVE, ASSOCIATIVE -> SHORT_FRAME_ROWS;
        case ROUNDING -> SEQUENTIAL_FRAME_ROWS;
        case SEQUENTIAL -> Integer.MAX_VALUE;
      };
    }

    private SegmentTree tree() {
      if (tree == null) {
        tree = new SegmentTree(partition.size(), this::taken, call, work, memory);
      }
      return tree;
    }

    private @Nullable Object @Nullable [] taken(int position) {
      @Nullable Object[] row = partition.rows.get(position);
      return call.takes(row) ? row : null;
    }

    private void addRows(Accumulator accumulator, int from, int to) {
      for (int position = from; position < to; position++) {
        work.poll();
        @Nullable Object[] row = taken(position);
        if (row != null) {
          accumulator.add(row);
        }
      }
    }
  }
}
