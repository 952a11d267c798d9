package dev.nomt4j.sql.internal.store;

import dev.nomt4j.Entry;
import dev.nomt4j.KeyRange;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.Values;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks one table without sorting it: if each row has its entry in an index, and the index has as
 * many entries as there are rows, then it has no others.
 */
record IndexCheck(StoreView store, KeyLayout layout, TableDef table) {
  List<String> run(List<IndexDef> indexes, TableSummary summary) {
    // What is stale is never read, and is rebuilt by the next connection that can write.
    List<IndexDef> kept = summary.current() ? indexes : List.of();
    Map<String, String> problems = new LinkedHashMap<>();
    long rows = 0;
    for (Iterator<Entry> entries = store.space(layout).scan(layout.rows(table.id()));
        entries.hasNext();
        rows++) {
      checkRow(entries.next(), kept, problems);
    }
    for (IndexDef index : kept) {
      long count = 0;
      for (Iterator<Entry> entries =
              store.aux().scan(KeyRange.prefix(layout.auxPrefix(table.id(), index.id())));
          entries.hasNext();
          entries.next()) {
        count++;
      }
      if (count != rows) {
        problems.putIfAbsent(describe(index), "has " + count + " entries for " + rows + " rows");
      }
    }
    if (summary.current() && summary.rowCount() != rows) {
      problems.put("the row count of " + table, "is " + summary.rowCount() + ", not " + rows);
    }
    return problems.entrySet().stream()
        .map(problem -> problem.getKey() + " " + problem.getValue())
        .toList();
  }

  private void checkRow(Entry entry, List<IndexDef> indexes, Map<String, String> problems) {
    Tuple row;
    try {
      row = table.rowFromBytes(entry.value());
    } catch (IllegalArgumentException e) {
      problems.putIfAbsent(
          "table " + table, "has a value that is not a row, at " + Values.text(entry.key()));
      return;
    }
    if (!Arrays.equals(entry.key(), layout.key(table.id(), row.encodedKey()))) {
      problems.putIfAbsent("table " + table, "has the row " + row + " under another row's key");
    }
    for (IndexDef index : indexes) {
      byte[] key =
          IndexEntry.key(new ByteSink().put(layout.auxPrefix(table.id(), index.id())), index, row);
      if (!Arrays.equals(store.aux().get(key), IndexEntry.value(index, row))) {
        problems.putIfAbsent(describe(index), "lacks the row " + row);
      }
    }
  }

  private String describe(IndexDef index) {
    return (index.isPrimary() ? "the key order" : "index " + index.name()) + " of " + table;
  }
}
