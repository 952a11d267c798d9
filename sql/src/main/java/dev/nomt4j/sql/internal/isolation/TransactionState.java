package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Relation;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The database as a transaction sees it at one moment: committed rows beneath its own. Immutable.
 */
public final class TransactionState {
  private final CommittedState committed;
  private final Catalog catalog;
  private final Map<Long, PendingTable> pending;
  private final long heapLimitBytes;
  private final @Nullable ReadSet reads;

  /**
   * Returns a committed state with nothing pending.
   *
   * @param heapLimitBytes beyond this, a table's pending rows move to a temporary store
   */
  public static TransactionState of(CommittedState committed, long heapLimitBytes) {
    return new TransactionState(committed, committed.catalog(), Map.of(), heapLimitBytes, null);
  }

  private TransactionState(
      CommittedState committed,
      Catalog catalog,
      Map<Long, PendingTable> pending,
      long heapLimitBytes,
      @Nullable ReadSet reads) {
    this.committed = committed;
    this.catalog = catalog;
    this.pending = pending;
    this.heapLimitBytes = heapLimitBytes;
    this.reads = reads;
  }

  /** Returns this state with its reads of committed rows noted in a set, or in none. */
  public TransactionState noting(@Nullable ReadSet set) {
    return set == reads
        ? this
        : new TransactionState(committed, catalog, pending, heapLimitBytes, set);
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

  private PendingTable pending(Relation.Numbered table) {
    return pending.isEmpty()
        ? PendingTable.NONE
        : pending.getOrDefault(table.identity(), PendingTable.NONE);
  }

  public TableReader read(TableDef table) {
    return new TableReader(committed, table, pending(table), reads);
  }

  public TableCounters counters(Relation.Numbered table) {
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

  public TransactionState with(Relation.Numbered table, TableCounters counters) {
    return with(table, counters, false);
  }

  /** Records numbers that were taken, from the {@code SharedCounters} or not. */
  public TransactionState with(Relation.Numbered table, TableCounters counters, boolean shared) {
    PendingTable old = pending(table);
    return with(table, new PendingTable(old.runs(), old.added(), counters, shared));
  }

  private TransactionState with(Relation.Numbered table, PendingTable now) {
    Map<Long, PendingTable> all = new HashMap<>(pending);
    all.put(table.identity(), now);
    return new TransactionState(committed, catalog, all, heapLimitBytes, reads);
  }

  public TransactionState with(Catalog changed) {
    return new TransactionState(committed, changed, pending, heapLimitBytes, reads);
  }

  /**
   * Returns the same writes over a later state, which must agree on every row that they replace.
   */
  public TransactionState over(CommittedState head) {
    return new TransactionState(
        head,
        catalog == committed.catalog() ? head.catalog() : catalog,
        pending,
        heapLimitBytes,
        null);
  }

  /** Returns the tables whose rows or counters have been written. */
  public List<TableDef> writtenTables() {
    return catalog.tables().stream()
        .filter(table -> pending.containsKey(table.identity()))
        .toList();
  }

  public boolean tookNumbers(Relation.Numbered table) {
    return pending(table).counters() != null;
  }

  /** Returns the tables and sequences whose counters have been written. */
  public List<Relation.Numbered> numberSources() {
    return Stream.<Relation.Numbered>concat(catalog.tables().stream(), catalog.sequences().stream())
        .filter(this::tookNumbers)
        .toList();
  }

  /**
   * Returns whether other transactions know of some counters, and this one has not set them on its
   * own.
   */
  public boolean sharesNumbers(Relation.Numbered table) {
    return tookNumbers(table) ? pending(table).sharesNumbers() : committed.catalog().has(table);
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
