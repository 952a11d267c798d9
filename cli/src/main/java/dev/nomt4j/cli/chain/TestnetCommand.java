package dev.nomt4j.cli.chain;

import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.network.LocalNetwork;
import dev.nomt4j.abci.internal.network.NetworkFiles;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.cli.command.Subcommand;
import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Create or resume a SQL chain on loopback, and run it until it is stopped.",
      "Prints INDEX RPC_URL STORE_DIR for each node, and then ready. The admin's key is",
      "DIR/admin.key. It needs cometbft on the PATH."
    },
    footer = {"  nomt testnet net", "  nomt testnet net --nodes 1 --port 27000"})
public final class TestnetCommand implements Subcommand {
  private static final int DEFAULT_NODES = 4;
  private static final int MAX_NODES = 16;
  private static final int MAX_PORT = 65_535;
  private static final int SNAPSHOT_INTERVAL = 100;
  private static final long MAX_HEAP_MIB = 1024;

  private final Class<?> main;

  @Parameters(index = "0", paramLabel = "DIR", description = "The network's directory.")
  String directoryName = "";

  @Option(
      names = "--nodes",
      paramLabel = "N",
      description = "How many validators a new network has, up to 16 (default: 4).")
  @Nullable Integer nodes;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The first of three ports for each node (default: 26650).")
  int port = 26650;

  /** Takes the class whose main method runs the command {@code node}. */
  public TestnetCommand(Class<?> main) {
    this.main = main;
  }

  @Override
  public void run(Console console) throws IOException {
    if (directoryName.isEmpty()) {
      throw new BadInputException("DIR is empty text");
    } else if (nodes != null && (nodes < 1 || nodes > MAX_NODES)) {
      throw new BadInputException("--nodes is from 1 to " + MAX_NODES + ", not " + nodes);
    }
    Path cometbft = NetworkFiles.findCometbft();
    if (cometbft == null) {
      throw new IOException(
          "cometbft is not on the PATH. This installs it, in ~/go/bin: "
              + NetworkFiles.INSTALL_COMMAND);
    }
    Path directory = Path.of(directoryName);
    NetworkFiles files = new NetworkFiles(directory, cometbft, port);
    int count = prepare(directory, files);

    try (LocalNetwork network = new LocalNetwork(files)) {
      network.startValidators(node -> nodeCommand(files, node));
      for (int node = 0; node < count; node++) {
        console.println(node + " " + files.rpcUrl(node) + " " + files.store(node));
      }
      console.println("ready");
      console.flush();
      network.watch(console::message);
      if (!network.isClosed()) {
        throw new IOException("every node has ended");
      }
    }
  }

  /** Creates the network unless it exists, and returns how many nodes it has. */
  private int prepare(Path directory, NetworkFiles files) throws IOException {
    int count =
        files.exists() ? files.validators() : Objects.requireNonNullElse(nodes, DEFAULT_NODES);
    int highest = MAX_PORT + 1 - NetworkFiles.PORTS_PER_NODE * count;
    if (nodes != null && nodes != count) {
      throw new BadInputException(directory + " has " + count + " nodes, not " + nodes);
    } else if (port < 1 || port > highest) {
      throw new BadInputException("--port is from 1 to " + highest + ", not " + port);
    }
    files.requireFreePorts(count);
    if (!files.exists()) {
      requireUnused(directory);
      Files.createDirectories(directory);
      SigningKey admin = KeyFile.create(directory.resolve("admin.key"));
      files.create(count, 0, "{\"admins\": [\"" + Hex.format(admin.publicKey()) + "\"]}");
    }
    return count;
  }

  private static void requireUnused(Path directory) throws IOException {
    if (Files.exists(directory)) {
      try (Stream<Path> entries = Files.list(directory)) {
        if (entries.findAny().isPresent()) {
          throw new IOException(directory + " is neither empty nor a whole network");
        }
      }
    }
  }

  private List<String> nodeCommand(NetworkFiles files, int node) {
    return LocalNetwork.java(
        Path.of(System.getProperty("java.home")),
        List.of("-Xmx" + MAX_HEAP_MIB + "m", "-XX:+UseSerialGC"),
        main,
        "node",
        files.store(node),
        "--listen=" + files.abciAddress(node),
        "--snapshot-interval=" + SNAPSHOT_INTERVAL);
  }
}
