package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.CommitListener;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.DefinitionText;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.ddl.Views;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.plan.Planner;
import dev.nomt4j.sql.internal.query.PlanCache;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.work.Cancellation;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.table.WriteHook;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/**
 * The SQL tables of one store under one key prefix: what all of its connections share. Thread-safe.
 */
public final class Database {
  private static final Map<Nomt, Map<String, WeakReference<Database>>> OPEN = new WeakHashMap<>();

  static {
    QuietLogging.start();
  }

  private final TableStores stores;
  private final TransactionCommitter committer;
  private final ChangeEvents events = new ChangeEvents();
  private final List<WriteHook> hooks = new CopyOnWriteArrayList<>();
  private final Map<Session, ConnectionBase.SessionWrites> sessions = new WeakHashMap<>();

  // A lambda, since a method reference would load Calcite with this class.
  @SuppressWarnings("UnnecessaryLambda")
  private final PlanCache plans =
      new PlanCache((request, txState) -> Planner.plan(request, txState));

  private volatile @Nullable Head vettedHead;

  private Database(Nomt nomt, byte[] keyPrefix) {
    this.stores = new TableStores(nomt, keyPrefix);
    this.committer = new TransactionCommitter(stores, events);
  }

  /** Returns the one database of a store and a prefix. */
  public static Database of(Nomt nomt, byte[] keyPrefix) {
    String prefix = HexFormat.of().formatHex(keyPrefix);
    synchronized (OPEN) {
      Map<String, WeakReference<Database>> byPrefix =
          OPEN.computeIfAbsent(nomt, absent -> new HashMap<>());
      WeakReference<Database> known = byPrefix.get(prefix);
      Database database = known == null ? null : known.get();
      if (database == null) {
        database = new Database(nomt, keyPrefix);
        byPrefix.put(prefix, new WeakReference<>(database));
        nomt.addListener(new Tether(database));
      }
      return database;
    }
  }

  /**
   * Makes the store hold its database, so that modules and memory tables last as long as it does.
   */
  private record Tether(Database database) implements CommitListener {
    @Override
    public void committed(Head head) {}
  }

  /** Frees the memory tables of a store that is being closed. */
  public static void forget(Nomt nomt) {
    Map<String, WeakReference<Database>> byPrefix;
    synchronized (OPEN) {
      byPrefix = OPEN.remove(nomt);
    }
    if (byPrefix != null) {
      byPrefix.values().stream()
          .map(WeakReference::get)
          .filter(Objects::nonNull)
          .forEach(database -> database.stores.close());
    }
  }

  public TableStores stores() {
    return stores;
  }

  public ChangeEvents events() {
    return events;
  }

  public List<WriteHook> hooks() {
    return hooks;
  }

  PlanCache plans() {
    return plans;
  }

  TransactionCommitter committer() {
    return committer;
  }

  public ConnectionBase baseOn(Session session) {
    synchronized (sessions) {
      ConnectionBase.SessionWrites known = sessions.get(session);
      ConnectionBase.OnSession base =
          new ConnectionBase.OnSession(
              session, known != null ? known : new ConnectionBase.SessionWrites());
      if (known == null) {
        sessions.put(session, base.writes());
        SqlAccess.get().watchState(session, new RawWrites(stores, base));
      }
      return base;
    }
  }

  public Client connect(ConnectionBase base, ClientSettings settings) {
    try (StoreView view = base.open(false)) {
      Head head = stores.nomt().head();
      if (!(base instanceof ConnectionBase.OnHead) || !head.equals(vettedHead)) {
        stores.checkCatalog(view);
        vettedHead = base instanceof ConnectionBase.OnHead ? head : vettedHead;
      }
    }
    Client client = new Client(this, base, settings);
    client.repairIndexes();
    return client;
  }

  public void rebuildIndexes() {
    committer.exclusively(new Cancellation(0), () -> stores.rebuildIndexes(true));
  }

  /**
   * Returns statements that would make every sequence, table, index and view, in an order that
   * works.
   */
  public List<String> schema() {
    try (CommittedState committed = stores.open(() -> stores.head(false))) {
      List<String> statements = new ArrayList<>();
      committed
          .catalog()
          .sequences()
          .forEach(sequence -> statements.add(DefinitionText.of(sequence)));
      for (TableDef table :
          committed.catalog().tables().stream()
              .sorted(Comparator.comparing(TableDef::identity))
              .toList()) {
        statements.add(DefinitionText.of(table));
        table.indexes().stream()
            .filter(index -> !index.constraint())
            .forEach(index -> statements.add(DefinitionText.of(table, index)));
      }
      StatementContext context = new StatementContext(plans, WorkMeter.unlimited(), true, true, 0);
      Views.inOrder(context, TransactionState.of(committed, Long.MAX_VALUE))
          .forEach(view -> statements.add(DefinitionText.of(view)));
      return statements;
    }
  }
}
