package dev.nomt4j.sql.internal.store;

import dev.nomt4j.KeyRange;
import dev.nomt4j.KeyWriter;
import dev.nomt4j.Scan;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.ByteSink;
import dev.nomt4j.sql.internal.value.ByteSource;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.TableBatch;
import dev.nomt4j.sql.table.TableModule;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The modules {@code nomt}, {@code local} and {@code memory}, bound to one view of their store.
 * They differ only in where rows lie. Batches go into the view's session, which somebody else
 * commits.
 */
final class StoreModule implements TableModule {
  private final StoreView store;
  private final KeyLayout layout;
  private final StoredTables tables;

  StoreModule(StoreView store, KeyLayout layout, Runnable onStale) {
    this.store = store;
    this.layout = layout;
    this.tables = new StoredTables(store, layout, onStale);
  }

  static Set<Capability> capabilities(StorageTier tier) {
    Set<Capability> capabilities = EnumSet.of(Capability.SECONDARY_INDEXES, Capability.ISOLATION);
    if (tier != StorageTier.MEMORY) {
      capabilities.add(Capability.PERSISTENT);
    }
    if (tier == StorageTier.STATE) {
      capabilities.add(Capability.AUTHENTICATED);
    }
    return capabilities;
  }

  @Override
  public Set<Capability> capabilities() {
    return capabilities(layout.tier());
  }

  @Override
  public StoredTables view() {
    return tables;
  }

  @Override
  public void apply(List<TableBatch> batches) {
    // Reading a stamp hashes the session, which is cheapest before it has been written to.
    List<TableSummary> summaries =
        batches.stream()
            .map(
                batch ->
                    batch.before() instanceof TableDef old
                        ? tables.summary(old)
                        : new TableSummary(0, true))
            .toList();
    for (int i = 0; i < batches.size(); i++) {
      TableBatch batch = batches.get(i);
      if (batch.after() instanceof TableDef table) {
        apply((TableDef) batch.before(), table, batch.changes(), summaries.get(i));
      } else {
        drop(batch.table().id());
      }
    }
  }

  private void apply(
      @Nullable TableDef before,
      TableDef table,
      Iterable<? extends RowChange> changes,
      TableSummary summary) {
    if (before == null) {
      checkVacant(table);
    }
    long added = writeRows(table, changes);
    if (!summary.current()) {
      rebuild(table);
      return;
    }
    for (IndexDef index : derived(table)) {
      if (before == null || before.hasIndex(index.id())) {
        update(table, index, changes);
      } else {
        build(table, List.of(index));
      }
    }
    for (IndexDef index : before == null ? List.<IndexDef>of() : before.indexes()) {
      if (!table.hasIndex(index.id())) {
        clear(aux(), KeyRange.prefix(layout.auxPrefix(table.id(), index.id())));
      }
    }
    summarize(table, summary.rowCount() + added);
  }

  private void checkVacant(TableDef table) {
    try (Scan scan = store.space(layout).scan(layout.rows(table.id()))) {
      if (scan.hasNext()) {
        throw SqlState.DAMAGED.failure(
            "the key range for table "
                + table.name()
                + " holds other keys, such as "
                + Values.text(scan.next().key()));
      }
    }
  }

  private long writeRows(TableDef table, Iterable<? extends RowChange> changes) {
    KeyWriter rows = store.writer(layout);
    long added = 0;
    for (Iterator<? extends List<? extends RowChange>> batches =
            Cursors.chunks(changes.iterator(), KeyLayout.KEYS_PER_BATCH, KeyLayout.KEYS_PER_BATCH);
        batches.hasNext(); ) {
      List<? extends RowChange> batch = batches.next();
      List<byte[]> keys =
          layout.keys(
              table.id(), batch.stream().map(change -> ((RowDelta) change).encodedKey()).toList());
      for (int i = 0; i < keys.size(); i++) {
        Row row = batch.get(i).newRow();
        if (row == null) {
          rows.delete(keys.get(i));
          added--;
        } else {
          rows.put(keys.get(i), row.toBytes());
          added += batch.get(i).oldRow() == null ? 1 : 0;
        }
      }
    }
    return added;
  }

  /** Returns the orders that aux keeps. Rows in aux are in key order already. */
  private List<IndexDef> derived(TableDef table) {
    return layout.inState()
        ? Stream.concat(Stream.of(table.primary()), table.indexes().stream()).toList()
        : table.indexes();
  }

  /** Deletes come first, since a unique value may pass from one row to another. */
  private void update(TableDef table, IndexDef index, Iterable<? extends RowChange> changes) {
    ByteSink prefix = prefix(table, index);
    List<Integer> positions = index.positions();
    KeyWriter aux = aux();
    for (RowChange change : changes) {
      if (change.oldRow() instanceof Tuple row && ((RowDelta) change).affects(positions)) {
        aux.delete(IndexEntry.key(prefix, index, row));
      }
    }
    for (RowChange change : changes) {
      if (change.newRow() instanceof Tuple row && ((RowDelta) change).affects(positions)) {
        aux.put(IndexEntry.key(prefix, index, row), IndexEntry.value(index, row));
      }
    }
  }

  private ByteSink prefix(TableDef table, IndexDef index) {
    return new ByteSink().put(layout.auxPrefix(table.id(), index.id()));
  }

  private long build(TableDef table, List<IndexDef> indexes) {
    List<ByteSink> prefixes = indexes.stream().map(index -> prefix(table, index)).toList();
    long count = 0;
    for (Iterator<Row> rows = tables.scanAll(table); rows.hasNext(); count++) {
      Tuple row = (Tuple) rows.next();
      for (int i = 0; i < indexes.size(); i++) {
        aux()
            .put(
                IndexEntry.key(prefixes.get(i), indexes.get(i), row),
                IndexEntry.value(indexes.get(i), row));
      }
    }
    return count;
  }

  /** Makes the key order, the indexes and the count again from the rows. */
  void rebuild(TableDef table) {
    byte[] prefix = layout.auxPrefix(table.id());
    clear(
        aux(),
        KeyRange.between(
            layout.auxPrefix(table.id(), layout.inState() ? 0 : 1), Keys.after(prefix)));
    summarize(table, build(table, derived(table)));
  }

  private void summarize(TableDef table, long rowCount) {
    aux().put(layout.summaryKey(table.id()), TableSummary.unstamped(rowCount));
    store.facts().summaries.put(table.identity(), new TableSummary(rowCount, true));
  }

  /** Stamps a table in the state, if this session has summarized it. */
  void stamp(TableDef table) {
    byte[] key = layout.summaryKey(table.id());
    byte[] bytes = aux().get(key);
    long rowCount = bytes == null ? 0 : new ByteSource(bytes).varint();
    if (Arrays.equals(bytes, TableSummary.unstamped(rowCount))) {
      aux().put(key, TableSummary.stamped(rowCount, store, layout, table));
    }
  }

  private void drop(int table) {
    if (layout.inState()) {
      clear(store.session(), layout.rows(table));
    }
    clear(aux(), KeyRange.prefix(layout.auxPrefix(table)));
    aux().delete(layout.summaryKey(table));
  }

  private void clear(KeyWriter space, KeyRange range) {
    space.scan(range).forEachRemaining(entry -> space.delete(entry.key()));
  }

  private KeyWriter aux() {
    return store.session().aux();
  }

  /** Compares what aux keeps with the rows, and describes each kind of difference. */
  List<String> check(TableDef table) {
    return new IndexCheck(store, layout, table).run(derived(table), tables.summary(table));
  }
}
