package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.calcite.avatica.util.ByteString;
import org.jspecify.annotations.Nullable;

/**
 * A total order of the values of a type, in Calcite's form, with a hash that agrees with it. NULL
 * comes first. Numbers go by value whatever their class, and rows and arrays element by element.
 */
public final class ValueOrder {
  private static final long SCATTER = 0x9E3779B97F4A7C15L;

  private ValueOrder() {}

  @SuppressWarnings("unchecked")
  public static int compare(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    } else if (a instanceof Number x && b instanceof Number y) {
      return compareNumbers(x, y);
    } else if (a instanceof String x && b instanceof String y) {
      return x.compareTo(y);
    } else if (a instanceof UUID x && b instanceof UUID y) {
      int order = Long.compareUnsigned(x.getMostSignificantBits(), y.getMostSignificantBits());
      return order != 0
          ? order
          : Long.compareUnsigned(x.getLeastSignificantBits(), y.getLeastSignificantBits());
    }
    @Nullable Object[] left = elements(a);
    @Nullable Object[] right = elements(b);
    if (left != null && right != null) {
      return compareRows(left, right);
    }
    return a.getClass() == b.getClass() && a instanceof Comparable<?>
        ? ((Comparable<Object>) a).compareTo(b)
        : Spelling.of(a).compareTo(Spelling.of(b));
  }

  public static int compareRows(@Nullable Object[] a, @Nullable Object[] b) {
    for (int i = 0; i < a.length && i < b.length; i++) {
      int order = compare(a[i], b[i]);
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(a.length, b.length);
  }

  private static int compareNumbers(Number a, Number b) {
    if (isPrimitiveInteger(a) && isPrimitiveInteger(b)) {
      return Long.compare(a.longValue(), b.longValue());
    } else if (isApproximate(a) || isApproximate(b)) {
      return Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0);
    }
    return exact(a).compareTo(exact(b));
  }

  public static boolean isPrimitiveInteger(Number number) {
    return number instanceof Integer
        || number instanceof Long
        || number instanceof Short
        || number instanceof Byte;
  }

  public static boolean isApproximate(Number number) {
    return number instanceof Double || number instanceof Float;
  }

  /** Returns a number that is not {@linkplain #isApproximate approximate} as a decimal. */
  public static BigDecimal exact(Number number) {
    if (number instanceof BigDecimal decimal) {
      return decimal;
    }
    return isPrimitiveInteger(number)
        ? BigDecimal.valueOf(number.longValue())
        : new BigDecimal(number.toString());
  }

  public static int hash(@Nullable Object value) {
    if (value == null) {
      return 0;
    } else if (value instanceof Number number) {
      long bits = Double.doubleToLongBits(number.doubleValue() + 0.0);
      return (int) (((bits ^ bits >>> 32) * SCATTER) >>> 32);
    } else if (value instanceof String
        || value instanceof ByteString
        || value instanceof Boolean
        || value instanceof UUID) {
      return value.hashCode();
    }
    @Nullable Object[] elements = elements(value);
    if (elements == null) {
      return Spelling.of(value).hashCode();
    }
    int hash = 1;
    for (Object element : elements) {
      hash = 31 * hash + hash(element);
    }
    return hash;
  }

  /** Returns the fields of a row, the elements of an array, or a map's entries by key. */
  public static @Nullable Object @Nullable [] elements(Object value) {
    if (value instanceof Object[] fields) {
      return fields;
    } else if (value instanceof List<?> list) {
      return list.toArray();
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> new @Nullable Object[] {entry.getKey(), entry.getValue()})
          .sorted(ValueOrder::compareRows)
          .toArray();
    }
    return null;
  }
}
