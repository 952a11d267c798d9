package dev.nomt4j.abci.sql;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Root;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HexFormat;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * SQL tables that a chain replicates. Thread-safe.
 *
 * <p>A transaction is a script, which is applied whole or not at all. Its key must be in the table
 * {@code nomt_keys}: a writer changes rows, and an admin the schema and that table too. A script
 * that fails still uses up its nonce, so that it cannot be replayed when it would succeed.
 */
public final class SqlApplication implements Application<SqlTransaction> {
  /** What a statement may hold. It is part of consensus, so the heap has no say. */
  private static final long MAX_MEMORY_BYTES = 64 << 20;

  private record SessionConnection(Session session, Connection connection) {}

  private interface Work {
    void run(Connection connection) throws Refusal, SQLException;
  }

  private final SqlDatabase database;
  private final SqlQueries queries;

  /** Connecting looks the whole catalog over, so a block's transactions share a connection. */
  @SuppressWarnings("ThreadLocalUsage")
  private final ThreadLocal<@Nullable SessionConnection> latest = new ThreadLocal<>();

  /**
   * Takes a store that is new or has this chain's tables, and that no server has yet.
   *
   * @throws IllegalArgumentException if the store holds anything else
   */
  public SqlApplication(Nomt store) {
    database = SqlDatabase.on(store);
    queries = new SqlQueries(database);
    // Connecting also rebuilds the indexes of a node that crashed just after its state sync.
    try (Connection connection = database.connect()) {
      if (!store.head().root().equals(Root.EMPTY)) {
        new ChainTables(connection).signer(new byte[SigningKey.PUBLIC_KEY_BYTES]);
      }
    } catch (SQLException e) {
      throw SqlCodes.isOfThisNode(e)
          ? SqlCodes.fatal(e)
          : new IllegalArgumentException("the store is neither new nor that of a SQL chain", e);
    }
  }

  /** Connects, read-only, to the last committed block. The caller must close the connection. */
  public Connection connect() throws SQLException {
    Properties properties = new Properties();
    properties.setProperty("readOnly", "true");
    return database.connect(properties);
  }

  /**
   * {@inheritDoc}
   *
   * <p>The {@code app_state} has {@code admins} and, if wanted, {@code writers}, both lists of
   * public keys in hex; {@code max_work}, a transaction's limit; and {@code sql}, a first script.
   */
  @Override
  public void genesis(Genesis genesis, Session state) throws Refusal {
    atomically(state, connection -> SqlGenesis.write(genesis, connection));
  }

  @Override
  public SqlTransaction decode(byte[] bytes) throws Refusal {
    return SqlTransaction.decode(bytes);
  }

  @Override
  public void check(SqlTransaction transaction, Session state) throws Refusal {
    atomically(
        state,
        connection -> {
          byte[] key = transaction.body.signer().toByteArray();
          ChainTables tables = new ChainTables(connection);
          ChainTables.Signer signer = tables.signer(key);
          admit(transaction, signer);
          tables.take(key, signer.nonce());
        });
  }

  private static void admit(SqlTransaction transaction, ChainTables.Signer signer) throws Refusal {
    TransactionFormat.Body body = transaction.body;
    if (!body.chainId().equals(signer.chainId())) {
      throw new Refusal(
          SqlCodes.OTHER_CHAIN, "this chain is " + signer.chainId() + ", not " + body.chainId());
    } else if (signer.role() == null) {
      throw new Refusal(
          SqlCodes.STRANGER, "the key " + hex(body.signer()) + " is not in " + ChainTables.KEYS);
    } else if (body.nonce() != signer.nonce()) {
      throw new Refusal(
          SqlCodes.BAD_NONCE,
          "the key's next nonce is " + signer.nonce() + ", not " + body.nonce());
    } else if (transaction.script().needsAdmin() && !ChainTables.ADMIN.equals(signer.role())) {
      throw new Refusal(
          SqlCodes.FORBIDDEN,
          "only an admin may use setval, or touch the schema or " + ChainTables.KEYS);
    } else if (body.maxWork() > signer.maxWork()) {
      throw new Refusal(
          SqlCodes.FORBIDDEN,
          "this chain's maxWork is at most " + signer.maxWork() + ", not " + body.maxWork());
    }
  }

  @Override
  public void execute(SqlTransaction transaction, BlockContext block) throws Refusal {
    atomically(
        block.state(),
        connection -> transaction.script().run(connection, transaction.body.maxWork()));
    block.emit("sql", Map.of("signer", hex(transaction.body.signer())));
  }

  /** Returns the transaction's {@code maxWork}. */
  @Override
  public long gas(SqlTransaction transaction) {
    return transaction.body.maxWork();
  }

  /**
   * {@inheritDoc}
   *
   * <p>{@code /rows} takes a JSON array of a table's name and, for one row, its key's values as
   * text, and gives a {@code RowProof}. {@code /signer} takes a public key, and gives JSON of what
   * it needs to sign.
   */
  @Override
  public byte[] query(String path, byte[] data, Snapshot state) throws Refusal {
    return queries.answer(path, data, state);
  }

  @Override
  public void restored() {
    try {
      database.rebuildIndexes();
    } catch (SQLException e) {
      throw SqlCodes.fatal(e);
    }
  }

  /** Runs work as one SQL transaction, which writes to the session only if it all succeeds. */
  private void atomically(Session state, Work work) throws Refusal {
    try {
      Connection connection = connectionTo(state);
      try {
        work.run(connection);
        connection.commit();
      } finally {
        connection.rollback();
      }
    } catch (SQLException e) {
      throw SqlCodes.fatal(e);
    }
  }

  private Connection connectionTo(Session state) throws SQLException {
    SessionConnection known = latest.get();
    if (known != null) {
      if (known.session() == state) {
        return known.connection();
      }
      known.connection().close();
    }
    Properties properties = new Properties();
    properties.setProperty("maxMemory", Long.toString(MAX_MEMORY_BYTES));
    Connection connection = database.connect(state, properties);
    connection.setAutoCommit(false);
    latest.set(new SessionConnection(state, connection));
    return connection;
  }

  private static String hex(ByteString bytes) {
    return "0x" + HexFormat.of().formatHex(bytes.toByteArray());
  }
}
