package dev.nomt4j.sql.internal.work;

import org.jspecify.annotations.Nullable;

/** The sizes that rows are taken to have. They depend on the values alone, and not on the JVM. */
public final class ValueSizes {
  /** About what the JVM spends on a small object and a reference to it. */
  public static final int OBJECT_BYTES = 32;

  private ValueSizes() {}

  /** Returns the total length of a row's text, in UTF-16 units, and of its binary values. */
  public static long length(@Nullable Object[] values) {
    long length = 0;
    for (Object value : values) {
      if (value instanceof String text) {
        length += text.length();
      } else if (value instanceof byte[] bytes) {
        length += bytes.length;
      }
    }
    return length;
  }

  /** Returns the memory that a row of some width and {@link #length} takes. */
  public static long footprint(int width, long length) {
    return (width + 1L) * OBJECT_BYTES + length;
  }

  public static long footprint(@Nullable Object[] values) {
    return footprint(values.length, length(values));
  }
}
