package dev.nomt4j.sql.internal.store;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.TableBatch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes a validated transaction's writes the committed state, in every place that they go to.
 *
 * <p>Users' modules go first, since they may refuse; if the store then refuses, their batches are
 * reversed. The store's commit decides. What cannot be reversed, or cannot fail, comes after it.
 */
public final class CommitBatch {
  private final CommittedState head;
  private final TableStores stores;
  private final Catalog catalog;
  private final Map<String, List<TableBatch>> batches = new TreeMap<>();
  private final Map<Relation.Numbered, TableCounters> counters = new LinkedHashMap<>();

  /** Starts from a state whose store is a session, towards a catalog. */
  public CommitBatch(CommittedState head, Catalog catalog) {
    this.head = head;
    this.stores = head.stores();
    this.catalog = catalog;
  }

  public void add(TableBatch batch) {
    batches.computeIfAbsent(batch.table().schema(), schema -> new ArrayList<>()).add(batch);
  }

  public void add(Relation.Numbered owner, TableCounters now) {
    counters.put(owner, now);
  }

  /** Returns the identities of the tables that are written. */
  public Set<Long> tables() {
    return batches.values().stream()
        .flatMap(List::stream)
        .map(batch -> ((TableDef) batch.table()).identity())
        .collect(Collectors.toSet());
  }

  private boolean writes(StorageTier tier, String schema) {
    return batches.containsKey(schema)
        || catalog.section(tier) != head.catalog().section(tier)
        || counters.keySet().stream().anyMatch(table -> table.tier() == tier);
  }

  /** Writes everything. The store's part goes into the head's session, which the callback ends. */
  public void run(Runnable endSession) {
    List<String> modules =
        batches.keySet().stream().filter(schema -> TableStores.builtIn(schema) == null).toList();
    boolean inStore =
        writes(StorageTier.STATE, Catalog.MAIN) || writes(StorageTier.AUX, Catalog.LOCAL);
    boolean inMemory = writes(StorageTier.MEMORY, Catalog.MEMORY);
    if (inStore) {
      write(head.store(), StorageTier.STATE, Catalog.MAIN);
      write(head.store(), StorageTier.AUX, Catalog.LOCAL);
    }
    if (modules.isEmpty() && !inMemory) {
      if (inStore) {
        endSession.run();
      }
      return;
    }
    try (StoreView memory = inMemory ? stores.writeMemory() : null) {
      if (memory != null) {
        write(memory, StorageTier.MEMORY, Catalog.MEMORY);
      }
      publishTogether(modules, inStore ? endSession : () -> {}, memory);
    }
  }

  private void publishTogether(
      List<String> modules, Runnable endSession, @Nullable StoreView memory) {
    stores.publishLock().lock();
    try {
      List<String> applied = new ArrayList<>();
      try {
        for (String schema : modules) {
          apply(schema, batch -> batch.after() == null ? null : batch);
          applied.add(schema);
        }
        endSession.run();
      } catch (RuntimeException e) {
        applied.forEach(schema -> apply(schema, CommitBatch::reversed));
        throw e;
      }
      if (memory != null) {
        memory.session().commit();
      }
      modules.forEach(schema -> apply(schema, batch -> batch.after() == null ? batch : null));
    } finally {
      stores.commitsBesideStore().incrementAndGet();
      stores.publishLock().unlock();
    }
  }

  private void apply(String schema, Function<TableBatch, @Nullable TableBatch> selection) {
    List<TableBatch> selected =
        Cursors.toList(Cursors.map(requireNonNull(batches.get(schema)).iterator(), selection));
    if (!selected.isEmpty()) {
      stores.userModule(schema).apply(selected);
    }
  }

  private static @Nullable TableBatch reversed(TableBatch batch) {
    Iterable<RowDelta> changes =
        () ->
            Cursors.<RowChange, RowDelta>map(
                batch.changes().iterator(),
                change -> new RowDelta((Tuple) change.newRow(), (Tuple) change.oldRow()));
    return batch.after() == null
        ? null
        : new TableBatch(
            batch.after(), batch.before(), batch.before() == null ? List.of() : changes);
  }

  private void write(StoreView view, StorageTier tier, String schema) {
    stores.module(view, tier).apply(batches.getOrDefault(schema, List.of()));
    if (catalog.section(tier) != head.catalog().section(tier)) {
      stores.catalogs(tier).write(view, head.catalog(), catalog);
      view.facts().sections.put(tier, catalog.section(tier));
    }
    counters.forEach(
        (table, now) -> {
          if (table.tier() == tier) {
            stores.catalogs(tier).write(view, table, now);
          }
        });
  }
}
