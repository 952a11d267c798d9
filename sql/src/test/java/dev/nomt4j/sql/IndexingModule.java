package dev.nomt4j.sql;

import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.Index;
import dev.nomt4j.sql.table.KeySpan;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.Table;
import dev.nomt4j.sql.table.TableBatch;
import dev.nomt4j.sql.table.TableModule;
import dev.nomt4j.sql.table.TableView;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** A user's module that keeps its rows as bytes, and builds its own indexes at each commit. */
final class IndexingModule implements TableModule {
  private static final int BY_KEY = -1;

  /** The names of the indexes that have been scanned. */
  final List<String> scanned = new ArrayList<>();

  /** By a table's id and an index's. */
  private Map<List<Integer>, NavigableMap<byte[], byte[]>> orders = Map.of();

  @Override
  public Set<Capability> capabilities() {
    return Set.of(Capability.ISOLATION, Capability.SECONDARY_INDEXES);
  }

  @Override
  public void apply(List<TableBatch> batches) {
    var next = new HashMap<>(orders);
    for (TableBatch batch : batches) {
      Table table = batch.table();
      NavigableMap<byte[], byte[]> rows = new TreeMap<>(Arrays::compareUnsigned);
      rows.putAll(next.getOrDefault(List.of(table.id(), BY_KEY), rows));
      next.keySet().removeIf(order -> order.get(0) == table.id());
      for (RowChange change : batch.changes()) {
        Row row = change.newRow();
        rows.compute(change.keyBytes(), (key, old) -> row == null ? null : row.toBytes());
      }
      if (batch.after() != null) {
        next.put(List.of(table.id(), BY_KEY), rows);
        for (Index index : table.indexes()) {
          NavigableMap<byte[], byte[]> entries = new TreeMap<>(Arrays::compareUnsigned);
          rows.values().forEach(row -> entries.put(index.keyOf(table.rowFromBytes(row)), row));
          next.put(List.of(table.id(), index.id()), entries);
        }
      }
    }
    orders = next;
  }

  @Override
  public TableView view() {
    var seen = orders;
    return new TableView() {
      @Override
      public Row get(Table table, byte[] key) {
        byte[] row = seen.get(List.of(table.id(), BY_KEY)).get(key);
        return row == null ? null : table.rowFromBytes(row);
      }

      @Override
      public Iterator<Row> scan(Table table, KeySpan span) {
        return scan(table, BY_KEY, span);
      }

      @Override
      public Iterator<Row> scan(Table table, Index index, KeySpan span) {
        scanned.add(index.name());
        return scan(table, index.id(), span);
      }

      private Iterator<Row> scan(Table table, int order, KeySpan span) {
        return span.of(seen.get(List.of(table.id(), order))).values().stream()
            .map(table::rowFromBytes)
            .iterator();
      }

      @Override
      public long rowCount(Table table) {
        return seen.get(List.of(table.id(), BY_KEY)).size();
      }
    };
  }
}
