package dev.nomt4j.abci.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.sql.MeteredStatement;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.sql.internal.parse.Script;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** The queries of a SQL chain. Strangers send them, so none runs SQL of the sender's. */
final class SqlQueries {
  /** Bounds the proof of a whole table: a unit for each row, and for each 64 characters. */
  private static final long MAX_TABLE_WORK = 100_000;

  private static final String PAST_A_LIMIT = "54000";
  private static final String NO_SUCH_TABLE = "42S02";

  private final ObjectMapper json = new ObjectMapper();
  private final SqlDatabase database;

  SqlQueries(SqlDatabase database) {
    this.database = database;
  }

  byte[] answer(String path, byte[] data, Snapshot state) throws Refusal {
    try {
      return switch (path) {
        case "/rows" -> rows(strings(data), state).toBytes();
        case "/signer" -> signer(data, state);
        default ->
            throw new Refusal(
                SqlCodes.MALFORMED, "the queries are /rows, /signer and /key, not " + path);
      };
    } catch (SQLException e) {
      if (SqlCodes.isOfThisNode(e)) {
        throw SqlCodes.fatal(e);
      }
      throw new Refusal(SqlCodes.SQL_FAILED, String.valueOf(e.getMessage()));
    }
  }

  private List<String> strings(byte[] data) throws Refusal {
    Refusal malformed =
        new Refusal(SqlCodes.MALFORMED, "/rows takes a JSON array of strings: a table, and a key");
    JsonNode array;
    try {
      array = json.readTree(data);
    } catch (IOException e) {
      throw malformed;
    }
    List<String> strings = new ArrayList<>();
    for (JsonNode element : array) {
      strings.add(element.textValue());
    }
    if (!array.isArray() || strings.isEmpty() || strings.contains(null)) {
      throw malformed;
    }
    return strings;
  }

  private RowProof rows(List<String> subject, Snapshot state) throws Refusal, SQLException {
    String table = subject.get(0);
    if (subject.size() > 1) {
      return database.proveRow(state, table, subject.subList(1, subject.size()).toArray());
    }
    requireSmall(table, state);
    return database.proveTable(state, table);
  }

  private void requireSmall(String table, Snapshot state) throws Refusal, SQLException {
    try (Connection connection = database.connect(state);
        Statement statement = connection.createStatement()) {
      requireNoView(table, connection);
      statement.unwrap(MeteredStatement.class).setMaxWork(MAX_TABLE_WORK);
      try (ResultSet rows = statement.executeQuery("SELECT * FROM main." + Script.quote(table))) {
        while (rows.next()) {
          // Each row is metered as it is read.
        }
      }
    } catch (SQLException e) {
      if (PAST_A_LIMIT.equals(e.getSQLState()) && !SqlCodes.isOfThisNode(e)) {
        throw new Refusal(
            SqlCodes.SQL_FAILED, table + " is too large to be proved whole: ask for rows by key");
      } else if (NO_SUCH_TABLE.equals(e.getSQLState())) {
        throw noSuchTable(table);
      }
      throw e;
    }
  }

  /** A view has no proof, and to measure it would be to run its query. */
  private static void requireNoView(String table, Connection connection)
      throws Refusal, SQLException {
    try (ResultSet views =
        connection.getMetaData().getTables(null, "main", "%", new String[] {"VIEW"})) {
      while (views.next()) {
        if (table.equalsIgnoreCase(views.getString("TABLE_NAME"))) {
          throw noSuchTable(table);
        }
      }
    }
  }

  private static Refusal noSuchTable(String table) {
    return new Refusal(SqlCodes.SQL_FAILED, "there is no table " + table + " in the root");
  }

  private byte[] signer(byte[] publicKey, Snapshot state) throws Refusal, SQLException {
    if (publicKey.length != SigningKey.PUBLIC_KEY_BYTES) {
      throw new Refusal(SqlCodes.MALFORMED, "/signer takes a public key of 32 bytes");
    }
    try (Connection connection = database.connect(state)) {
      ChainTables.Signer signer = new ChainTables(connection).signer(publicKey);
      return json.createObjectNode()
          .put("chain_id", signer.chainId())
          .put("max_work", signer.maxWork())
          .put("role", signer.role())
          .put("nonce", signer.nonce())
          .toString()
          .getBytes(UTF_8);
    }
  }
}
