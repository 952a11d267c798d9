package dev.nomt4j.abci.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.ScriptedComet;
import dev.nomt4j.abci.ServerOptions;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import dev.nomt4j.sql.RowProof;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SqlApplicationTest {
  private static final long MAX_WORK = 10_000;
  private static final SigningKey ADMIN = key(1);
  private static final SigningKey WRITER = key(2);
  private static final SigningKey STRANGER = key(3);
  private static final String GENESIS =
      """
      {"admins": ["%s"], "writers": ["%s"], "max_work": 10000,
       "sql": "CREATE TABLE t (k INT PRIMARY KEY, v TEXT UNIQUE); INSERT INTO t VALUES (0, 'zero')"}
      """
          .formatted("0x" + hex(ADMIN), hex(WRITER));

  SqlApplication application;
  ScriptedComet node;

  static SigningKey key(int number) {
    return SigningKey.fromSeed(ByteBuffer.allocate(32).putInt(number).array());
  }

  static String hex(SigningKey key) {
    return HexFormat.of().formatHex(key.publicKey());
  }

  static byte[] tx(SigningKey key, long nonce, String script, Object... parameters) {
    return SqlTransaction.sign(key, "test", nonce, MAX_WORK, script, parameters);
  }

  ScriptedComet start() throws IOException {
    Nomt store = ScriptedComet.inMemory();
    application = new SqlApplication(store);
    return new ScriptedComet(store, application, ServerOptions.defaults().snapshotInterval(2));
  }

  @BeforeEach
  void begin() throws IOException {
    node = start();
    node.init(GENESIS, 1);
    node.next();
  }

  @AfterEach
  void stop() throws IOException {
    node.close();
  }

  TxResponse run(byte[] transaction) throws IOException {
    return node.next((Object) transaction).getTxResults(0);
  }

  void succeeds(byte[] transaction) throws IOException {
    TxResponse result = run(transaction);
    assertThat(result.getCode()).as(result.getLog()).isZero();
  }

  /** Neither the mempool nor a faulty proposer's block lets it change anything. */
  void refused(byte[] transaction, int code, String reason) throws IOException {
    Root before = node.store.head().root();
    for (TxResponse result : List.of(node.check(transaction), run(transaction))) {
      assertThat(result.getLog()).contains(reason);
      assertThat(result.getCode()).isEqualTo(code);
    }
    assertThat(node.store.head().root()).isEqualTo(before);
  }

  List<String> select(String query) throws SQLException {
    try (Connection connection = application.connect();
        ResultSet rows = connection.createStatement().executeQuery(query)) {
      List<String> values = new ArrayList<>();
      while (rows.next()) {
        for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
          values.add(rows.getString(i));
        }
      }
      return values;
    }
  }

  @Test
  void parametersOfEveryKindAreSharedOutAmongTheStatements() throws Exception {
    succeeds(
        tx(
            ADMIN,
            0,
            """
            CREATE TABLE u (a BOOLEAN, b INT, c BIGINT, d DOUBLE, e DECIMAL(9, 2), f BLOB, g DATE);
            INSERT INTO u VALUES (?, ?, ?, ?, ?, ?, ?); -- a comment; with a ?
            INSERT INTO t VALUES (?, ?), (2, ?)""",
            true,
            7,
            1L << 40,
            0.5,
            new BigDecimal("-1.25"),
            new byte[] {1},
            "2024-02-29",
            "1",
            "'; DROP TABLE t; é",
            null));
    assertThat(String.join(" ", select("SELECT * FROM u")).toLowerCase(Locale.ROOT))
        .isEqualTo("true 7 1099511627776 0.5 -1.25 0x01 2024-02-29");
    assertThat(select("SELECT v FROM t ORDER BY k"))
        .containsExactly("zero", "'; DROP TABLE t; é", null);
  }

  @Test
  void aScriptThatFailsChangesOnlyItsNonce() throws Exception {
    byte[] failing =
        tx(WRITER, 0, "INSERT INTO t VALUES (1, 'one');\nINSERT INTO t VALUES (0, '')");
    FinalizeBlockResponse block =
        node.next(failing, tx(WRITER, 1, "DELETE FROM t WHERE k = 0"), failing);
    assertThat(block.getTxResultsList()).extracting(TxResponse::getCode).containsExactly(7, 0, 5);
    assertThat(block.getTxResults(0).getLog()).startsWith("line 2").contains("23505");
    assertThat(select("SELECT * FROM t")).isEmpty();
  }

  @Test
  void maxWorkBoundsTheWholeScript() throws Exception {
    String insert = "INSERT INTO t VALUES (?, NULL);";
    assertThat(run(SqlTransaction.sign(WRITER, "test", 0, 200, insert + insert, 1, 2)).getLog())
        .contains("more work than its maxWork of 200");
    String endless =
        "INSERT INTO t WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)"
            + " SELECT i, NULL FROM n";
    assertThat(run(tx(WRITER, 1, endless)).getLog()).contains("54000");
    succeeds(SqlTransaction.sign(WRITER, "test", 2, 200, insert, 1));
    refused(SqlTransaction.sign(WRITER, "test", 3, MAX_WORK + 1, insert, 2), 6, "at most 10000");
    assertThat(select("SELECT k FROM t ORDER BY k")).containsExactly("0", "1");
  }

  @Test
  void strangersReplaysAndForgeriesAreRefused() throws Exception {
    String script = "DELETE FROM t WHERE k = 5";
    byte[] first = tx(WRITER, 0, script);
    assertThat(node.check(first).getGasWanted()).isEqualTo(MAX_WORK);
    assertThat(node.check(tx(WRITER, 1, script)).getCode()).isZero();
    succeeds(first);
    refused(first, 5, "next nonce is 1, not 0");
    refused(tx(WRITER, 2, script), 5, "next nonce is 1, not 2");
    refused(tx(STRANGER, 0, script), 4, hex(STRANGER));
    refused(SqlTransaction.sign(WRITER, "other", 1, 500, script), 3, "is test, not other");
    byte[] forged = tx(WRITER, 1, script);
    forged[forged.length - 65]++;
    refused(forged, 2, "signature");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CREATE TABLE u (k INT)",
        "DELETE FROM t; DROP TABLE t",
        "CREATE INDEX i ON t (v)",
        "TRUNCATE t",
        "ALTER SEQUENCE s RESTART WITH 5",
        "INSERT INTO t VALUES (setval('s', 5), NULL)",
        "DELETE FROM t RETURNING \"SetVal\"('s', 5)",
        "WITH n (i) AS (SELECT 1) DELETE FROM nomt_keys",
        "UPDATE nomt_keys SET role = 'admin'",
        "DELETE FROM main.\"NOMT_KEYS\"",
        "DELETE FROM [nomt_\u212Aeys]"
      })
  void aWriterTouchesNeitherTheSchemaNorTheKeys(String script) throws IOException {
    refused(tx(WRITER, 0, script), 6, "only an admin");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DROP TABLE nomt_keys | 6 | reserved",
        "ALTER TABLE t RENAME TO Nomt_x | 6 | reserved",
        "CREATE TABLE u (k BLOB REFERENCES nomt_keys) | 6 | reserved",
        "DELETE FROM nomt_nonces | 6 | reserved",
        "UPDATE nomt_chain SET id = 'other' | 6 | reserved",
        "DELETE FROM t; COMMIT; DELETE FROM t | 6 | one transaction",
        "SELECT RANDOM() | 6 | only writes",
        "DELETE FROM t; DELETE t | 7 | column 23",
        "DELETE FROM t WHERE k = ? | 1 | takes 1 parameters, and has 0",
        "; -- nothing | 1 | no statement"
      })
  void notEvenAnAdminBreaksTheChain(String script, int code, String reason) throws IOException {
    refused(tx(ADMIN, 0, script), code, reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "CREATE TABLE u (k INT) USING memory | under the root",
        "CREATE TABLE u (k INT) USING local; DROP TABLE u | under the root",
        "CREATE TABLE local.u (k INT) | local",
        "CREATE TABLE u (k INT) USING other | other",
        "INSERT INTO t VALUES (1, CAST(CURRENT_TIMESTAMP AS VARCHAR)) | CURRENT_TIMESTAMP",
        "INSERT INTO t VALUES (1 / 0, '') | 22012",
        "CREATE TABLE u (k TEXT COLLATE other PRIMARY KEY) | other",
        "INSERT INTO missing VALUES (1) | 42S02",
        "DELETE FROM nomt_keys | keep an admin",
        "INSERT INTO nomt_keys VALUES (X'01', 'writer') | 32 bytes",
        "UPDATE nomt_keys SET role = 'root' WHERE role = 'writer' | 'admin' or 'writer'"
      })
  void whatFailsInItsBlockLeavesNothing(String script, String reason) throws Exception {
    List<String> schema = SqlDatabase.on(node.store).schema();
    assertThat(run(tx(ADMIN, 0, script)).getLog()).contains(reason);
    assertThat(SqlDatabase.on(node.store).schema()).isEqualTo(schema);
    succeeds(tx(ADMIN, 1, "DELETE FROM t WHERE k = 0"));
    succeeds(tx(WRITER, 0, "INSERT INTO t VALUES (1, 'nomt_keys')"));
  }

  @Test
  void aParameterThatNoColumnTakesIsAFailureLikeAnyOther() throws Exception {
    long nonce = 0;
    for (Object value : List.of(Double.NaN, 1 / 0.0, new BigDecimal("9".repeat(78) + ".9"), "\0")) {
      assertThat(run(tx(WRITER, nonce++, "INSERT INTO t VALUES (?, NULL)", value)).getCode())
          .isEqualTo(7);
    }
  }

  @Test
  void aSequenceHasNoCurrentValueInAnotherTransactionAndTheNodeLives() throws Exception {
    succeeds(tx(ADMIN, 0, "CREATE SEQUENCE s START WITH 900"));
    succeeds(tx(WRITER, 0, "INSERT INTO t VALUES (nextval('s'), NULL)"));
    assertThat(run(tx(WRITER, 1, "INSERT INTO t VALUES (currval('s') + 1, NULL)")).getCode())
        .isEqualTo(7);
  }

  @Test
  void anAdminSetsASequenceAndAWriterDrawsFromIt() throws Exception {
    succeeds(tx(ADMIN, 0, "CREATE SEQUENCE s; INSERT INTO t VALUES (setval('s', 7), NULL)"));
    succeeds(tx(WRITER, 0, "INSERT INTO t VALUES (nextval('s'), 'setval')"));
    assertThat(select("SELECT k FROM t ORDER BY k")).containsExactly("0", "7", "8");
  }

  @Test
  void aStrangerHasNoSqlParsedOrRun() throws Exception {
    refused(tx(STRANGER, 0, "DELETE 'with no end"), 4, "not in nomt_keys");
    succeeds(tx(ADMIN, 0, "CREATE VIEW failing AS SELECT 1 / k AS x FROM t"));
    assertThat(node.query("/rows", "[\"Failing\"]", 0).getLog()).contains("no table Failing");
  }

  @Test
  void aKeyThatIsAdmittedAgainCannotBeReplayed() throws Exception {
    String admit = "INSERT INTO nomt_keys VALUES (?, 'writer')";
    byte[] write = tx(STRANGER, 0, "DELETE FROM t WHERE k = 5");
    succeeds(tx(ADMIN, 0, admit, "0x" + hex(STRANGER)));
    succeeds(write);
    succeeds(tx(ADMIN, 1, "DELETE FROM nomt_keys WHERE public_key = ?", STRANGER.publicKey()));
    refused(tx(STRANGER, 1, "DELETE FROM t"), 4, "not in nomt_keys");
    succeeds(tx(ADMIN, 2, admit, STRANGER.publicKey()));
    refused(write, 5, "next nonce is 1");
  }

  @Test
  void signedGarbageIsRefusedOrRunAndNeverStopsTheNode() throws Exception {
    byte[] sound =
        tx(ADMIN, 0, "INSERT INTO t VALUES (?, ?), (?, ?)", 1, 0.5, BigDecimal.TEN, new byte[2]);
    byte[] body = Arrays.copyOf(sound, sound.length - SigningKey.SIGNATURE_BYTES);
    Set<Integer> codes = new TreeSet<>();
    for (int at = 0; at < body.length; at++) {
      byte[] damaged = body.clone();
      damaged[at] ^= (byte) (1 << (at % 8));
      for (byte[] bytes : List.of(damaged, Arrays.copyOf(body, at))) {
        codes.add(node.decide(ScriptedComet.block(2, ADMIN.sign(bytes))).getTxResults(0).getCode());
      }
    }
    assertThat(codes).contains(0, 1, 2, 3, 5, 7);
  }

  @Test
  void theFormatsAreFixed() throws Exception {
    byte[] signed = tx(WRITER, 0, "INSERT INTO t VALUES (?, ?)", 1, "a");
    assertThat(HexFormat.of().formatHex(signed, 37, signed.length - 64))
        .isEqualTo(
            "0000000474657374"
                + "0000000000000000"
                + "0000000000002710"
                + "0000001b"
                + HexFormat.of().formatHex("INSERT INTO t VALUES (?, ?)".getBytes(UTF_8))
                + "020000000000000001"
                + "050000000161");
    succeeds(signed);
    assertThat(node.store.head().root())
        .hasToString("0x4e4e9c3f911e7a2d31faf2773a7b75c9870754d7cface176fa20a19cfef65337");
  }

  @Test
  void onlyAFailureThatEveryNodeHasIsAResult() {
    assertThat(SqlCodes.refusal(new SQLException("", "54000"), "").code()).isEqualTo(7);
    for (SQLException failure :
        List.of(
            new SQLException("", "54000", new RuntimeException(new OutOfMemoryError())),
            new SQLException("", "58030"),
            new SQLException("", "XX001"),
            new SQLException("", "XX000"),
            new SQLException("", "HY010"))) {
      assertThatThrownBy(() -> SqlCodes.refusal(failure, "")).hasCause(failure);
    }
  }

  @Test
  void aLosingProposalLeavesNoTrace() throws Exception {
    node.propose(ScriptedComet.block(2, tx(ADMIN, 0, "CREATE TABLE u (a INT); DELETE FROM t")));
    succeeds(tx(ADMIN, 0, "CREATE TABLE u (b TEXT); INSERT INTO u VALUES ('won')"));
    assertThat(select("SELECT b, v FROM u, t")).containsExactly("won", "zero");
  }

  @Test
  void aProgramInTheNodeReadsAndCannotWrite() throws Exception {
    try (Connection connection = application.connect()) {
      connection.setReadOnly(false);
      assertThatThrownBy(() -> connection.createStatement().execute("DELETE FROM t"))
          .hasMessageContaining("read-only");
    }
    assertThat(select("SELECT v FROM t WHERE k = 0")).containsExactly("zero");
  }

  @Test
  void rowsAreProvedAtPastHeights() throws Exception {
    succeeds(tx(WRITER, 0, "UPDATE t SET v = 'new' WHERE k = 0"));
    for (int height = 1; height <= 2; height++) {
      for (String subject : List.of("[\"T\", \"0\"]", "[\"t\"]")) {
        byte[] proof = node.query("/rows", subject, height).getValue().toByteArray();
        assertThat(RowProof.fromBytes(proof).verify(node.store.headAt(height).root()).rows())
            .extracting(row -> row.get("v"))
            .containsExactly(height == 1 ? "zero" : "new");
      }
    }
    assertThat(node.query("/signer", WRITER.publicKey(), 0).getValue().toStringUtf8())
        .isEqualTo("{\"chain_id\":\"test\",\"max_work\":10000,\"role\":\"writer\",\"nonce\":1}");
    for (String bad :
        List.of(
            "",
            "[]",
            "{\"a\":\"t\"}",
            "[1]",
            "[\"u\"]",
            "[\"\"]",
            "[\"t\\\" --\"]",
            "[\"t\", \"x\"]",
            "[\"t\", \"1e999999999\"]",
            "[\"t\", \"1\", \"2\"]")) {
      assertThat(node.query("/rows", bad, 0).getCode()).as(bad).isPositive();
    }
    assertThat(node.query("/signer", "short", 0).getCode()).isPositive();
  }

  @Test
  void aLargeTableIsProvedOnlyByKey() throws Exception {
    succeeds(tx(ADMIN, 0, "CREATE TABLE u (k INT PRIMARY KEY, v TEXT)"));
    for (int k = 0; k < 11; k++) {
      succeeds(tx(WRITER, k, "INSERT INTO u VALUES (?, ?)", k, "x".repeat(600_000)));
    }
    assertThat(node.query("/rows", "[\"u\"]", 0).getLog()).contains("too large");
    assertThat(node.query("/rows", "[\"u\", \"3\"]", 0).getCode()).isZero();
  }

  @Test
  void aNodeThatJoinsRebuildsItsIndexesAndAgrees() throws Exception {
    succeeds(tx(WRITER, 0, "INSERT INTO t VALUES (1, 'one'), (2, 'two')"));
    try (ScriptedComet joiner = start()) {
      joiner.restoreFrom(node, 2);
      assertThat(joiner.store.head()).isEqualTo(node.store.head());
      try (Snapshot ours = joiner.store.snapshot();
          Snapshot theirs = node.store.snapshot()) {
        assertThat(ours.aux().scan(KeyRange.all()).stream().toList())
            .isNotEmpty()
            .isEqualTo(theirs.aux().scan(KeyRange.all()).stream().toList());
      }
      Object[] block = {
        tx(WRITER, 1, "INSERT INTO t VALUES (3, 'one')"),
        tx(WRITER, 2, "DELETE FROM t WHERE v > 's'")
      };
      assertThat(joiner.next(block)).isEqualTo(node.next(block));
      assertThat(select("SELECT v FROM t")).containsExactly("one");
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | needs an admin",
        "{ | not JSON",
        "{\"admin\": []} | but not admin",
        "{\"admins\": \"KEY\"} | a list",
        "{\"admins\": [\"01\"]} | 64 hex digits",
        "{\"admins\": [\"KEY\"], \"max_work\": 1.5} | whole number",
        "{\"admins\": [\"KEY\"], \"sql\": \"DROP TABLE t\"} | 42S02"
      })
  void aBadGenesisIsRefusedWithItsReason(String appState, String reason) throws IOException {
    try (ScriptedComet other = start()) {
      assertThatThrownBy(() -> other.init(appState.replace("KEY", hex(ADMIN)), 1))
          .hasMessageContaining("the genesis is refused")
          .hasMessageContaining(reason);
    }
  }

  @Test
  void aStoreOfSomethingElseIsRefused() {
    try (Nomt store = ScriptedComet.inMemory();
        Session session = store.beginSession()) {
      session.put(new byte[32], new byte[1]);
      session.commit();
      assertThatThrownBy(() -> new SqlApplication(store)).hasMessageContaining("neither new");
    }
  }
}
