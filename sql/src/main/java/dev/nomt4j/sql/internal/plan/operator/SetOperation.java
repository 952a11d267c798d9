package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** UNION, and INTERSECT and EXCEPT with or without ALL. Rows come sorted by their values. */
public record SetOperation(SqlKind kind, boolean all, List<Operator> inputs, RowIdentity identity)
    implements Operator {

  private static final class Tally {
    final HashKey key;
    @Nullable Object[] shown;

    /** How often the row is in the result of the inputs so far. */
    long copies;

    /** How often it is in the input that is being read. */
    long seen;

    Tally(HashKey key, @Nullable Object[] shown) {
      this.key = key;
      this.shown = shown;
    }
  }

  @Override
  public RowCursor open(PlanExecution run) {
    Reservation memory = run.work().reserve();
    Map<HashKey, Tally> byKey = new HashMap<>();
    List<Tally> tallies = new ArrayList<>();
    for (int i = 0; i < inputs.size(); i++) {
      boolean adds = i == 0 || kind == SqlKind.UNION;
      try (RowCursor rows = run.read(inputs.get(i))) {
        for (@Nullable Object[] row = rows.next(); row != null; row = rows.next()) {
          HashKey key = identity.key(row);
          Tally tally = byKey.get(key);
          if (tally == null && adds) {
            memory.add(RowSizes.keyFootprint(row) + ValueSizes.OBJECT_BYTES);
            tally = new Tally(key, row);
            byKey.put(key, tally);
            tallies.add(tally);
          }
          if (tally != null) {
            count(tally, row, adds);
          }
        }
      }
      if (!adds) {
        tallies.forEach(this::settle);
      }
    }
    tallies.removeIf(tally -> tally.copies == 0);
    RowOrder.sort(tallies, Comparator.comparing(tally -> tally.key), run.work());
    Iterator<@Nullable Object[]> rows =
        Cursors.<Tally, @Nullable Object[]>flatMap(
            tallies.iterator(),
            tally ->
                Collections.<@Nullable Object[]>nCopies(Math.toIntExact(tally.copies), tally.shown)
                    .iterator());
    return RowCursor.of(rows).closing(memory::close);
  }

  private void count(Tally tally, @Nullable Object[] row, boolean adds) {
    if (adds) {
      tally.copies = all ? tally.copies + 1 : 1;
    } else {
      tally.seen++;
    }
    if (adds || kind == SqlKind.INTERSECT) {
      tally.shown = identity.shown(tally.shown, row);
    }
  }

  private void settle(Tally tally) {
    tally.copies =
        kind == SqlKind.INTERSECT
            ? Math.min(tally.copies, tally.seen)
            : Math.max(0, tally.copies - tally.seen);
    tally.seen = 0;
  }
}
