package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.ScratchStore;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * The database as a transaction sees it at one moment: committed rows beneath its own. Immutable.
 */
public final class TransactionState {
  private final CommittedState committed;
  private final Catalog catalog;
  private final Map<Long, PendingTable> pending;
  private final long heapLimitBytes;

  /**
   * Returns a committed state with nothing pending.
   *
   * @param heapLimitBytes beyond this, a table's pending rows move to a temporary store
   */
  public static TransactionState of(CommittedState committed, long heapLimitBytes) {
    return new TransactionState(committed, committed.catalog(), Map.of(), heapLimitBytes);
  }

  private TransactionState(
      CommittedState committed,
      Catalog catalog,
      Map<Long, PendingTable> pending,
      long heapLimitBytes) {
    this.committed = committed;
    this.catalog = catalog;
    this.pending = pending;
    this.heapLimitBytes = heapLimitBytes;
  }

  public CommittedState committed() {
    return committed;
  }

  public Catalog catalog() {
    return catalog;
  }

  public boolean hasWrites() {
    return !pending.isEmpty() || catalog != committed.catalog();
  }

  private PendingTable pending(TableDef table) {
    return pending.isEmpty()
        ? PendingTable.NONE
        : pending.getOrDefault(table.identity(), PendingTable.NONE);
  }

  public TableReader read(TableDef table) {
    return new TableReader(committed, table, pending(table));
  }

  public TableCounters counters(TableDef table) {
    TableCounters own = pending(table).counters();
    return own != null ? own : committed.counters(table);
  }

  public TransactionState with(TableDelta delta) {
    return with(
        delta.table(),
        pending(delta.table())
            .with(
                delta,
                heapLimitBytes,
                () ->
                    committed.attachment(
                        ScratchStore.class, ScratchStore.class, ScratchStore::new)));
  }

  public TransactionState with(TableDef table, TableCounters counters) {
    PendingTable old = pending(table);
    return with(table, new PendingTable(old.runs(), old.added(), counters));
  }

  private TransactionState with(TableDef table, PendingTable now) {
    Map<Long, PendingTable> all = new HashMap<>(pending);
    all.put(table.identity(), now);
    return new TransactionState(committed, catalog, all, heapLimitBytes);
  }

  public TransactionState with(Catalog changed) {
    return new TransactionState(committed, changed, pending, heapLimitBytes);
  }

  /**
   * Returns the same writes over a later state, which must agree on every row that they replace.
   */
  public TransactionState over(CommittedState head) {
    return new TransactionState(
        head, catalog == committed.catalog() ? head.catalog() : catalog, pending, heapLimitBytes);
  }

  /** Returns the tables whose rows or counters have been written. */
  public List<TableDef> writtenTables() {
    return catalog.tables().stream()
        .filter(table -> pending.containsKey(table.identity()))
        .toList();
  }

  public boolean tookNumbers(TableDef table) {
    return pending(table).counters() != null;
  }

  /** Returns a table's net changes in key order, with rows that were rewritten as they were. */
  public Iterator<RowDelta> changes(TableDef table) {
    Iterator<RowSlot> slots =
        RowSlot.merge(pending(table).layers(table.primary(), Keys.ALL), false);
    return Cursors.<RowSlot, RowDelta>map(
        slots,
        slot -> {
          RowDelta change = slot.change();
          return change == null ? null : change.under(table);
        });
  }

  /** Returns whether the transaction has written a row with this primary key. */
  public boolean hasWritten(TableDef table, byte[] key) {
    RowSlot slot = pending(table).first(table.primary(), key);
    return slot != null && slot.change() != null;
  }

  /** Returns the {@link #changes} that change something. They stream again if they were spilled. */
  public Iterable<RowDelta> effectiveChanges(TableDef table) {
    Iterable<RowDelta> changes = () -> Cursors.filter(changes(table), RowDelta::isEffective);
    return pending(table).runs().stream().allMatch(HeapRun.class::isInstance)
        ? Cursors.toList(changes.iterator())
        : changes;
  }
}
