package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.work.ValueSizes;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/** What {@link ValueSizes} reckons, for values in Calcite's form. */
public final class RowSizes {
  private RowSizes() {}

  /** Returns the length of text or binary, or of all that a row or a collection holds. */
  public static long length(@Nullable Object value) {
    if (value == null || value instanceof Number || value instanceof Boolean) {
      return 0;
    } else if (value instanceof String text) {
      return text.length();
    } else if (value instanceof ByteString bytes) {
      return bytes.length();
    }
    @Nullable Object[] elements = ValueOrder.elements(value);
    return elements == null ? 0 : (long) elements.length * ValueSizes.OBJECT_BYTES + sum(elements);
  }

  /** Returns the total length of a row's values. */
  public static long sum(@Nullable Object[] row) {
    long length = 0;
    for (Object value : row) {
      length += length(value);
    }
    return length;
  }

  /** Returns the memory that a row takes in a list. */
  public static long footprint(@Nullable Object[] row) {
    return ValueSizes.footprint(row.length, sum(row));
  }

  /** Returns the memory that a row takes as the key of a hash table. */
  public static long keyFootprint(@Nullable Object[] row) {
    return footprint(row) + 3 * ValueSizes.OBJECT_BYTES;
  }
}
