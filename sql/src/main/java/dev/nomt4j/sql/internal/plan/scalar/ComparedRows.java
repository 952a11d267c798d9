package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** The rows of a subquery, arranged for IN and SOME to ask whether a comparison holds for any. */
final class ComparedRows {
  private final SqlKind comparison;

  /** The rows without a NULL, in order. */
  private final List<@Nullable Object[]> whole = new ArrayList<>();

  private final List<@Nullable Object[]> withNulls = new ArrayList<>();

  ComparedRows(SqlKind comparison, List<@Nullable Object[]> rows) {
    this.comparison = comparison;
    rows.forEach(row -> (hasNull(row) ? withNulls : whole).add(row));
    whole.sort(ValueOrder::compare);
  }

  private static boolean hasNull(@Nullable Object[] row) {
    for (Object value : row) {
      if (value == null) {
        return true;
      }
    }
    return false;
  }

  /** Rows with a NULL never count as duplicates. */
  boolean areUnique() {
    return IntStream.range(1, whole.size())
        .allMatch(i -> ValueOrder.compare(whole.get(i - 1), whole.get(i)) != 0);
  }

  /** Returns true if the comparison holds for some row, false if it fails for all, or else null. */
  @Nullable Boolean some(@Nullable Object[] left, WorkMeter work) {
    boolean known = !hasNull(left);
    if (known && holdsForWhole(left)) {
      return true;
    } else if (left.length == 1) {
      return (withNulls.isEmpty() && (known || whole.isEmpty())) ? false : null;
    }
    // A NULL in one field leaves the others to decide, so these rows must be looked at one by one.
    boolean unknown = false;
    for (List<@Nullable Object[]> rows : known ? List.of(withNulls) : List.of(withNulls, whole)) {
      for (@Nullable Object[] right : rows) {
        work.charge(1);
        Boolean holds = compare(left, right);
        if (holds == null ? comparison == SqlKind.EQUALS : holds) {
          return holds;
        }
        unknown |= holds == null;
      }
    }
    return unknown ? null : false;
  }

  private boolean holdsForWhole(@Nullable Object[] left) {
    if (comparison == SqlKind.EQUALS) {
      return Collections.binarySearch(whole, left, ValueOrder::compare) >= 0;
    }
    return !whole.isEmpty()
        && (Boolean.TRUE.equals(compare(left, whole.get(0)))
            || Boolean.TRUE.equals(compare(left, whole.get(whole.size() - 1))));
  }

  /**
   * The first pair that differs decides. A NULL before it leaves an order unknown, but not
   * equality.
   */
  private @Nullable Boolean compare(@Nullable Object[] left, @Nullable Object[] right) {
    boolean ordering = comparison != SqlKind.EQUALS && comparison != SqlKind.NOT_EQUALS;
    boolean unknown = false;
    for (int i = 0; i < left.length && !(unknown && ordering); i++) {
      if (left[i] == null || right[i] == null) {
        unknown = true;
      } else if (ValueOrder.compare(left[i], right[i]) != 0) {
        return Logic.compare(comparison, left[i], right[i]);
      }
    }
    return unknown ? null : Logic.compare(comparison, left[0], right[0]);
  }
}
