package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * WITH RECURSIVE: the seed's rows, and then those of each round, as they are made. A round reads
 * the rows of the one before, its <em>working table</em>.
 *
 * @param identity for UNION, which leaves out a row that it has given; null for UNION ALL
 */
public record Recursion(
    List<String> name, Operator seed, Operator step, @Nullable RowIdentity identity, long maxRounds)
    implements Operator {
  /** Ends a recursion that never would, and that holds too little to run out of memory. */
  public static final long MAX_ROUNDS = 50_000_000;

  /** Returns the operator that reads the working table. */
  public static Operator workingTable(List<String> name) {
    return run -> RowCursor.of(run.workingTable(name).iterator());
  }

  @Override
  public RowCursor open(PlanExecution run) {
    return new Rounds(run);
  }

  private final class Rounds implements RowCursor {
    private final PlanExecution run;
    private final Set<HashKey> given = new HashSet<>();
    private final Reservation memory;
    private List<@Nullable Object[]> working = List.of();
    private List<@Nullable Object[]> made = new ArrayList<>();
    private long workingBytes;
    private long madeBytes;
    private long round;
    private RowCursor rows;

    Rounds(PlanExecution run) {
      this.run = run;
      this.memory = run.work().reserve();
      this.rows = run.read(seed);
    }

    @Override
    public @Nullable Object @Nullable [] next() {
      // Each use of a query has a working table of its own, and their rounds may interleave.
      List<@Nullable Object[]> outer = run.swapWorkingTable(name, working);
      @Nullable Object[] row = nextNew();
      while (row == null && !made.isEmpty()) {
        startRound();
        row = nextNew();
      }
      run.swapWorkingTable(name, outer);
      if (row != null) {
        long bytes = RowSizes.footprint(row);
        memory.add(bytes);
        madeBytes += bytes;
        made.add(row);
      }
      return row;
    }

    private @Nullable Object @Nullable [] nextNew() {
      @Nullable Object[] row = rows.next();
      if (identity != null) {
        while (row != null && !given.add(identity.key(row))) {
          row = rows.next();
        }
        memory.add(row == null ? 0 : RowSizes.keyFootprint(row));
      }
      return row;
    }

    private void startRound() {
      if (++round > maxRounds) {
        throw SqlState.LIMIT.failure(
            "the recursion of " + name.get(0) + " goes past the limit of " + maxRounds + " rounds");
      }
      rows.close();
      memory.add(-workingBytes);
      working = made;
      workingBytes = madeBytes;
      made = new ArrayList<>();
      madeBytes = 0;
      run.swapWorkingTable(name, working);
      rows = run.read(step);
    }

    @Override
    public void close() {
      rows.close();
      memory.close();
    }
  }
}
