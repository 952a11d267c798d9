package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.internal.network.LocalNetwork;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The client's commands, against a mock of CometBFT's RPC that can lie. */
class ChainCommandsTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path temp;
  final Map<String, Function<JsonNode, Object>> methods = new ConcurrentHashMap<>();
  HttpServer mock;
  String url;

  @BeforeEach
  void startMock() throws IOException {
    mock = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    mock.createContext(
        "/",
        exchange -> {
          JsonNode call = JSON.readTree(exchange.getRequestBody());
          Object result = methods.get(call.get("method").asText()).apply(call.get("params"));
          byte[] answer =
              JSON.writeValueAsBytes(
                  result instanceof String error
                      ? Map.of("error", Map.of("data", error))
                      : Map.of("result", result));
          exchange.sendResponseHeaders(200, answer.length);
          exchange.getResponseBody().write(answer);
          exchange.close();
        });
    mock.start();
    url = "http://127.0.0.1:" + mock.getAddress().getPort();
  }

  @AfterEach
  void stopMock() {
    mock.stop(0);
  }

  void answer(String method, Object result) {
    methods.put(method, parameters -> result);
  }

  void hasValue(byte[] value) {
    answer("abci_query", Map.of("response", Map.of("code", 0, "height", "7", "value", value)));
  }

  /** Makes a header the newest, and the only one with a root. */
  void hasHeader(long height, Root root) {
    answer("status", Map.of("sync_info", Map.of("latest_block_height", "" + height)));
    methods.put(
        "header",
        parameters -> {
          Root appHash = parameters.get("height").asLong() == height ? root : Root.EMPTY;
          return Map.of("header", Map.of("app_hash", appHash.toString().substring(2)));
        });
  }

  Terminal.Result query(Object... arguments) {
    Stream<Object> command = Stream.of("query", "--node", url, "--format=csv", "--timeout=1");
    return nomt(Stream.concat(command, Stream.of(arguments)).toArray());
  }

  @Test
  void aKeyIsForItsOwnerAloneAndIsNeverOverwritten() throws IOException {
    Path file = temp.resolve("alice.key");
    String publicKey = nomt("keygen", file).out();
    String saved = Files.readString(file);
    assertThat(publicKey).matches("0x[0-9a-f]{64}\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    nomt("keygen", file).failsWith(2, "never overwritten");
    assertThat(file).hasContent(saved);
    assertThat(nomt("keygen", file, "--show").out()).isEqualTo(publicKey);

    Path link = Files.createSymbolicLink(temp.resolve("link"), temp.resolve("elsewhere"));
    nomt("keygen", link).failsWith(2, "never overwritten");
    nomt("keygen", temp.resolve("no/key")).failsWith(2, "does not exist");
    nomt("keygen", Files.writeString(file, "words"), "--show").failsWith(2, "no Ed25519");
  }

  @Test
  void aKeyOfTheJdkIsRead() throws Exception {
    KeyPair pair = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
    String pem =
        "-----BEGIN PRIVATE KEY-----\r\n%s\r\n-----END PRIVATE KEY-----\r\n"
            .formatted(Base64.getEncoder().encodeToString(pair.getPrivate().getEncoded()));
    String shown = nomt("keygen", Files.writeString(temp.resolve("k"), pem), "--show").out();
    assertThat(Hex.format(pair.getPublic().getEncoded())).endsWith(shown.strip().substring(2));
  }

  @Test
  void queryPrintsOnlyWhatWasAskedForAndIsProved() throws SQLException {
    try (Nomt store = Nomt.inMemory(Options.defaults());
        Connection connection = SqlDatabase.on(store).connect()) {
      connection.createStatement().execute("CREATE TABLE t (k INT PRIMARY KEY, v TEXT)");
      connection.createStatement().execute("INSERT INTO t VALUES (1, 'one'), (2, 'two')");
      Snapshot state = store.snapshot();
      hasValue(SqlDatabase.on(store).proveRow(state, "t", 1).toBytes());
      hasHeader(8, state.root());
      assertThat(query("--table=T", "1").lines()).containsExactly("k,v", "1,one");
      query("--table=t", "2").failsWith(1, "of other rows");
      query("--table=t").failsWith(1, "of other rows");
      query("--table=u", "1").failsWith(1, "of other rows");
      query("--table=t", "1", "--at=6").failsWith(1, "proof is invalid");

      hasHeader(7, state.root());
      assertThat(query("--table=t", "1").lines()).as("an idle chain").hasSize(2);
      hasHeader(7, Root.EMPTY);
      query("--table=t", "1").failsWith(3, "block 8 has not come");
      hasHeader(8, Root.EMPTY);
      query("--table=t", "1").failsWith(1, "proof is invalid");
      hasValue(new byte[] {1, 2, 3});
      query("--table=t").failsWith(1, "proof is invalid");
    }
    answer("abci_query", Map.of("response", Map.of("code", 7, "log", "no \033[2J table")));
    query("--table=t").failsWith(1, "no \\u001b[2J table");
  }

  @Test
  void sendTellsACommitFromARefusalAndFromAnUnknownFate() throws IOException {
    Path key = temp.resolve("key");
    nomt("keygen", key).out();
    Path script = Files.writeString(temp.resolve("a.sql"), "-- one\r\n\r\nDELETE FROM é;\r\n");
    Supplier<Terminal.Result> send = () -> nomt("send", "--node", url, "--key", key, script);
    hasValue("{\"chain_id\": \"c\", \"max_work\": 500, \"nonce\": 4}".getBytes(UTF_8));
    hasHeader(10, Root.parse(Terminal.ROOT_A));
    Map<String, Object> ok = Map.of("code", 0);
    Map<String, Object> no = Map.of("code", 7, "log", "why");
    AtomicReference<byte[]> sent = new AtomicReference<>();
    methods.put(
        "broadcast_tx_commit",
        parameters -> {
          sent.set(Base64.getDecoder().decode(parameters.get("tx").asText()));
          return Map.of("check_tx", ok, "tx_result", ok, "height", "9");
        });
    assertThat(send.get().out()).isEqualTo("9 " + Terminal.ROOT_A + "\n");
    assertThat(sent.get()).asString(UTF_8).contains("\n\nDELETE FROM é;");

    answer("broadcast_tx_commit", Map.of("check_tx", no));
    send.get().failsWith(1, "refused: why");
    answer("broadcast_tx_commit", Map.of("check_tx", ok, "tx_result", no, "height", "9"));
    send.get().failsWith(1, "failed at height 9: why");
    answer("broadcast_tx_commit", "tx already exists in cache");
    send.get().failsWith(3, "may still be applied", "--nonce 4");
    nomt("send", "--node", url, "--key", key, "--nonce", "3", script)
        .failsWith(1, "had this very transaction");
    answer("broadcast_tx_commit", "timed out");
    send.get().failsWith(3, "timed out", "--nonce 4");
    answer("broadcast_tx_commit", Map.of());
    send.get().failsWith(3, "--nonce 4");

    Files.writeString(script, "DELETE FROM t;".repeat(80_000));
    send.get().failsWith(2, "at most 1 MiB");
    nomt("send", "--node", url, "--key", key).failsWith(2, "either a SCRIPT or -c");
    nomt("send", "--node", "ftp://127.0.0.1", "--key", key, "-c", "x").failsWith(2, "http://");
    mock.stop(0);
    nomt("send", "--node", url, "--key", key, "-c", "x").failsWith(3, "no answer from " + url);
  }

  @Test
  void aNodeThatCannotStartLeavesNothingBehind() {
    Path store = temp.resolve("db");
    nomt("node", store, "--listen", mock.getAddress().getPort()).failsWith(3, "cannot listen");
    nomt("node", store, "--listen", "nowhere").failsWith(2, "tcp://HOST:PORT");
    nomt("testnet", store, "--nodes", 0).failsWith(2, "--nodes");
    assertThat(store).doesNotExist();
    nomt("node", Terminal.twoBlocks(store), "--listen", 0).failsWith(2, "neither new");
  }

  @Test
  void aTestnetWithoutCometBftSaysHowToInstallIt() throws Exception {
    Path jdk = Path.of(System.getProperty("java.home"));
    ProcessBuilder command =
        new ProcessBuilder(
            LocalNetwork.java(jdk, List.of(), Main.class, "testnet", temp.resolve("n")));
    command.environment().put("PATH", temp.toString());
    Process testnet = command.start();
    assertThat(testnet.getErrorStream()).asString(UTF_8).contains("go install ");
    assertThat(testnet.waitFor()).isEqualTo(3);
    assertThat(temp).isEmptyDirectory();
  }
}
