package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.analyze.TimeNumbers;
import dev.nomt4j.sql.internal.plan.scalar.Scalar;
import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The table functions that add the start and the end of a span of time to each row. */
public final class TimeBuckets {
  private TimeBuckets() {}

  /** HOP, and TUMBLE, whose slide is its size. A row comes once for each span, the latest first. */
  public static Operator hopping(
      Operator input, int timeField, Scalar slide, Scalar size, Scalar offset) {
    return run -> {
      long slideMillis = positive(slide, run);
      long sizeMillis = positive(size, run);
      long offsetMillis = millis(offset.eval(run, new Object[0]));
      return new Expansion(
          run.read(input),
          row -> {
            long time = millis(row[timeField]);
            long[] start = {time - Math.floorMod(time - offsetMillis, slideMillis) + slideMillis};
            return () -> {
              start[0] -= slideMillis;
              if (time - start[0] >= sizeMillis) {
                return null;
              }
              run.work().row(RowSizes.sum(row));
              return spanned(row, start[0], start[0] + sizeMillis);
            };
          });
    };
  }

  /** SESSION: a span ends when a key has had no row for a while. Rows come by key and time. */
  public static Operator sessions(Operator input, int timeField, int[] keyFields, Scalar gap) {
    RowOrder byKey = RowOrder.ascending(keyFields);
    return run -> {
      long gapMillis = positive(gap, run);
      Reservation memory = run.work().reserve();
      List<@Nullable Object[]> rows = run.readAll(input, memory);
      RowOrder.sort(rows, byKey.then(RowOrder.ascending(timeField)), run.work());
      for (int first = 0, past = 0; first < rows.size(); first = past) {
        Object start = rows.get(first)[timeField];
        Object end = null;
        while (past < rows.size()
            && byKey.compare(rows.get(first), rows.get(past)) == 0
            && (end == null || ValueOrder.compare(rows.get(past)[timeField], end) < 0)) {
          Object time = rows.get(past++)[timeField];
          end =
              TimeNumbers.of(
                  Kind.TIMESTAMP,
                  Math.addExact(millis(time), gapMillis),
                  time instanceof Number given ? TimeNumbers.fraction(given) : 0);
        }
        for (int i = first; i < past; i++) {
          rows.set(i, spanned(rows.get(i), start, end));
        }
      }
      return RowCursor.of(rows.iterator()).closing(memory::close);
    };
  }

  private static @Nullable Object[] spanned(
      @Nullable Object[] row, @Nullable Object start, @Nullable Object end) {
    @Nullable Object[] longer = Arrays.copyOf(row, row.length + 2);
    longer[row.length] = start;
    longer[row.length + 1] = end;
    return longer;
  }

  private static long positive(Scalar interval, PlanExecution run) {
    long millis = millis(interval.eval(run, new Object[0]));
    if (millis <= 0) {
      throw SqlState.BAD_ARGUMENT.failure("a span of time must be longer than zero");
    }
    return millis;
  }

  private static long millis(@Nullable Object value) {
    if (value instanceof BigDecimal fine) {
      return TimeNumbers.millis(fine);
    }
    if (!(value instanceof Long millis)) {
      throw SqlState.BAD_ARGUMENT.failure(
          "TUMBLE, HOP and SESSION need timestamps that are not NULL, and intervals of days or"
              + " less");
    }
    return millis;
  }
}
