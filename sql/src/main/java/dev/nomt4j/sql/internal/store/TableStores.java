package dev.nomt4j.sql.internal.store;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.KeyReader;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Snapshot;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.value.Collations;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.TableModule;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * All the places where one database keeps tables: its store, a store in memory, and users' modules.
 */
public final class TableStores implements AutoCloseable {
  private static final Pattern MODULE_NAME = Pattern.compile("[a-z][a-z0-9_]{0,63}");
  private static final int REMEMBERED_CATALOGS = 16;
  private static final long MEMORY_BUDGET_BYTES = 16 << 20;

  private final TrackedStore main;
  private volatile @Nullable TrackedStore memory;
  private final Collations collations = new Collations();
  private final SharedCounters sharedCounters = new SharedCounters();
  private final Map<StorageTier, CatalogStore> catalogs = new EnumMap<>(StorageTier.class);
  private final Map<String, UserModule> modules = new ConcurrentHashMap<>();
  private volatile @Nullable Catalog lastCatalog;

  /**
   * Plans are cached by the identity of their catalog, so forks and snapshots must find theirs
   * again.
   */
  private final Map<List<Catalog.Section>, Catalog> recentCatalogs = new ConcurrentHashMap<>();

  private volatile boolean staleSeen = true;
  private final AtomicLong commitsBesideStore = new AtomicLong();

  /** Held for writing by a commit that spans places, so that a reader sees all of it or none. */
  private final ReentrantReadWriteLock publishLock = new ReentrantReadWriteLock();

  /** A store, and what is known of its latest head. */
  private static final class TrackedStore {
    final Nomt nomt;
    volatile StoreView.Facts latest = new StoreView.Facts(new Object());

    TrackedStore(Nomt nomt) {
      this.nomt = nomt;
    }

    StoreView open(boolean writing) {
      Object before = nomt.head();
      KeyReader reader = writing ? nomt.beginSession() : nomt.snapshot();
      // A head is known by identity: a rollback and another commit can repeat its height and root.
      Object version =
          reader instanceof Snapshot snapshot
              ? snapshot.head()
              : nomt.head() == before ? before : new Object();
      StoreView.Facts facts = latest;
      if (facts.version != version) {
        facts = new StoreView.Facts(version);
        latest = facts;
      }
      return new StoreView(reader, true, writing ? facts.copy() : facts);
    }
  }

  public TableStores(Nomt nomt, byte[] keyPrefix) {
    this.main = new TrackedStore(nomt);
    for (StorageTier tier : StorageTier.values()) {
      catalogs.put(
          tier, new CatalogStore(new KeyLayout(nomt.scheme(), keyPrefix, tier), collations));
    }
  }

  public Nomt nomt() {
    return main.nomt;
  }

  public SharedCounters sharedCounters() {
    return sharedCounters;
  }

  public Collations collations() {
    return collations;
  }

  public KeyLayout layout(StorageTier tier) {
    return catalogs(tier).layout();
  }

  CatalogStore catalogs(StorageTier tier) {
    return requireNonNull(catalogs.get(tier));
  }

