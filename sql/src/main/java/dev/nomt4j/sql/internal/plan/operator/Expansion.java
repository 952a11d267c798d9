package dev.nomt4j.sql.internal.plan.operator;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** For each row of a cursor, the rows that it leads to. */
final class Expansion implements RowCursor {
  private final RowCursor outer;
  private final Function<@Nullable Object[], RowCursor> expand;
  private RowCursor inner = EMPTY;

  Expansion(RowCursor outer, Function<@Nullable Object[], RowCursor> expand) {
    this.outer = outer;
    this.expand = expand;
  }

  @Override
  public @Nullable Object @Nullable [] next() {
    @Nullable Object[] row = inner.next();
    while (row == null) {
      inner.close();
      inner = EMPTY;
      @Nullable Object[] source = outer.next();
      if (source == null) {
        return null;
      }
      inner = expand.apply(source);
      row = inner.next();
    }
    return row;
  }

  @Override
  public void close() {
    inner.close();
    outer.close();
  }
}
