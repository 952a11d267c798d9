package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.table.TableModule;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The committed state of every table at one moment. A transaction and its open results share one,
 * and the last to let go closes it. One thread uses it at a time.
 */
public final class CommittedState implements AutoCloseable {
  private final TableStores stores;
  private final StoreView store;
  private final @Nullable StoreView memory;
  private final Catalog catalog;
  private final Map<String, ModuleView> views = new HashMap<>(4);
  private final Map<Object, Object> attachments = new HashMap<>(2);
  private final long commitsBesideStore;
  private int holders = 1;

  CommittedState(TableStores stores, StoreView store, @Nullable StoreView memory) {
    this.stores = stores;
    this.store = store;
    this.memory = memory;
    this.commitsBesideStore = stores.commitsBesideStore().get();
    try {
      this.catalog = stores.catalog(store, memory);
      for (String schema : catalog.moduleSchemas()) {
        if (stores.isRegistered(schema)) {
          views.put(schema, stores.userModule(schema).view());
        }
      }
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  public TableStores stores() {
    return stores;
  }

  public Catalog catalog() {
    return catalog;
  }

  public StoreView store() {
    return store;
  }

  private StoreView viewOf(StorageTier tier) {
    return tier == StorageTier.MEMORY && memory != null ? memory : store;
  }

  public TableModule module(String schema) {
    StorageTier tier = TableStores.builtIn(schema);
    return tier == null ? stores.userModule(schema) : stores.module(viewOf(tier), tier);
  }

  /** Returns the view that holds a table of this catalog. */
  public ModuleView moduleView(TableDef table) {
    return views.computeIfAbsent(table.schema(), schema -> (ModuleView) module(schema).view());
  }

  public TableCounters counters(Relation.Numbered table) {
    return !catalog.has(table)
        ? TableCounters.UNUSED
        : stores.catalogs(table.tier()).counters(viewOf(table.tier()), table);
  }

  /** Returns whether nothing has been committed, to any table, between this and a later state. */
  public boolean isStill(CommittedState later) {
    return store.facts().version == later.store.facts().version
        && commitsBesideStore == later.commitsBesideStore;
  }

  /**
   * Returns an object that lives as long as this state, and is closed with it if it is a Scratch.
   */
  public <T> T attachment(Object key, Class<T> type, Supplier<T> maker) {
    return type.cast(attachments.computeIfAbsent(key, absent -> maker.get()));
  }

  public CommittedState retain() {
    holders++;
    return this;
  }

  @Override
  public void close() {
    if (--holders == 0) {
      try (store;
          memory) {
        for (Object attachment : attachments.values()) {
          if (attachment instanceof ScratchStore scratch) {
            scratch.close();
          }
        }
        views.values().forEach(ModuleView::close);
      }
    }
  }
}
