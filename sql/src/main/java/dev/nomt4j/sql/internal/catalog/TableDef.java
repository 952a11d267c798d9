package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table's definition. Immutable, and compared by identity. */
public final class TableDef implements Relation.Numbered, Table {
  /** The most columns in a table. */
  public static final int MAX_COLUMNS = 500;

  private final StorageTier tier;
  private final String schema;
  private final String name;
  private final int number;
  private final int nextIndexId;
  private final Map<String, String> options;
  private final List<ColumnDef> columns;
  private final IndexDef primary;
  private final List<IndexDef> indexes;
  private final List<CheckDef> checks;
  private final List<ForeignKey> foreignKeys;
  private final int identityColumn;
  private final Map<String, Integer> positions = new HashMap<>();
  private volatile byte @Nullable [] encoded;

  TableDef(TableDraft draft) {
    tier = draft.tier;
    schema = draft.schema;
    name = draft.name;
    number = draft.number;
    nextIndexId = draft.nextIndexId;
    options = Collections.unmodifiableMap(new TreeMap<>(draft.options));
    columns = List.copyOf(draft.columns);
    primary = draft.primary.over(draft.columns, same -> same);
    indexes = draft.indexes.stream().map(index -> index.over(draft.columns, same -> same)).toList();
    checks = List.copyOf(draft.checks);
    foreignKeys = List.copyOf(draft.foreignKeys);
    identityColumn =
        IntStream.range(0, draft.columns.size())
            .filter(i -> draft.columns.get(i).isIdentity())
            .findFirst()
            .orElse(-1);
    for (int i = 0; i < columns.size(); i++) {
      positions.put(Names.fold(columns.get(i).name()), i);
    }
  }

  public TableDraft draft() {
    TableDraft draft = new TableDraft(tier, schema, name, number);
    draft.nextIndexId = nextIndexId;
    draft.primary = primary;
    draft.options.putAll(options);
    draft.columns.addAll(columns);
    draft.indexes.addAll(indexes);
    draft.checks.addAll(checks);
    draft.foreignKeys.addAll(foreignKeys);
    return draft;
  }

  @Override
  public StorageTier tier() {
    return tier;
  }

  @Override
  public String schema() {
    return schema;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int id() {
    return number;
  }

  @Override
  public TableCounters further(TableCounters a, TableCounters b) {
    return new TableCounters(
        Math.max(a.hiddenKey(), b.hiddenKey()), Math.max(a.identity(), b.identity()));
  }

  int nextIndexId() {
    return nextIndexId;
  }

  @Override
  public Map<String, String> options() {
    return options;
  }

  @Override
  public List<ColumnDef> columns() {
    return columns;
  }

  /** Returns a column's position, or -1. */
  public int position(String column) {
    return positions.getOrDefault(Names.fold(column), -1);
  }

  /** Returns the position of a column that a statement names. */
  public int position(Token column) {
    int position = position(column.text());
    if (position < 0) {
      throw column.failure(
          SqlState.NO_SUCH_COLUMN, "table " + name + " has no column " + column.text());
    }
    return position;
  }

  /** Returns the positions of columns that a statement lists, of which none may be there twice. */
  public List<Integer> positions(List<Token> listed) {
    List<Integer> found = new ArrayList<>();
    for (Token column : listed) {
      if (found.contains(position(column))) {
        throw column.failure(SqlState.INVALID, "column " + column.text() + " is given twice");
      }
      found.add(position(column));
    }
    return found;
  }

  /** Returns the identity column's position, or -1. */
  public int identityColumn() {
    return identityColumn;
  }

  public IndexDef primary() {
    return primary;
  }

  public boolean hasHiddenKey() {
    return primary.parts().isEmpty();
  }

  @Override
  public List<String> primaryKey() {
    return primary.columnNames();
  }

  @Override
  public List<IndexDef> indexes() {
    return indexes;
  }

  public boolean hasIndex(int indexId) {
    return indexId == 0 || indexes.stream().anyMatch(index -> index.id() == indexId);
  }

  /** Returns the primary key, unless it is hidden, and then the indexes. */
  public List<IndexDef> keys() {
    return hasHiddenKey() ? indexes : Stream.concat(Stream.of(primary), indexes.stream()).toList();
  }

  public List<CheckDef> checks() {
    return checks;
  }

  public List<ForeignKey> foreignKeys() {
    return foreignKeys;
  }

  /** Returns the definition's bytes, which the caller must not change. */
  public byte[] encoded() {
    byte[] bytes = encoded;
    if (bytes == null) {
      bytes = DefinitionFormat.encodeTable(this);
      encoded = bytes;
    }
    return bytes;
  }

  public boolean sameAs(@Nullable TableDef other) {
    return other == this || (other != null && Arrays.equals(encoded(), other.encoded()));
  }

  /** Converts a value for a column, with an error that names the column. */
  public @Nullable Object convert(int position, @Nullable Object value) {
    try {
      return value == null ? null : Values.convert(value, columns.get(position).type());
    } catch (SqlFailure e) {
      throw e.state()
          .failure("column " + columns.get(position).name() + " of " + name + ": " + e.reason());
    }
  }

  /** Returns a row of an earlier definition of this table as one of this. */
  public Tuple adopt(Tuple row) {
    if (row.table() == this) {
      return row;
    }
    @Nullable Object[] values = Arrays.copyOf(row.values(), columns.size());
    for (int i = row.width(); i < values.length; i++) {
      values[i] = columns.get(i).backfill();
    }
    return new Tuple(this, values, row.hiddenKey());
  }

  @Override
  public Row row(@Nullable Object... values) {
    if (hasHiddenKey() || values.length != columns.size()) {
      throw new IllegalArgumentException(
          "a row of " + name + " needs a primary key and " + columns.size() + " values");
    }
    try {
      @Nullable Object[] converted = new Object[values.length];
      Arrays.setAll(converted, i -> convert(i, Values.of(values[i])));
      Tuple row = new Tuple(this, converted, 0);
      row.checkNotNull();
      return row;
    } catch (SqlFailure e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  @Override
  public Tuple rowFromBytes(byte[] bytes) {
    return RowFormat.decode(this, bytes);
  }

  @Override
  public String toString() {
    return schema + "." + name;
  }
}
