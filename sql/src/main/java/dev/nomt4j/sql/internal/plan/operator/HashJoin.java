package dev.nomt4j.sql.internal.plan.operator;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Holds the right side by its keys, and streams the left. Rows come in the left side's order, and
 * the matches of one row in the right side's. The right rows that matched nothing come last, in
 * their order. With no keys it is a nested loop.
 */
public final class HashJoin implements Operator {
  private final JoinShape shape;
  private final Operator left;
  private final Operator right;
  private final boolean rightIsConstant;
  private final List<Key> keys;
  private final Scalar condition;
  private final RowOrder closest;

  /** An equality between the sides. Each expression takes a row of its own side. */
  public record Key(Scalar left, Scalar right, boolean nullsMatch) {}

  private static final class Entry {
    final int position;
    final @Nullable Object[] row;

    Entry(int position, @Nullable Object[] row) {
      this.position = position;
      this.row = row;
    }
  }

  private static final class RightSide {
    final List<Entry> all = new ArrayList<>();
    final Map<HashKey, List<Entry>> byKey = new HashMap<>();
  }

  /** What a run remembers from one opening of a join to the next. */
  private static final class Reuse {
    boolean openedBefore;
    @Nullable RightSide side;
  }

  /**
   * Makes a join.
   *
   * @param rightIsConstant whether the right side is the same each time that a run opens the join
   * @param condition on a pair of rows, besides the keys
   * @param closest for an ASOF join, the order of pairs in which only the first is kept
   */
  public HashJoin(
      JoinShape shape,
      Operator left,
      Operator right,
      boolean rightIsConstant,
      List<Key> keys,
      Scalar condition,
      RowOrder closest) {
    this.shape = shape;
    this.left = left;
    this.right = right;
    this.keys = keys;
    this.rightIsConstant = rightIsConstant;
    this.condition = condition;
    this.closest = closest;
  }

  @Override
  public RowCursor open(PlanExecution run) {
    return new Joining(run);
  }

  private final class Joining implements RowCursor {
    private final PlanExecution run;
    private final Reservation memory;
    private final BitSet matched = new BitSet(0);
    private final RowCursor fromLeft;
    private @Nullable RightSide side;

    /** Where the search for unmatched right rows goes on, or -1 while there are left rows. */
    private int unmatched = -1;

    Joining(PlanExecution run) {
      this.run = run;
      this.memory = run.work().reserve();
      this.fromLeft = shape.join(run.read(left), this::matches);
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      if (unmatched < 0) {
        @Nullable Object[] row = fromLeft.next();
        if (row != null || !shape.type().generatesNullsOnLeft()) {
          return row;
        }
      }
      List<Entry> all = side().all;
      int position = matched.nextClearBit(Math.max(0, unmatched));
      unmatched = position + 1;
      run.work().nextRow();
      return position < all.size() ? shape.pair(null, all.get(position).row) : null;
    }

    private RowCursor matches(@Nullable Object[] row) {
      Map<HashKey, List<Entry>> byKey = side().byKey;
      HashKey key = key(row, Key::left);
      List<Entry> entries = key == null ? null : byKey.get(key);
      if (entries == null) {
        return EMPTY;
      }
      Iterator<Entry> candidates = entries.iterator();
      RowCursor pairs =
          () -> {
            while (candidates.hasNext()) {
              Entry entry = candidates.next();
              @Nullable Object[] pair = shape.pair(row, entry.row);
              run.work().row(RowSizes.sum(pair));
              if (condition.isTrue(run, pair)) {
                matched.set(entry.position);
                return pair;
              }
            }
            return null;
          };
      return closest.isNone() ? pairs : closestOf(pairs);
    }

    private RowCursor closestOf(RowCursor pairs) {
      @Nullable Object[] best = null;
      for (@Nullable Object[] pair = pairs.next(); pair != null; pair = pairs.next()) {
        best = best == null || closest.compare(pair, best) < 0 ? pair : best;
      }
      return best == null ? EMPTY : RowCursor.of(Collections.singleton(best).iterator());
    }

    /** Returns a row's key, or null if it can match nothing. */
    private @Nullable HashKey key(@Nullable Object[] row, Function<Key, Scalar> side) {
      @Nullable Object[] values = new Object[keys.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = side.apply(keys.get(i)).eval(run, row);
        if (values[i] == null && !keys.get(i).nullsMatch) {
          return null;
        }
      }
      return new HashKey(values);
    }

    /**
     * A join in a recursion or a correlated subquery is opened many times. If its right side is the
     * same each time, the second one that is read serves for the rest of the run.
     */
    private RightSide side() {
      if (side != null) {
        return side;
      }
      Reuse reuse =
          (Reuse) requireNonNull(run.memo().computeIfAbsent(HashJoin.this, join -> new Reuse()));
      RightSide read = reuse.side;
      if (read == null) {
        read = readRight();
        if (reuse.openedBefore && rightIsConstant) {
          reuse.side = read;
          memory.keep();
        }
        reuse.openedBefore = true;
      }
      side = read;
      return read;
    }

    private RightSide readRight() {
      RightSide read = new RightSide();
      try (RowCursor rows = run.read(right)) {
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
          memory.add(RowSizes.footprint(row) + ValueSizes.OBJECT_BYTES);
          Entry entry = new Entry(read.all.size(), row);
          read.all.add(entry);
          HashKey key = key(row, Key::right);
          if (key != null) {
            read.byKey.computeIfAbsent(key, this::newBucket).add(entry);
          }
        }
      }
      return read;
    }

    private List<Entry> newBucket(HashKey key) {
      memory.add(RowSizes.keyFootprint(key.values()));
      return new ArrayList<>(1);
    }

    @Override
    public void close() {
      fromLeft.close();
      memory.close();
    }
  }
}
