package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import org.jspecify.annotations.Nullable;

/**
 * Some values as the key of a hash table. It is comparable, so keys that were chosen to collide
 * cost a logarithm each.
 */
public final class HashKey implements Comparable<HashKey> {
  private final @Nullable Object[] values;
  private final int hash;

  public HashKey(@Nullable Object[] values) {
    this.values = values;
    this.hash = ValueOrder.hash(values);
  }

  public static HashKey of(@Nullable Object[] row, int[] fields) {
    @Nullable Object[] values = new Object[fields.length];
    for (int i = 0; i < fields.length; i++) {
      values[i] = row[fields[i]];
    }
    return new HashKey(values);
  }

  public @Nullable Object[] values() {
    return values;
  }

  @Override
  public int compareTo(HashKey other) {
    return ValueOrder.compareRows(values, other.values);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof HashKey key && hash == key.hash && compareTo(key) == 0;
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
