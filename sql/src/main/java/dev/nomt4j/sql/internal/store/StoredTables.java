package dev.nomt4j.sql.internal.store;

import dev.nomt4j.Entry;
import dev.nomt4j.Scan;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.Index;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Reads the tables of one tier of a store. */
final class StoredTables implements ModuleView {
  private static final int ROWS_PER_FETCH = 256;

  private final StoreView store;
  private final KeyLayout layout;
  private final Runnable onStale;

  StoredTables(StoreView store, KeyLayout layout, Runnable onStale) {
    this.store = store;
    this.layout = layout;
    this.onStale = onStale;
  }

  TableSummary summary(TableDef table) {
    TableSummary summary = store.facts().summary(table);
    if (summary == null) {
      summary = TableSummary.read(store, layout, table);
      store.facts().summaries.put(table.identity(), summary);
    }
    if (!summary.current()) {
      onStale.run();
    }
    return summary;
  }

  /** A stale table is counted, since its plans and their work must be those of every other node. */
  @Override
  public long rowCount(Table table) {
    TableDef stored = (TableDef) table;
    long rows = summary(stored).rowCount();
    if (rows < 0) {
      rows = 0;
      for (Scan scan = store.space(layout).scan(layout.rows(table.id()));
          scan.hasNext();
          scan.next()) {
        rows++;
      }
      store.facts().summaries.put(stored.identity(), new TableSummary(rows, false));
    }
    return rows;
  }

  @Override
  public boolean keepsOrder(TableDef table, IndexDef index) {
    return (index.isPrimary() && !layout.inState()) || summary(table).current();
  }

  @Override
  public @Nullable Row get(Table table, byte[] key) {
    return key.length > IndexDef.MAX_KEY_BYTES
        ? null
        : rowAt(table, key, store.space(layout).get(layout.key(table.id(), key)));
  }

  @Override
  public List<@Nullable Row> getAll(Table table, List<byte[]> keys) {
    List<byte @Nullable []> values =
        store.space(layout).getAll(layout.keys(table.id(), map(keys, StoredTables::cut)));
    List<@Nullable Row> rows = new ArrayList<>(keys.size());
    for (int i = 0; i < keys.size(); i++) {
      rows.add(rowAt(table, keys.get(i), values.get(i)));
    }
    return rows;
  }

  @Override
  public List<byte @Nullable []> probe(TableDef table, IndexDef index, List<byte[]> keys) {
    byte[] prefix = layout.auxPrefix(table.id(), index.id());
    List<byte @Nullable []> found = new ArrayList<>(keys.size());
    for (byte[] value : store.aux().getAll(map(keys, key -> Keys.concat(prefix, cut(key))))) {
      found.add(value == null ? null : IndexEntry.primaryKey(value));
    }
    return found;
  }

  private static List<byte[]> map(List<byte[]> names, UnaryOperator<byte[]> function) {
    List<byte[]> mapped = new ArrayList<>(names);
    mapped.replaceAll(function);
    return mapped;
  }

  /** No stored name is longer than the limit, so a longer one is cut to what the store accepts. */
  private static byte[] cut(byte[] name) {
    return name.length > IndexDef.MAX_KEY_BYTES
        ? Arrays.copyOf(name, IndexDef.MAX_KEY_BYTES + 1)
        : name;
  }

  private static @Nullable Tuple rowAt(Table table, byte[] key, byte @Nullable [] value) {
    if (value == null) {
      return null;
    }
    Tuple row = decode(table, value);
    if (!Arrays.equals(row.encodedKey(), key)) {
      throw SqlState.DAMAGED.failure(
          "a key of table " + table.name() + " holds a row with another primary key: " + row);
    }
    return row;
  }

  static Tuple decode(Table table, byte[] value) {
    try {
      return ((TableDef) table).rowFromBytes(value);
    } catch (IllegalArgumentException e) {
      throw SqlState.DAMAGED.failure(
          "a value in table " + table.name() + " is not a row: " + e.getMessage(), e);
    }
  }

  @Override
  public Iterator<Row> scanAll(TableDef table) {
    return Cursors.<Entry, Row>map(
        store.space(layout).scan(layout.rows(table.id())), entry -> decode(table, entry.value()));
  }

  @Override
  public Iterator<Row> scan(Table table, KeySpan span) {
    if (layout.inState()) {
      return scan(table, ((TableDef) table).primary(), span);
    }
    return Cursors.<Entry, Row>map(
        entries(layout.auxPrefix(table.id(), 0), span), entry -> decode(table, entry.value()));
  }

  @Override
  public Iterator<Row> scan(Table table, Index index, KeySpan span) {
    byte[] prefix = layout.auxPrefix(table.id(), index.id());
    Iterator<byte[]> keys =
        Cursors.<Entry, byte[]>map(
            entries(prefix, span),
            entry -> IndexEntry.primaryKey(entry.key(), prefix.length, entry.value()));
    return Cursors.flatMap(
        Cursors.chunks(keys, 1, ROWS_PER_FETCH), chunk -> indexedRows(table, index, chunk));
  }

  private Iterator<Entry> entries(byte[] prefix, KeySpan span) {

    return store.aux().scan(KeyLayout.range(prefix, span));
  }

  private Iterator<Row> indexedRows(Table table, Index index, List<byte[]> keys) {
    List<Row> rows = new ArrayList<>(keys.size());
    for (Row row : getAll(table, keys)) {
      if (row == null) {
        throw SqlState.DAMAGED.failure(
            "index " + index.name() + " of " + table.name() + " has an entry without a row");
      }
      rows.add(row);
    }
    return rows.iterator();
  }
}