  public void register(String name, TableModule module) {
    if (!MODULE_NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "a module's name is lower-case letters, digits and underscores, not " + name);
    }
    if (builtIn(schemaOf(name)) != null
        || modules.putIfAbsent(name, new UserModule(name, module)) != null) {
      throw new IllegalArgumentException("there is already a module or schema " + name);
    }
  }

  /** Returns the schema that a module's tables are in. */
  public static String schemaOf(String module) {
    String folded = Names.fold(module);
    return folded.equals("nomt") ? Catalog.MAIN : folded;
  }

  static @Nullable StorageTier builtIn(String schema) {
    return switch (schema) {
      case Catalog.MAIN -> StorageTier.STATE;
      case Catalog.LOCAL -> StorageTier.AUX;
      case Catalog.MEMORY -> StorageTier.MEMORY;
      default -> null;
    };
  }

  UserModule userModule(String schema) {
    UserModule module = modules.get(schema);
    if (module == null) {
      throw SqlState.INVALID.failure("module " + schema + " is not registered");
    }
    return module;
  }

  boolean isRegistered(String schema) {
    return modules.containsKey(schema);
  }

  public Set<Capability> capabilities(String schema) {
    StorageTier tier = builtIn(schema);
    return tier != null ? StoreModule.capabilities(tier) : userModule(schema).capabilities();
  }

  /** Returns where the definitions of a schema are kept. */
  public StorageTier tierOf(String schema) {
    StorageTier tier = builtIn(schema);
    return tier != null
        ? tier
        : capabilities(schema).contains(Capability.PERSISTENT)
            ? StorageTier.AUX
            : StorageTier.MEMORY;
  }

  /** Refuses to go on towards a commit if the store was opened read-only. */
  public void checkWritable() {
    if (SqlAccess.get().readOnly(main.nomt)) {
      throw SqlState.READ_ONLY.failure("the store is open read-only");
    }
  }

  /** Opens the store's head, in a session if it is to be written. */
  public StoreView head(boolean writing) {
    return main.open(writing);
  }

  /** Opens the committed state of every table, with the store's part from the supplier. */
  public CommittedState open(Supplier<StoreView> store) {
    if (isStoreAlone()) {
      CommittedState state = new CommittedState(this, store.get(), null);
      if (isStoreAlone()) {
        return state;
      }
      // The first commit to span places may be half done.
      state.close();
    }
    publishLock.readLock().lock();
    try {
      StoreView view = store.get();
      TrackedStore tracked = memory;
      return new CommittedState(this, view, tracked == null ? null : tracked.open(false));
    } finally {
      publishLock.readLock().unlock();
    }
  }

  private boolean isStoreAlone() {
    return memory == null && modules.isEmpty();
  }

  /** Counts the commits to memory tables and to users' modules. */
  AtomicLong commitsBesideStore() {
    return commitsBesideStore;
  }

  Lock publishLock() {
    return publishLock.writeLock();
  }

  synchronized StoreView writeMemory() {
    TrackedStore tracked = memory;
    if (tracked == null) {
      tracked =
          new TrackedStore(
              Nomt.inMemory(Options.defaults().history(0).memoryBudget(MEMORY_BUDGET_BYTES)));
      memory = tracked;
    }
    return tracked.open(true);
  }

  Catalog catalog(StoreView store, @Nullable StoreView inMemory) {
    Catalog.Section state = catalogs(StorageTier.STATE).read(store);
    Catalog.Section aux = catalogs(StorageTier.AUX).read(store);
    Catalog.Section other =
        inMemory == null ? Catalog.Section.EMPTY : catalogs(StorageTier.MEMORY).read(inMemory);
    Catalog catalog = lastCatalog;
    if (catalog == null || !catalog.consistsOf(state, aux, other)) {
      if (recentCatalogs.size() >= REMEMBERED_CATALOGS) {
        recentCatalogs.clear();
      }
      catalog = recentCatalogs.computeIfAbsent(List.of(state, aux, other), Catalog::new);
      lastCatalog = catalog;
    }
    return catalog;
  }

  StoreModule module(StoreView view, StorageTier tier) {
    return new StoreModule(view, layout(tier), () -> staleSeen = true);
  }

  /** Returns whether a table's indexes may need rebuilding. */
  public boolean staleSeen() {
    return staleSeen;
  }

  public boolean holdsTables(StoreView view) {
    return catalogs(StorageTier.STATE).exists(view) || catalogs(StorageTier.AUX).exists(view);
  }

  /**
   * Refuses a state whose catalog is damaged, or whose range for SQL holds keys of something else.
   */
  public void checkCatalog(StoreView view) {
    catalogs(StorageTier.STATE).checkEntries(view);
    catalogs(StorageTier.STATE).checkNoStrangers(view);
  }

  /** Returns the tables in the store, without those that need a collation that is missing. */
  private List<TableDef> storedTables(StoreView view) {
    return catalog(view, null).tables().stream()
        .filter(table -> builtIn(table.schema()) != null)
        .filter(
            table ->
                table.keys().stream()
                    .flatMap(key -> key.parts().stream())
                    .allMatch(part -> part.collation().isRegistered()))
        .toList();
  }

  /** Rebuilds indexes at the head, without adding a height: all, or only the stale ones. */
  public void rebuildIndexes(boolean all) {
    checkWritable();
    try (StoreView view = head(true)) {
      List<TableDef> tables =
          storedTables(view).stream()
              .filter(table -> all || !module(view, table.tier()).view().summary(table).current())
              .toList();
      for (TableDef table : tables) {
        StoreModule module = module(view, table.tier());
        module.rebuild(table);
        if (table.tier() == StorageTier.STATE) {
          module.stamp(table);
        }
      }
      if (!tables.isEmpty()) {
        SqlAccess.get().amend(view.session());
      }
    } finally {
      staleSeen = false;
    }
  }

  public List<String> checkIndexes() {
    try (StoreView view = head(false)) {
      return storedTables(view).stream()
          .flatMap(table -> module(view, table.tier()).check(table).stream())
          .toList();
    }
  }

  /** Stamps the tables that a session has written. It is about to freeze. */
  public void stamp(StoreView view, Set<Long> identities) {
    for (TableDef table : catalog(view, null).tables()) {
      if (table.tier() == StorageTier.STATE && identities.contains(table.identity())) {
        module(view, StorageTier.STATE).stamp(table);
      }
    }
  }

  @Override
  public synchronized void close() {
    TrackedStore tracked = memory;
    if (tracked != null) {
      tracked.nomt.close();
    }
  }
}
