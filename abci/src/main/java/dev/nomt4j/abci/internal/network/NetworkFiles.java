package dev.nomt4j.abci.internal.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.wire.SocketAddresses;
import java.io.File;
import java.io.IOException;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files and ports of a network on loopback.
 *
 * <pre>
 * genesis.json     written last, so it shows that the rest is whole
 * nodeI/config/    CometBFT's keys, config.toml, and a copy of the genesis
 * nodeI/data/      its blocks
 * nodeI/store/     the application's
 * nodeI/*.log      what both have printed
 * </pre>
 *
 * <p>Node I has three ports, from the first port plus 3 I: RPC, peers, and ABCI.
 */
public final class NetworkFiles {
  public static final String INSTALL_COMMAND =
      "go install github.com/cometbft/cometbft/cmd/cometbft@v0.40.1";
  public static final int PORTS_PER_NODE = 3;

  private static final String HOST = "127.0.0.1";
  private static final String GENESIS = "genesis.json";
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Addresses are flags, since the ports may differ at the next start. */
  private static final String CONFIG =
      """
      # What is not here has CometBFT's default. This file is yours to edit.
      [rpc]
      timeout_broadcast_tx_commit = "60s"
      max_body_bytes = 2000000
      max_request_batch_size = 100

      [p2p]
      pex = false
      addr_book_strict = false
      allow_duplicate_ip = true
      flush_throttle_timeout = "10ms"

      [consensus]
      timeout_commit = "100ms"
      peer_gossip_sleep_duration = "25ms"
      create_empty_blocks_interval = "5s"
      """;

  private final Path directory;
  private final Path cometbft;
  private final int firstPort;

  public NetworkFiles(Path directory, Path cometbft, int firstPort) {
    this.directory = directory.toAbsolutePath().normalize();
    this.cometbft = cometbft;
    this.firstPort = firstPort;
  }

  /** Returns the program that the PATH has, if any. */
  public static @Nullable Path findCometbft() {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "");
    return Stream.of(path.split(File.pathSeparator, -1))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, "cometbft").toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst()
        .orElse(null);
  }

  /** Returns a first port from which those of some nodes are free now. */
  public static int freePorts(int nodes) throws IOException {
    // Below the range that the system takes the ports of outgoing connections from.
    for (int port : new Random().ints(20, 20_000, 30_000).toArray()) {
      if (IntStream.range(port, port + PORTS_PER_NODE * nodes).allMatch(NetworkFiles::isFree)) {
        return port;
      }
    }
    throw new IOException("no ports are free from 20000 to 30000");
  }

  private static boolean isFree(int port) {
    try (ServerSocketChannel probe = ServerSocketChannel.open()) {
      probe.bind(SocketAddresses.parse(HOST + ":" + port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }

  /** Throws unless the ports of the first nodes are free. */
  public void requireFreePorts(int nodes) throws IOException {
    for (int port = firstPort; port < firstPort + PORTS_PER_NODE * nodes; port++) {
      if (!isFree(port)) {
        throw new IOException("the port " + port + " is in use: is a network running already?");
      }
    }
  }

  public boolean exists() {
    return Files.exists(directory.resolve(GENESIS)) && Files.isDirectory(home(0));
  }

  /** Returns how many validators the genesis has. */
  public int validators() throws IOException {
    return JSON.readTree(directory.resolve(GENESIS).toFile()).path("validators").size();
  }

  /** Makes the keys and the genesis: of validators, and after them of nodes that do not vote. */
  public void create(int validators, int others, String appState) throws IOException {
    Process process =
        new ProcessBuilder(
                cometbft.toString(),
                "testnet",
                "--home=" + home(0),
                "--o=" + directory,
                "--v=" + validators,
                "--n=" + others,
                "--populate-persistent-peers=false")
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException("cometbft testnet failed: " + output.strip());
    }
    ObjectNode genesis = (ObjectNode) JSON.readTree(config(0, GENESIS).toFile());
    genesis.set("app_state", JSON.readTree(appState));
    for (int node = 0; node < validators + others; node++) {
      Files.writeString(config(node, GENESIS), genesis.toPrettyString());
      Files.writeString(config(node, "config.toml"), CONFIG);
    }
    Files.writeString(directory.resolve(GENESIS), genesis.toPrettyString());
  }

  Path cometbft() {
    return cometbft;
  }

  public Path home(int node) {
    return directory.resolve("node" + node);
  }

  public Path config(int node, String name) {
    return home(node).resolve("config").resolve(name);
  }

  public Path store(int node) {
    return home(node).resolve("store");
  }

  public String rpcUrl(int node) {
    return "http://" + address(node, 0);
  }

  String rpcAddress(int node) {
    return "tcp://" + address(node, 0);
  }

  String peerAddress(int node) {
    return "tcp://" + address(node, 1);
  }

  public String abciAddress(int node) {
    return "tcp://" + address(node, 2);
  }

  /** Returns a node's {@code ID@HOST:PORT}. */
  public String peer(int node) throws IOException {
    JsonNode key = JSON.readTree(config(node, "node_key.json").toFile());
    // Go keeps an Ed25519 key as its seed and then its public key.
    byte[] pair = Base64.getDecoder().decode(key.at("/priv_key/value").asText());
    byte[] publicKey = Arrays.copyOfRange(pair, 32, 32 + SigningKey.PUBLIC_KEY_BYTES);
    return HexFormat.of().formatHex(SigningKey.address(publicKey)) + "@" + address(node, 1);
  }

  private String address(int node, int offset) {
    return HOST + ":" + (firstPort + PORTS_PER_NODE * node + offset);
  }
}
