package dev.nomt4j.examples.ledger;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.sql.ProvenRows;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Root;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.Statement;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a block of SQL on a session, commits it, and proves a balance to one who has only the root.
 */
public final class Ledger {
  private static final String MEMO_SCHEMA =
      """
      {"type": "object", "required": ["invoice"], "properties": {"invoice": {"type": "integer"}}}""";

  private Ledger() {}

  /** Runs the example in memory. */
  public static void main(String[] args) throws SQLException {
    try (Nomt store = Nomt.inMemory(Options.defaults())) {
      run(store, System.out::println);
    }
  }

  /** Runs the example on an empty store, and tells {@code out} what happens, line by line. */
  public static void run(Nomt store, Consumer<String> out) throws SQLException {
    SqlDatabase database = SqlDatabase.on(store);
    database.addHook(new JsonSchemaHook("transfers", "memo", MEMO_SCHEMA));
    try (Connection genesis = database.connect();
        Statement statement = genesis.createStatement()) {
      statement.execute(
          "CREATE TABLE accounts (name TEXT PRIMARY KEY, balance DECIMAL(78) NOT NULL CHECK (balance >= 0))");
      statement.execute(
          "CREATE TABLE transfers (id BIGSERIAL PRIMARY KEY, payer TEXT REFERENCES accounts, payee TEXT REFERENCES accounts, amount DECIMAL(78) CHECK (amount > 0), memo TEXT)");
      statement.execute("INSERT INTO accounts VALUES ('alice', 100), ('bob', 0)");
    }

    try (Session block = store.beginSession();
        Connection connection = database.connect(block)) {
      connection.setAutoCommit(false);
      out.accept(transfer(connection, "alice", "bob", 30, "{\"invoice\": 1}"));
      out.accept(transfer(connection, "alice", "bob", 80, "{\"invoice\": 2}"));
      out.accept(transfer(connection, "bob", "alice", 5, "{\"invoice\": \"three\"}"));
      out.accept("committed block " + block.commit().height());
    }

    byte[] proof;
    try (Snapshot snapshot = store.snapshot()) {
      proof = database.proveRow(snapshot, "accounts", "bob").toBytes();
    }
    out.accept("a light client finds that bob has " + balance(proof, store.head().root(), "bob"));
  }

  /** Each transfer is a transaction, so one that fails leaves nothing in the block. */
  private static String transfer(
      Connection connection, String payer, String payee, long amount, String memo)
      throws SQLException {
    try {
      update(connection, "UPDATE accounts SET balance = balance + ? WHERE name = ?", amount, payee);
      update(connection, "UPDATE accounts SET balance = balance - ? WHERE name = ?", amount, payer);
      update(
          connection,
          "INSERT INTO transfers (payer, payee, amount, memo) VALUES (?, ?, ?, ?)",
          payer,
          payee,
          amount,
          memo);
      connection.commit();
      return payer + " pays " + payee + " " + amount;
    } catch (SQLIntegrityConstraintViolationException refusal) {
      connection.rollback();
      return "refused: " + refusal.getMessage();
    }
  }

  private static void update(Connection connection, String sql, Object... values)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setObject(i + 1, values[i]);
      }
      statement.executeUpdate();
    }
  }

  /** Needs no store. The prover chose the table and the key, so they are checked as well. */
  static BigDecimal balance(byte[] proof, Root trusted, String name) {
    ProvenRows proven = RowProof.fromBytes(proof).verify(trusted);
    if (!proven.table().name().equals("accounts") || !proven.key().equals(List.of(name))) {
      throw new IllegalArgumentException("the proof is not of the account " + name);
    }
    return proven.rows().isEmpty()
        ? BigDecimal.ZERO
        : (BigDecimal) requireNonNull(proven.rows().get(0).get("balance"));
  }
}
