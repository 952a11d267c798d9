package dev.nomt4j.abci.sql;

import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The chain's own tables. They are rows like any others, so they can be read and proved. All of the
 * statements that a transaction's check needs take the direct path.
 */
final class ChainTables {
  static final String KEYS = "nomt_keys";
  static final String ADMIN = "admin";
  static final String WRITER = "writer";

  private static final String RESERVED_PREFIX = "nomt_";

  /** Nonces are apart from keys, so that a key which is admitted again cannot be replayed. */
  private static final List<String> DEFINITIONS =
      List.of(
          "CREATE TABLE nomt_chain (one INT PRIMARY KEY, id TEXT NOT NULL, max_work BIGINT NOT NULL)",
          "CREATE TABLE nomt_keys (public_key VARBINARY(32) PRIMARY KEY, role TEXT NOT NULL)",
          "CREATE TABLE nomt_nonces (public_key VARBINARY(32) PRIMARY KEY, nonce BIGINT NOT NULL)");

  /** What a key may sign next. A stranger's role is null. */
  record Signer(String chainId, long maxWork, @Nullable String role, long nonce) {}

  private final Connection connection;

  ChainTables(Connection connection) {
    this.connection = connection;
  }

  static boolean isReserved(String name) {
    return name.regionMatches(true, 0, RESERVED_PREFIX, 0, RESERVED_PREFIX.length());
  }

  void create(String chainId, long maxWork) throws SQLException {
    for (String definition : DEFINITIONS) {
      update(definition);
    }
    update("INSERT INTO nomt_chain VALUES (1, ?, ?)", chainId, maxWork);
  }

  void admit(byte[] publicKey, String role) throws SQLException {
    update("INSERT INTO nomt_keys VALUES (?, ?)", publicKey, role);
  }

  Signer signer(byte[] publicKey) throws SQLException {
    List<Object> chain = row("SELECT id, max_work FROM nomt_chain WHERE one = ?", 1);
    List<Object> role = row("SELECT role FROM nomt_keys WHERE public_key = ?", publicKey);
    List<Object> nonce = row("SELECT nonce FROM nomt_nonces WHERE public_key = ?", publicKey);
    return new Signer(
        (String) chain.get(0),
        (Long) chain.get(1),
        role.isEmpty() ? null : (String) role.get(0),
        nonce.isEmpty() ? 0 : (Long) nonce.get(0));
  }

  /** Uses up a key's next nonce. */
  void take(byte[] publicKey, long nonce) throws SQLException {
    update(
        nonce == 0
            ? "INSERT INTO nomt_nonces (nonce, public_key) VALUES (?, ?)"
            : "UPDATE nomt_nonces SET nonce = ? WHERE public_key = ?",
        nonce + 1,
        publicKey);
  }

  /** Refuses a list of keys that has a mistake, or that nobody could change again. */
  void checkKeys() throws Refusal, SQLException {
    boolean hasAdmin = false;
    try (Statement statement = connection.createStatement();
        ResultSet keys = statement.executeQuery("SELECT public_key, role FROM nomt_keys")) {
      while (keys.next()) {
        String role = keys.getString(2);
        hasAdmin |= role.equals(ADMIN);
        if (keys.getBytes(1).length != SigningKey.PUBLIC_KEY_BYTES
            || !(role.equals(ADMIN) || role.equals(WRITER))) {
          throw new Refusal(
              SqlCodes.FORBIDDEN, "a public key is 32 bytes, and its role is 'admin' or 'writer'");
        }
      }
    }
    if (!hasAdmin) {
      throw new Refusal(SqlCodes.FORBIDDEN, "the chain must keep an admin");
    }
  }

  /** Returns the values of the row with a key: none, if it is absent. */
  private List<Object> row(String query, Object key) throws SQLException {
    try (PreparedStatement statement = prepare(query, key);
        ResultSet rows = statement.executeQuery()) {
      List<Object> values = new ArrayList<>();
      for (int i = 1, n = rows.next() ? rows.getMetaData().getColumnCount() : 0; i <= n; i++) {
        values.add(rows.getObject(i));
      }
      return values;
    }
  }

  private void update(String sql, Object... parameters) throws SQLException {
    try (PreparedStatement statement = prepare(sql, parameters)) {
      statement.executeUpdate();
    }
  }

  private PreparedStatement prepare(String sql, Object... parameters) throws SQLException {
    PreparedStatement statement = connection.prepareStatement(sql);
    for (int i = 0; i < parameters.length; i++) {
      statement.setObject(i + 1, parameters[i]);
    }
    return statement;
  }
}
