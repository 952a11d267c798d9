package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.KeyFormat;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.Index;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A secondary index or, with the id 0, the primary key. A hidden key has no parts.
 *
 * @param constraint whether it was declared as a constraint, rather than by CREATE INDEX
 */
public record IndexDef(int id, String name, boolean unique, boolean constraint, List<Part> parts)
    implements Index {
  /** The most bytes in an encoded key, with the primary key that follows an index's values. */
  public static final int MAX_KEY_BYTES = 1000;

  public IndexDef {
    Part[] marked = parts.toArray(Part[]::new);
    for (int i = marked.length - 1, markBytes = 1; i >= 0; i--) {
      Part part = marked[i];
      marked[i] = new Part(part.position, part.column, part.collation, part.descending, markBytes);
      markBytes = id != 0 && part.descending ? markBytes + 1 : 1;
    }
    parts = List.of(marked);
  }

  /**
   * An indexed column.
   *
   * @param markBytes the length of its {@link KeyFormat} mark, which the index works out
   */
  public record Part(
      int position, ColumnDef column, Collation collation, boolean descending, int markBytes) {
    public Part(int position, ColumnDef column, Collation collation, boolean descending) {
      this(position, column, collation, descending, 1);
    }

    /** Returns the keys that start with some encoded values, of which the last is this part's. */
    public KeySpan holding(byte[] values) {
      return Keys.holding(values, markBytes);
    }

    /** Encodes a value of the column's type. */
    public void write(ByteSink out, @Nullable Object value) {
      KeyFormat.write(out, value, collation, descending, markBytes);
    }

    @Nullable Object valueIn(Tuple row) {
      return position < row.width() ? row.value(position) : column.backfill();
    }
  }

  public boolean isPrimary() {
    return id == 0;
  }

  @Override
  public byte[] keyOf(Row row) {
    return isPrimary() ? row.keyBytes() : entryKey((Tuple) row);
  }

  /** Returns the indexed values followed by the primary key. */
  public byte[] entryKey(Tuple row) {
    return isPrimary()
        ? row.encodedKey()
        : encode(new ByteSink(), row).put(row.encodedKey()).toBytes();
  }

  /** Returns the indexed values alone, or null if one of them is NULL. */
  public byte @Nullable [] valueKey(Tuple row) {
    if (isPrimary()) {
      return row.encodedKey();
    }
    return hasNull(row) ? null : encode(new ByteSink(), row).toBytes();
  }

  /** As {@link #valueKey(Tuple)}, from the row's {@link #entryKey}. */
  public byte @Nullable [] valueKey(Tuple row, byte[] entryKey) {
    if (isPrimary()) {
      return entryKey;
    }
    return hasNull(row) ? null : Arrays.copyOf(entryKey, entryKey.length - row.encodedKey().length);
  }

  /** Appends the indexed values. */
  public ByteSink encode(ByteSink out, Tuple row) {
    for (Part part : parts) {
      part.write(out, part.valueIn(row));
    }
    return out;
  }

  public boolean hasNull(Tuple row) {
    for (Part part : parts) {
      if (part.valueIn(row) == null) {
        return true;
      }
    }
    return false;
  }

  /**
   * Encodes comparable values for the leading parts. Returns null if no row can equal them: one is
   * NULL, or not a value of its column's type.
   */
  public byte @Nullable [] probeKey(List<@Nullable Object> values) {
    ByteSink out = new ByteSink();
    for (int i = 0; i < values.size(); i++) {
      Object given = values.get(i);
      Object value = given == null ? null : Values.equivalent(given, parts.get(i).column().type());
      if (value == null) {
        return null;
      }
      parts.get(i).write(out, value);
    }
    return out.toBytes();
  }

  public List<Integer> positions() {
    return parts.stream().map(Part::position).toList();
  }

  public List<String> columnNames() {
    return parts.stream().map(part -> part.column().name()).toList();
  }

  /** Returns this index over columns that have been renamed, or moved as the function says. */
  IndexDef over(List<ColumnDef> columns, IntUnaryOperator moved) {
    List<Part> bound = new ArrayList<>();
    for (Part part : parts) {
      int position = moved.applyAsInt(part.position);
      bound.add(new Part(position, columns.get(position), part.collation, part.descending));
    }
    return new IndexDef(id, name, unique, constraint, List.copyOf(bound));
  }
}
