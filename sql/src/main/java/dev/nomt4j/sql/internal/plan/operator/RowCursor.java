package dev.nomt4j.sql.internal.plan.operator;

import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** The rows of an open operator. */
public interface RowCursor extends AutoCloseable {
  RowCursor EMPTY = () -> null;

  /** Returns the next row, or null if there is none. It is not called again after that. */
  @Nullable Object @Nullable [] next();

  /** Gives back the memory of this cursor, and of those beneath it. */
  @Override
  default void close() {}

  static RowCursor of(Iterator<@Nullable Object[]> rows) {
    return () -> rows.hasNext() ? rows.next() : null;
  }

  /** Returns a cursor with the same rows, which does something else when it is closed. */
  default RowCursor closing(Runnable action) {
    RowCursor rows = this;
    return new RowCursor() {
      @Override
      public @Nullable Object @Nullable [] next() {
        return rows.next();
      }

      @Override
      public void close() {
        action.run();
      }
    };
  }
}
