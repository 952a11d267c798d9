package dev.nomt4j.sql.internal.catalog;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.KeyFormat;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A row. The methods that {@link Row} lacks share their arrays, which nobody changes. */
public final class Tuple implements Row {
  private final TableDef table;
  private final @Nullable Object[] values;
  private final long hiddenKey;
  private volatile byte @Nullable [] key;

  /** Takes values that are already of their columns' types. */
  public Tuple(TableDef table, @Nullable Object[] values, long hiddenKey) {
    this.table = table;
    this.values = values;
    this.hiddenKey = hiddenKey;
  }

  @Override
  public TableDef table() {
    return table;
  }

  public int width() {
    return values.length;
  }

  public @Nullable Object value(int position) {
    return values[position];
  }

  public @Nullable Object[] values() {
    return values;
  }

  public List<@Nullable Object> values(List<Integer> positions) {
    List<@Nullable Object> picked = new ArrayList<>(positions.size());
    for (int position : positions) {
      picked.add(values[position]);
    }
    return picked;
  }

  public long hiddenKey() {
    return hiddenKey;
  }

  public byte[] encodedKey() {
    byte[] bytes = key;
    if (bytes == null) {
      ByteSink out = table.primary().encode(new ByteSink(), this);
      if (table.hasHiddenKey()) {
        KeyFormat.write(out, hiddenKey, Collation.BINARY, false);
      }
      bytes = out.toBytes();
      key = bytes;
    }
    return bytes;
  }

  public void checkNotNull() {
    for (int i = 0; i < values.length; i++) {
      if (values[i] == null && !table.columns().get(i).nullable()) {
        throw SqlState.NOT_NULL.failure(
            "NOT NULL column "
                + table.columns().get(i).name()
                + " of "
                + table.name()
                + " cannot be NULL");
      }
    }
  }

  /** Returns whether another row of the table has the same values in these columns. */
  public boolean agrees(Tuple other, List<Integer> positions) {
    for (int position : positions) {
      if (!Objects.deepEquals(values[position], other.values[position])) {
        return false;
      }
    }
    return true;
  }

  public static boolean same(@Nullable Tuple a, @Nullable Tuple b) {
    return a == null ? b == null : b != null && Arrays.deepEquals(a.values, b.values);
  }

  /** Returns some of the values as a message shows them, such as {@code (a, b) = (1, 'x')}. */
  public String describe(List<Integer> positions) {
    StringJoiner names = new StringJoiner(", ", "(", ")");
    StringJoiner shown = new StringJoiner(", ", "(", ")");
    for (int position : positions) {
      names.add(table.columns().get(position).name());
      shown.add(Values.describe(values[position]));
    }
    return names + " = " + shown;
  }

  @Override
  public @Nullable Object get(int column) {
    return Values.exported(values[column]);
  }

  @Override
  public @Nullable Object get(String column) {
    int position = table.position(column);
    if (position < 0) {
      throw new IllegalArgumentException("table " + table.name() + " has no column " + column);
    }
    return get(position);
  }

  @Override
  public @Nullable String text(int column) {
    Object value = values[column];
    return value == null ? null : Values.text(value);
  }

  @Override
  public List<Object> key() {
    if (table.hasHiddenKey()) {
      return List.of(hiddenKey);
    }
    return table.primary().positions().stream()
        .map(position -> requireNonNull(get(position)))
        .toList();
  }

  @Override
  public byte[] keyBytes() {
    return encodedKey().clone();
  }

  @Override
  public byte[] toBytes() {
    return RowFormat.encode(this);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Tuple row
        && row.table.identity() == table.identity()
        && row.hiddenKey == hiddenKey
        && same(this, row);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(values);
  }

  @Override
  public String toString() {
    return describe(IntStream.range(0, values.length).boxed().toList());
  }
}
