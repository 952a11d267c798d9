package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares values in Calcite's form. NULL comes first, also within a row or a collection. */
public final class ValueOrder {
  private ValueOrder() {}

  /** Takes numbers of any two types, or other values of one. */
  @SuppressWarnings("unchecked")
  public static int compare(@Nullable Object a, @Nullable Object b) {
    if (a == null || b == null) {
      return Boolean.compare(a != null, b != null);
    } else if (a instanceof Number x && b instanceof Number y) {
      return compare(x, y);
    } else if (a instanceof Object[] x && b instanceof Object[] y) {
      return compare(Arrays.asList(x), Arrays.asList(y));
    } else if (a instanceof List<?> x && b instanceof List<?> y) {
      return compare(x, y);
    } else if (a instanceof Comparable<?> && a.getClass() == b.getClass()) {
      return ((Comparable<Object>) a).compareTo(b);
    }
    return Spelling.of(a).compareTo(Spelling.of(b));
  }

  private static int compare(Number a, Number b) {
    if (isReal(a) || isReal(b)) {
      return Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0);
    } else if (a instanceof BigDecimal || b instanceof BigDecimal) {
      return decimal(a).compareTo(decimal(b));
    }
    return Long.compare(a.longValue(), b.longValue());
  }

  private static int compare(List<?> a, List<?> b) {
    for (int i = 0; i < a.size() && i < b.size(); i++) {
      int order = compare(a.get(i), b.get(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(a.size(), b.size());
  }

  private static boolean isReal(Number number) {
    return number instanceof Double || number instanceof Float;
  }

  private static BigDecimal decimal(Number number) {
    return number instanceof BigDecimal decimal ? decimal : BigDecimal.valueOf(number.longValue());
  }
}
