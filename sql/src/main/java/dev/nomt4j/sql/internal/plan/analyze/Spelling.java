package dev.nomt4j.sql.internal.plan.analyze;

import com.fasterxml.jackson.core.io.NumberOutput;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.runtime.variant.VariantNonNull;
import org.jspecify.annotations.Nullable;

/**
 * The text of maps, rows and variants. It is that of Java's {@code toString}, with doubles as JDK
 * 19 and later spell them, whatever the JDK.
 */
public final class Spelling {
  /** A variant has no method that gives its parts. */
  private static final Field VARIANT_VALUE = variantValue();

  private Spelling() {}

  private static Field variantValue() {
    try {
      Field field = VariantNonNull.class.getDeclaredField("value");
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw new LinkageError("this is not the release of Calcite that the driver needs", e);
    }
  }

  public static String of(@Nullable Object value) {
    if (value instanceof Double real) {
      return NumberOutput.toString(real.doubleValue(), true);
    } else if (value instanceof Float real) {
      return NumberOutput.toString(real.floatValue(), true);
    } else if (value instanceof Object[] fields) {
      return of(Arrays.asList(fields));
    } else if (value instanceof Collection<?> elements) {
      return join(elements.stream().map(Spelling::of), "[", "]");
    } else if (value instanceof Map<?, ?> map) {
      return join(
          map.entrySet().stream().map(entry -> of(entry.getKey()) + "=" + of(entry.getValue())),
          "{",
          "}");
    }
    return value instanceof VariantNonNull variant ? ofVariant(variant) : String.valueOf(value);
  }

  /** Returns what a variant holds. The parts of a collection or a row are variants too. */
  public static Object contents(VariantNonNull variant) {
    try {
      return VARIANT_VALUE.get(variant);
    } catch (IllegalAccessException e) {
      throw new LinkageError("a variant cannot be read", e);
    }
  }

  private static String ofVariant(VariantNonNull variant) {
    Object value = contents(variant);
    if (value instanceof Map<?, ?> fields && variant.getTypeString().equals("ROW")) {
      return join(fields.values().stream().map(field -> field == null ? "" : of(field)), "{", "}");
    }
    return value instanceof Double
            || value instanceof Float
            || value instanceof Collection
            || value instanceof Map
        ? of(value)
        : variant.toString();
  }

  private static String join(Stream<String> parts, String open, String close) {
    return parts.collect(Collectors.joining(", ", open, close));
  }
}
