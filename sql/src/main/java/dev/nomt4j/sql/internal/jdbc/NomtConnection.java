package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.engine.Client;
import dev.nomt4j.sql.internal.engine.ClientSettings;
import dev.nomt4j.sql.internal.engine.ParsedStatement;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Command.Control.Action;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Cancellation;
import java.sql.DatabaseMetaData;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A connection. Unless it is set to be serializable it has snapshot isolation, which JDBC calls
 * repeatable read.
 */
public final class NomtConnection extends ConnectionStubs {
  private final Client client;
  private final Object database;
  private final @Nullable String url;
  private final Runnable onClose;
  private volatile boolean closed;
  private volatile @Nullable Cancellation running;
  private int savepoints;

  /** The key is unique, since JDBC tells apart savepoints of the same name. */
  private record JdbcSavepoint(NomtConnection connection, String key, int id, @Nullable String name)
      implements Savepoint {
    @Override
    public int getSavepointId() throws SQLException {
      if (name != null) {
        throw SqlState.NO_SUCH_SAVEPOINT.exception("a savepoint with a name has no id");
      }
      return id;
    }

    @Override
    public String getSavepointName() throws SQLException {
      if (name == null) {
        throw SqlState.NO_SUCH_SAVEPOINT.exception("this savepoint has no name");
      }
      return name;
    }
  }

  /** Takes the object that {@code unwrap} gives, and what to do after closing. */
  public NomtConnection(Client client, Object database, @Nullable String url, Runnable onClose) {
    this.client = client;
    this.database = database;
    this.url = url;
    this.onClose = onClose;
  }

  ClientSettings settings() {
    return client.settings();
  }

  @Nullable String url() {
    return url;
  }

  /** Calls the client under its lock, and turns what it throws into an SQLException. */
  <T> T call(Function<Client, T> action) throws SQLException {
    synchronized (client) {
      checkOpen();
      try {
        return action.apply(client);
      } catch (RuntimeException e) {
        throw SqlFailure.checked(e);
      }
    }
  }

  void run(Consumer<Client> action) throws SQLException {
    call(
        open -> {
          action.accept(open);
          return true;
        });
  }

  /** Notes the latest statement, which {@link #abort} would have to stop. */
  void started(Cancellation statement) {
    running = statement;
  }

  @Override
  void checkOpen() throws SQLException {
    if (closed) {
      throw SqlState.CONNECTION_CLOSED.exception("the connection is closed");
    }
  }

  @Override
  public Statement createStatement() throws SQLException {
    checkOpen();
    return new NomtStatement(this);
  }

  @Override
  PreparedStatement prepare(String sql, GeneratedKeysRequest keys) throws SQLException {
    given(sql, "the SQL");
    return new NomtPreparedStatement(this, call(open -> new ParsedStatement(sql)), keys);
  }

  @Override
  public boolean getAutoCommit() throws SQLException {
    return call(open -> open.autoCommit() && !open.inTransaction());
  }

  @Override
  public void setAutoCommit(boolean on) throws SQLException {
    run(open -> open.setAutoCommit(on));
  }

  private void control(Action action, String savepoint) throws SQLException {
    run(
        open -> {
          if (open.autoCommit() && !open.inTransaction()) {
            throw SqlState.BAD_TRANSACTION_STATE.failure(
                "there is no transaction, since autocommit is on");
          }
          open.control(new Command.Control(action, savepoint));
        });
  }

  @Override
  public void commit() throws SQLException {
    control(Action.COMMIT, "");
  }

  @Override
  public void rollback() throws SQLException {
    control(Action.ROLLBACK, "");
  }

  @Override
  public Savepoint setSavepoint() throws SQLException {
    return newSavepoint(null);
  }

  @Override
  public Savepoint setSavepoint(String name) throws SQLException {
    return newSavepoint(name);
  }

  private Savepoint newSavepoint(@Nullable String name) throws SQLException {
    int id = call(open -> ++savepoints);
    JdbcSavepoint ours =
        new JdbcSavepoint(this, Objects.requireNonNullElse(name, "") + Names.HIDDEN + id, id, name);
    control(Action.SAVEPOINT, ours.key);
    return ours;
  }

  @Override
  public void rollback(Savepoint savepoint) throws SQLException {
    control(Action.ROLLBACK_TO, keyOf(savepoint));
  }

  @Override
  public void releaseSavepoint(Savepoint savepoint) throws SQLException {
    control(Action.RELEASE, keyOf(savepoint));
  }

  private String keyOf(Savepoint savepoint) throws SQLException {
    if (savepoint instanceof JdbcSavepoint ours && ours.connection == this) {
      return ours.key;
    }
    throw SqlState.NO_SUCH_SAVEPOINT.exception("the savepoint is not of this connection");
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return call(Client::isReadOnly);
  }

  @Override
  public void setReadOnly(boolean on) throws SQLException {
    run(open -> open.setReadOnly(on));
  }

  @Override
  public DatabaseMetaData getMetaData() throws SQLException {
    checkOpen();
    return new NomtMetaData(this);
  }

  @Override
  public boolean isValid(int timeoutSeconds) throws SQLException {
    notNegative(timeoutSeconds, "a timeout");
    try {
      call(Client::catalog);
      return true;
    } catch (SQLException unusable) {
      return false;
    }
  }

  @Override
  public boolean isClosed() {
    return closed;
  }

  @Override
  public void close() throws SQLException {
    synchronized (client) {
      if (!closed) {
        run(
            open -> {
              open.close();
              closed = true;
              onClose.run();
            });
      }
    }
  }

  @Override
  public void abort(Executor executor) throws SQLException {
    given(executor, "the executor");
    Cancellation statement = running;
    if (statement != null) {
      statement.cancel();
    }
    executor.execute(
        () -> {
          try {
            close();
          } catch (SQLException e) {
            System.getLogger("dev.nomt4j.sql")
                .log(System.Logger.Level.WARNING, "an aborted connection failed to close", e);
          }
        });
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return unwrap(type == database.getClass() ? database : this, type);
  }

  @Override
  public boolean isWrapperFor(@Nullable Class<?> type) {
    return super.isWrapperFor(type) || type == database.getClass();
  }

  @Override
  public int getTransactionIsolation() throws SQLException {
    return call(Client::isSerializable) ? TRANSACTION_SERIALIZABLE : TRANSACTION_REPEATABLE_READ;
  }

  /** JDBC lets a driver give more than it is asked for, but not less. */
  @Override
  public void setTransactionIsolation(int level) throws SQLException {
    checkOpen();
    require(
        level == TRANSACTION_READ_UNCOMMITTED
            || level == TRANSACTION_READ_COMMITTED
            || level == TRANSACTION_REPEATABLE_READ
            || level == TRANSACTION_SERIALIZABLE,
        "the isolation level " + level);
    run(open -> open.setSerializable(level == TRANSACTION_SERIALIZABLE));
  }
}
