package dev.nomt4j.sql.internal.plan.operator;

import dev.nomt4j.sql.internal.plan.scalar.ValueOrder;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelFieldCollation;
import org.jspecify.annotations.Nullable;

/** An order of rows by some of their fields. With no keys, all rows tie. */
public final class RowOrder implements Comparator<@Nullable Object[]> {
  public static final RowOrder NONE = new RowOrder(List.of());

  private final Key[] keys;

  public record Key(int field, boolean descending, boolean nullsFirst) {
    public static Key of(RelFieldCollation key) {
      return new Key(
          key.getFieldIndex(),
          key.getDirection().isDescending(),
          key.nullDirection == RelFieldCollation.NullDirection.FIRST);
    }

    public int compare(@Nullable Object a, @Nullable Object b) {
      boolean reversed = (a == null || b == null) ? !nullsFirst : descending;
      return reversed ? ValueOrder.compare(b, a) : ValueOrder.compare(a, b);
    }
  }

  public RowOrder(List<Key> keys) {
    this.keys = keys.toArray(Key[]::new);
  }

  public static RowOrder of(RelCollation collation) {
    return new RowOrder(collation.getFieldCollations().stream().map(Key::of).toList());
  }

  public static RowOrder ascending(int... fields) {
    return new RowOrder(IntStream.of(fields).mapToObj(at -> new Key(at, false, true)).toList());
  }

  public List<Key> keys() {
    return List.of(keys);
  }

  public boolean isNone() {
    return keys.length == 0;
  }

  /** Returns this order, with its ties broken by another. */
  public RowOrder then(RowOrder other) {
    return new RowOrder(Stream.concat(Stream.of(keys), Stream.of(other.keys)).toList());
  }

  @Override
  public int compare(@Nullable Object[] a, @Nullable Object[] b) {
    for (Key key : keys) {
      int order = key.compare(a[key.field], b[key.field]);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** Sorts, with ties left in their order, and stops if the statement is cancelled. */
  public static <T> void sort(List<T> items, Comparator<T> order, WorkMeter work) {
    items.sort(
        (a, b) -> {
          work.poll();
          return order.compare(a, b);
        });
  }
}
