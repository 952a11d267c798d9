package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.abci.internal.network.LocalNetwork;
import dev.nomt4j.abci.internal.network.LocalNetwork.Member;
import dev.nomt4j.abci.internal.network.LocalNetwork.Program;
import dev.nomt4j.abci.internal.network.NetworkFiles;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Four validators of the real CometBFT, on two JDKs, which go through one trial after another under
 * load. {@code .ci/network} runs it. Each step waits for a condition, not for a time.
 */
@EnabledIfSystemProperty(named = "nomt4j.cometbft", matches = ".+")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class NetworkTest {
  private static final int VALIDATORS = 4;
  private static final int LIAR = 3;
  private static final int JOINER = 4;

  /** No node has this number. The light client has its ports. */
  private static final int SPARE = 5;

  private static final int SNAPSHOT_INTERVAL = 30;
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final long seed = Long.getLong("network.seed", 1);
  private final Path cometbft = Path.of(System.getProperty("nomt4j.cometbft"));
  private final Map<Long, Root> appHashes = new TreeMap<>();
  private Path directory;
  private Path adminKey;
  private NetworkFiles files;
  private LocalNetwork network;
  private NetworkLoad load;
  private String chainId;

  /** A trial that fails leaves a network on which the later ones would only wait. */
  private boolean sound;

  @BeforeAll
  void start() throws IOException {
    directory = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "network");
    System.out.println(
        "The network's files and logs are in " + directory + ", and the seed is " + seed);
    adminKey = directory.resolve("admin.key");
    files = new NetworkFiles(directory, cometbft, NetworkFiles.freePorts(SPARE + 1));
    Map<String, Object> genesis =
        Map.of(
            "admins", List.of(nomt("keygen", adminKey).out().strip()),
            "writers",
                IntStream.range(0, NetworkLoad.WRITERS)
                    .mapToObj(writer -> Hex.format(NetworkLoad.key(writer).publicKey()))
                    .toList(),
            "sql", NetworkLoad.SCHEMA);
    files.create(VALIDATORS, 1, new ObjectMapper().writeValueAsString(genesis));
    for (int node = 0; node <= JOINER; node++) {
      // Every fourth block waits this long for the validator that is down.
      configure(node, "timeout_propose = \"1s\"\n");
    }
    network = new LocalNetwork(files);
    network.startValidators(this::application);
    chainId = network.rpc(0).call("status", Map.of()).at("/node_info/network").asText();
    load = new NetworkLoad(files, chainId, seed);
    sound = true;
  }

  @BeforeEach
  void skipAfterAFailure() {
    assumeTrue(sound, "an earlier trial has failed");
    sound = false;
  }

  @AfterAll
  void stop() {
    if (load != null) {
      load.stop();
    }
    if (network != null) {
      network.close();
    }
  }

  @Test
  @Order(1)
  void whatIsSentToOneNodeIsProvedByAnother() throws Exception {
    send(0, "CREATE TABLE pages (name TEXT PRIMARY KEY, body TEXT)").out();
    // Enough for a snapshot of several chunks.
    for (String name : List.of("a", "b", "c")) {
      send(0, "INSERT INTO pages VALUES ('" + name + "', '" + name.repeat(600_000) + "')").out();
    }
    String[] head = send(0, "INSERT INTO pages VALUES ('é', 'new')").out().strip().split(" ");
    long height = Long.parseLong(head[0]);
    awaitHeight(1, height + 1);
    assertThat(network.rpc(1).appHash(height + 1)).hasToString(head[1]);
    assertThat(query(1, "pages", "é").lines()).containsExactly("name,body", "é,new");
    assertThat(query(1, "pages", "é", "--at", height - 1).lines()).containsExactly("name,body");
    send(0, "INSERT INTO pages VALUES ('a', '')").failsWith(1, "failed at height", "23505");
    send(0, "DROP TABLE nomt_keys").failsWith(1, "refused", "reserved");
    sound = true;
  }

  @Test
  @Order(2)
  void applicationsAndCometBftsAreKilledAtRandomMoments() throws Exception {
    Random random = new Random(seed);
    load.start();
    for (int node = 0; node < VALIDATORS; node++) {
      awaitAcknowledgements(3);
      Thread.sleep(random.nextInt(500));
      // Each program is killed once on each JDK.
      if (node < 2) {
        network.kill(new Member(node, Program.APPLICATION));
        Member comet = new Member(node, Program.COMETBFT);
        // It stops by itself, but may take its time.
        Thread.sleep(random.nextInt(500));
        network.kill(comet);
        restart(node);
      } else {
        network.kill(new Member(node, Program.COMETBFT));
        network.startCometbft(node);
      }
      awaitCaughtUp(node);
    }
    sound = true;
  }

  @Test
  @Order(3)
  void aValidatorCatchesUpAfterFiftyBlocks() throws Exception {
    network.kill(new Member(1, Program.COMETBFT));
    network.kill(new Member(1, Program.APPLICATION));
    awaitHeight(0, network.rpc(0).height() + 50);
    restart(1);
    awaitCaughtUp(1);
    sound = true;
  }

  @Test
  @Order(4)
  void aFifthNodeJoinsByStateSyncThoughItsFirstPeerLies() throws Exception {
    // A snapshot needs two blocks after it, and an idle chain keeps it on offer for minutes.
    await(
        "a recent snapshot",
        () ->
            List.of(3L, 4L, 5L, 6L, 7L, 8L).contains(network.rpc(0).height() % SNAPSHOT_INTERVAL));
    load.stop();
    configure(
        JOINER,
        """
        [statesync]
        enable = true
        rpc_servers = "%s,%s"
        trust_height = 1
        trust_hash = "%s"
        discovery_time = "5s"
        chunk_request_timeout = "5s"
        """
            .formatted(files.rpcUrl(0), files.rpcUrl(2), firstBlockHash()));
    network.startApplication(JOINER, application(JOINER));
    network.awaitApplication(JOINER);
    network.startCometbft(JOINER, "--rpc.unsafe", "--p2p.persistent_peers=" + files.peer(LIAR));

    String blame = "from peer " + files.peer(LIAR).split("@")[0] + " is bad";
    Path log = network.log(new Member(JOINER, Program.APPLICATION));
    await("the liar to be named", () -> Files.readString(log).contains(blame));
    List<String> honest = List.of(files.peer(0), files.peer(1), files.peer(2));
    network.rpc(JOINER).call("dial_peers", Map.of("peers", honest, "persistent", true));
    awaitCaughtUp(JOINER);

    load.start();
    awaitAcknowledgements(5);
    load.stop();
    send(JOINER, "DELETE FROM pages WHERE name = 'b'").out();
    assertThat(query(JOINER, "pages", "b").lines()).containsExactly("name,body");
    sound = true;
  }

  @Test
  @Order(5)
  void aLightClientVouchesForTheHeaders() throws Exception {
    Process light =
        new ProcessBuilder(
                cometbft.toString(),
                "light",
                chainId,
                "--home=" + directory.resolve("light"),
                "--home-dir=" + directory.resolve("light"),
                "--laddr=" + files.rpcUrl(SPARE).replace("http", "tcp"),
                "--primary=" + files.rpcUrl(0),
                "--witnesses=" + files.rpcUrl(1),
                "--height=1",
                "--hash=" + firstBlockHash())
            .redirectErrorStream(true)
            .redirectOutput(directory.resolve("light.log").toFile())
            .start();
    try {
      await(
          "a verified row",
          () -> query(2, "pages", "é", "--headers", files.rpcUrl(SPARE)).exitCode() == 0);
    } finally {
      light.destroyForcibly().waitFor();
    }
    sound = true;
  }

  @Test
  @Order(6)
  void allAgreeAndNothingIsLostOrAppliedTwice() throws Exception {
    awaitHeight(0, network.rpc(JOINER).height());
    long last = Long.parseLong(send(0, "DELETE FROM pages WHERE name = 'c'").out().split(" ")[0]);
    for (long height = 1; height <= last; height++) {
      appHashes.put(height, network.rpc(0).appHash(height + 1));
    }
    for (int node = 0; node <= JOINER; node++) {
      awaitHeight(node, last + 1);
    }
    network.close();

    for (int node = 0; node <= JOINER; node++) {
      try (Nomt store = Nomt.open(files.store(node), Options.defaults().readOnly(true))) {
        long first = Math.max(1, store.oldestHeight());
        assertThat(first > 1).as("node %d has skipped heights", node).isEqualTo(node == JOINER);
        for (long height = first; height <= last; height++) {
          assertThat(store.headAt(height).root())
              .as("node %d at height %d", node, height)
              .isEqualTo(appHashes.get(height));
        }
      }
      assertThat(nomt("check", files.store(node)).out()).endsWith("ok\n");
      assertThat(nomt("root", files.store(node), "--at", last).out())
          .contains(appHashes.get(last).toString());
      List<String> rows = select(node, "SELECT * FROM log");
      assertThat(rows).containsAll(load.acknowledged);
      assertThat(rows).map(row -> row.substring(0, row.lastIndexOf(','))).doesNotHaveDuplicates();
    }
    System.out.printf("%d blocks, %d acknowledged%n", last, load.acknowledged.size());
    sound = true;
  }

  @Test
  @Order(7)
  void aTestnetStopsAllThatItStartedAndResumes() throws Exception {
    Path home = directory.resolve("testnet");
    int port = NetworkFiles.freePorts(2);
    String url = "http://127.0.0.1:" + port;
    for (String script :
        List.of("CREATE TABLE t (k INT PRIMARY KEY)", "INSERT INTO t VALUES (1)")) {
      ProcessBuilder command =
          new ProcessBuilder(java(0, Main.class, "testnet", home, "--nodes=2", "--port=" + port))
              .redirectError(
                  ProcessBuilder.Redirect.appendTo(directory.resolve("testnet.log").toFile()));
      command.environment().put("PATH", cometbft.getParent().toString());
      Process testnet = command.start();
      List<ProcessHandle> started;
      try {
        assertThat(testnet.inputReader().lines().limit(3))
            .containsExactly(
                "0 " + url + " " + home.resolve("node0/store"),
                "1 http://127.0.0.1:" + (port + 3) + " " + home.resolve("node1/store"),
                "ready");
        started = testnet.descendants().toList();
        nomt("send", "--node", url, "--key", home.resolve("admin.key"), "-c", script).out();
      } finally {
        testnet.destroy();
        testnet.waitFor();
      }
      assertThat(started).hasSize(4).noneMatch(ProcessHandle::isAlive);
    }
    assertThat(
            nomt("sql", home.resolve("node0/store"), "-c", "SELECT * FROM t", "--format=csv")
                .lines())
        .containsExactly("k", "1");
  }

  private List<String> application(int node) {
    String own = node == LIAR ? files.abciAddress(SPARE) : files.abciAddress(node);
    List<Object> arguments =
        new ArrayList<>(
            List.of(
                "node",
                files.store(node),
                "--listen=" + own,
                "--history=all",
                "--snapshot-interval=" + SNAPSHOT_INTERVAL));
    if (node == LIAR) {
      arguments.addAll(0, List.of(files.abciAddress(node), own));
    }
    return java(node, node == LIAR ? LyingNode.class : Main.class, arguments.toArray());
  }

  /** Odd nodes run on the other JDK. */
  private static List<String> java(int node, Class<?> main, Object... arguments) {
    String own = System.getProperty("java.home");
    return LocalNetwork.java(
        Path.of(node % 2 == 0 ? own : System.getProperty("nomt4j.otherJdk", own)),
        List.of("-Xmx256m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
        main,
        arguments);
  }

  private void configure(int node, String lines) throws IOException {
    Files.writeString(files.config(node, "config.toml"), lines, StandardOpenOption.APPEND);
  }

  private void restart(int node) throws IOException {
    network.startApplication(node, application(node));
    network.awaitApplication(node);
    network.startCometbft(node);
  }

  private String firstBlockHash() throws IOException {
    return network.rpc(0).call("block", Map.of("height", "1")).at("/block_id/hash").asText();
  }

  private Terminal.Result send(int node, String script) {
    return nomt("send", "--node", files.rpcUrl(node), "--key", adminKey, "-c", script);
  }

  private Terminal.Result query(int node, Object... arguments) {
    Stream<Object> command =
        Stream.of("query", "--node", files.rpcUrl(node), "--format=csv", "--table");
    return nomt(Stream.concat(command, Stream.of(arguments)).toArray());
  }

  private List<String> select(int node, String query) {
    return nomt("sql", files.store(node), "-c", query, "--format=csv").lines().stream()
        .skip(1)
        .toList();
  }

  private void awaitAcknowledgements(int more) throws Exception {
    int wanted = load.acknowledged.size() + more;
    await("acknowledgements", () -> load.acknowledged.size() >= wanted);
  }

  private void awaitHeight(int node, long height) throws Exception {
    await("block " + height + " at node " + node, () -> network.rpc(node).height() >= height);
  }

  private void awaitCaughtUp(int node) throws Exception {
    network.awaitReady(node);
    awaitHeight(node, network.rpc(node == 0 ? 2 : 0).height());
  }

  private static void await(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.call()) {
      assertThat(System.nanoTime() - deadline).as("the time left to wait for " + what).isNegative();
      Thread.sleep(100);
    }
  }
}
