package dev.nomt4j.sql.internal.plan.aggregate;

import dev.nomt4j.sql.internal.plan.operator.RowSizes;
import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.work.Reservation;
import org.jspecify.annotations.Nullable;

/** The value in the row whose key is least or greatest, and in the first of several such rows. */
final class Extreme implements Accumulator.Mergeable {
  private final int valueField;
  private final int keyField;
  private final boolean greatest;
  private final Reservation memory;
  private @Nullable Object value;
  private @Nullable Object key;
  private long reservedBytes;

  Extreme(int valueField, int keyField, boolean greatest, Reservation memory) {
    this.valueField = valueField;
    this.keyField = keyField;
    this.greatest = greatest;
    this.memory = memory;
  }

  @Override
  public void add(@Nullable Object[] row) {
    if (offer(row[valueField], row[keyField])) {
      long bytes = Math.max(RowSizes.length(value), RowSizes.length(key));
      if (bytes > reservedBytes) {
        memory.add(bytes - reservedBytes);
        reservedBytes = bytes;
      }
    }
  }

  @Override
  public void merge(Accumulator later) {
    Extreme other = (Extreme) later;
    if (other.key != null) {
      offer(other.value, other.key);
    }
  }

  private boolean offer(@Nullable Object newValue, @Nullable Object newKey) {
    boolean better =
        key == null
            || (greatest ? ValueOrder.compare(key, newKey) : ValueOrder.compare(newKey, key)) < 0;
    if (better) {
      value = newValue;
      key = newKey;
    }
    return better;
  }

  @Override
  public @Nullable Object result() {
    return value;
  }
}
