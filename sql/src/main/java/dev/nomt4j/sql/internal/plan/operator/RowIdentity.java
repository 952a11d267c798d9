package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.value.Collation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says which rows a set operation takes for the same.
 *
 * @param collations one for each field, or none if all are binary
 */
public record RowIdentity(List<Collation> collations) {
  HashKey key(@Nullable Object[] row) {
    if (collations.isEmpty()) {
      return new HashKey(row);
    }
    @Nullable Object[] folded = row.clone();
    for (int i = 0; i < row.length; i++) {
      if (row[i] instanceof String text) {
        folded[i] = collations.get(i).fold(text);
      }
    }
    return new HashKey(folded);
  }

  /** Returns what is shown for two rows that are the same: the least spelling of each field. */
  @Nullable Object[] shown(@Nullable Object[] a, @Nullable Object[] b) {
    if (collations.isEmpty()) {
      return a;
    }
    @Nullable Object[] least = a.clone();
    for (int i = 0; i < a.length; i++) {
      if (ValueOrder.compare(b[i], a[i]) < 0) {
        least[i] = b[i];
      }
    }
    return least;
  }
}
