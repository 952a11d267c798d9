package dev.nomt4j.sql;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.Subscription;
import dev.nomt4j.sql.internal.engine.ClientSettings;
import dev.nomt4j.sql.internal.engine.ConnectionBase;
import dev.nomt4j.sql.internal.engine.Database;
import dev.nomt4j.sql.internal.jdbc.NomtConnection;
import dev.nomt4j.sql.internal.proof.RowClaim;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.ChangeListener;
import dev.nomt4j.sql.table.TableModule;
import dev.nomt4j.sql.table.WriteHook;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;

/**
 * The SQL tables of a store. Thread-safe.
 *
 * <p>All instances for one store and key prefix share their modules, collations, listeners, hooks
 * and memory tables, for as long as the store is open. The one behind a connection is {@code
 * connection.unwrap(SqlDatabase.class)}. Nothing here closes a store, a session or a snapshot.
 */
public final class SqlDatabase {
  private final Database database;

  private SqlDatabase(Database database) {
    this.database = database;
  }

  /** Returns the tables of a store whose whole state is SQL's. */
  public static SqlDatabase on(Nomt store) {
    return on(store, new byte[0]);
  }

  /**
   * Returns the tables whose state keys start with a prefix. Other keys are left alone.
   *
   * @throws IllegalArgumentException if the prefix is longer than 4 bytes
   */
  public static SqlDatabase on(Nomt store, byte[] keyPrefix) {
    return new SqlDatabase(Database.of(store, keyPrefix));
  }

  /** Returns whether a table or a view has ever been created in a store, with no key prefix. */
  public static boolean holdsTables(Nomt store) {
    TableStores stores = new TableStores(store, new byte[0]);
    try (StoreView view = stores.head(false)) {
      return stores.holdsTables(view);
    }
  }

  /** Connects to the store's head. Each transaction that changes the store is one commit. */
  public Connection connect() throws SQLException {
    return connect(new Properties());
  }

  /** As {@link #connect()}, with a connection's properties. */
  public Connection connect(Properties properties) throws SQLException {
    return connect(properties, () -> {});
  }

  Connection connect(Properties properties, Runnable onClose) throws SQLException {
    return connect(new ConnectionBase.OnHead(database.stores()), properties, onClose);
  }

  /**
   * Connects to a session of this store. Commits land in the session, which the caller then freezes
   * or commits. Like the session, the connection is for one thread at a time. If the caller then
   * writes a table's keys directly, its indexes go unused until they are rebuilt. If that breaks
   * the catalog, freezing throws an {@link IllegalStateException}.
   */
  public Connection connect(Session session) throws SQLException {
    return connect(session, new Properties());
  }

  /** As {@link #connect(Session)}, with a connection's properties. */
  public Connection connect(Session session, Properties properties) throws SQLException {
    return connect(database.baseOn(session), properties, () -> {});
  }

  /** Connects, read-only, to a snapshot of this store: of its head, a fork or a past height. */
  public Connection connect(Snapshot snapshot) throws SQLException {
    return connect(new ConnectionBase.OnSnapshot(snapshot), new Properties(), () -> {});
  }

  private Connection connect(ConnectionBase base, Properties properties, Runnable onClose)
      throws SQLException {
    return SqlFailure.checking(
        () ->
            new NomtConnection(
                database.connect(base, ClientSettings.of(properties)),
                this,
                properties.getProperty("url"),
                onClose));
  }

  /**
   * Makes a module available to {@code USING name}. Its tables are in the schema of that name.
   *
   * @param name lower-case letters, digits and underscores
   * @throws IllegalArgumentException if the name is taken
   */
  public void registerModule(String name, TableModule module) {
    database.stores().register(name, module);
  }

  /**
   * Returns what the tables of a module can do, with what the isolation layer adds.
   *
   * @throws SQLException if there is no such module
   */
  public Set<Capability> capabilities(String module) throws SQLException {
    Set<Capability> capabilities = EnumSet.of(Capability.SAVEPOINTS);
    capabilities.addAll(
        SqlFailure.checking(() -> database.stores().capabilities(TableStores.schemaOf(module))));
    return Collections.unmodifiableSet(capabilities);
  }

  /**
   * Makes a collation available to {@code COLLATE name}: texts compare as their folded forms do.
   * Keys are stored folded, so the function must never change, and must be the same on every node.
   *
   * @throws IllegalArgumentException if the name is taken
   */
  public void registerCollation(String name, UnaryOperator<String> fold) {
    database.stores().collations().register(name, fold);
  }

  /** Tells a listener of every later commit, until the result is closed. */
  public Subscription addListener(ChangeListener listener) {
    return subscribe(database.events().listeners(), listener);
  }

  /**
   * Shows a hook every later INSERT, UPDATE and DELETE that writes rows, until the result is
   * closed.
   */
  public Subscription addHook(WriteHook hook) {
    return subscribe(database.hooks(), hook);
  }

  private static <T> Subscription subscribe(List<T> subscribers, T subscriber) {
    subscribers.add(requireNonNull(subscriber));
    AtomicBoolean closed = new AtomicBoolean();
    return () -> {
      if (!closed.getAndSet(true)) {
        subscribers.remove(subscriber);
      }
    };
  }

  /**
   * Proves the row of a {@code nomt} table that has a primary key, or that there is none.
   *
   * @param key a value for each column of the key, which is converted as by an INSERT
   */
  public RowProof proveRow(Snapshot snapshot, String table, Object... key) throws SQLException {
    if (key.length == 0) {
      throw SqlState.BAD_ARGUMENT.exception("a row's key has at least one value");
    }
    return prove(snapshot, table, List.of(key));
  }

  /** Proves that some rows are all that a {@code nomt} table holds. */
  public RowProof proveTable(Snapshot snapshot, String table) throws SQLException {
    return prove(snapshot, table, List.of());
  }

  private RowProof prove(Snapshot snapshot, String table, List<Object> key) throws SQLException {
    return new RowProof(
        SqlFailure.checking(() -> RowClaim.prove(database.stores(), snapshot, table, key)));
  }

  /**
   * Returns statements that would create the head's sequences, tables, indexes and views, if run in
   * order.
   */
  public List<String> schema() throws SQLException {
    return SqlFailure.checking(database::schema);
  }

  /**
   * Compares every index and row count at the head with the rows.
   *
   * @return a line for each kind of difference: none, if all is sound
   */
  public List<String> checkIndexes() throws SQLException {
    return SqlFailure.checking(database.stores()::checkIndexes);
  }

  /**
   * Rebuilds every index from its rows. The height and the root stay, but as after a commit, open
   * sessions and forks of the old head can no longer be committed.
   */
  public void rebuildIndexes() throws SQLException {
    try {
      database.rebuildIndexes();
    } catch (RuntimeException e) {
      throw SqlFailure.checked(e);
    }
  }
}
