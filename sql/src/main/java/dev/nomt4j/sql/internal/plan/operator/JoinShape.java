package dev.nomt4j.sql.internal.plan.operator;

import java.util.function.Function;
import org.apache.calcite.rel.core.JoinRelType;
import org.jspecify.annotations.Nullable;

/** Which rows a join gives, and how wide its sides are. */
public record JoinShape(JoinRelType type, int leftWidth, int rightWidth) {
  /** Returns two rows as one, with NULLs for a side that is missing. */
  @Nullable Object[] pair(@Nullable Object @Nullable [] left, @Nullable Object @Nullable [] right) {
    @Nullable Object[] row = new Object[leftWidth + rightWidth];
    if (left != null) {
      System.arraycopy(left, 0, row, 0, leftWidth);
    }
    if (right != null) {
      System.arraycopy(right, 0, row, leftWidth, rightWidth);
    }
    return row;
  }

  /**
   * Joins each left row with its matches.
   *
   * @param matches gives the pairs of a left row
   */
  RowCursor join(RowCursor left, Function<@Nullable Object[], RowCursor> matches) {
    return new Expansion(left, row -> rowsFor(row, matches.apply(row)));
  }

  private RowCursor rowsFor(@Nullable Object[] left, RowCursor pairs) {
    if (type == JoinRelType.INNER || type == JoinRelType.RIGHT) {
      return pairs;
    }
    return new RowCursor() {
      private boolean started;
      private boolean ended;

      @Override
      public @Nullable Object @Nullable [] next() {
        @Nullable Object[] pair = ended ? null : pairs.next();
        if (started) {
          return pair;
        }
        started = true;
        ended = pair == null || !type.projectsRight();
        if (!type.projectsRight()) {
          return (pair != null) == (type == JoinRelType.SEMI) ? left : null;
        }
        return pair != null ? pair : pair(left, null);
      }

      @Override
      public void close() {
        pairs.close();
      }
    };
  }
}
