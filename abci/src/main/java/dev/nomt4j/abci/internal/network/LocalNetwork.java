package dev.nomt4j.abci.internal.network;

import dev.nomt4j.abci.internal.wire.SocketAddresses;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.SocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** The processes of a network on loopback. It ends no others. Thread-safe. */
public final class LocalNetwork implements AutoCloseable {
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(20);
  private static final long POLL_MILLIS = 100;

  /** The two programs of a node, in the order in which they are stopped. */
  public enum Program {
    COMETBFT,
    APPLICATION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One program of one node. */
  public record Member(int node, Program program) {}

  private interface Probe {
    boolean succeeds() throws IOException;
  }

  private final NetworkFiles files;
  private final Map<Member, Process> running = new ConcurrentHashMap<>();
  private final Thread onExit = new Thread(this::stopAll, "nomt4j-network-stop");
  private volatile boolean closed;

  /** Makes a network with no processes, which is closed when the JVM exits, if not before. */
  public LocalNetwork(NetworkFiles files) {
    this.files = files;
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** Returns the command that runs a class from this JVM's class path, on a JDK. */
  public static List<String> java(
      Path jdk, List<String> flags, Class<?> main, Object... arguments) {
    List<String> command = new ArrayList<>(List.of(jdk.resolve("bin/java").toString()));
    command.addAll(flags);
    // From JDK 24 on, protobuf's use of Unsafe is otherwise reported at each start.
    command.add("-Dsun.misc.unsafe.memory.access=allow");
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    Stream.of(arguments).map(Object::toString).forEach(command::add);
    return command;
  }

  public CometRpc rpc(int node) {
    return new CometRpc(files.rpcUrl(node), Duration.ofSeconds(70));
  }

  /** Starts all validators, each with its application, and waits until they take transactions. */
  public void startValidators(IntFunction<List<String>> applications) throws IOException {
    int validators = files.validators();
    for (int node = 0; node < validators; node++) {
      startApplication(node, applications.apply(node));
    }
    for (int node = 0; node < validators; node++) {
      awaitApplication(node);
      startCometbft(node);
    }
    for (int node = 0; node < validators; node++) {
      awaitReady(node);
    }
  }

  public void startApplication(int node, List<String> command) throws IOException {
    start(new Member(node, Program.APPLICATION), command);
  }

  /** Waits until a node's application listens. */
  public void awaitApplication(int node) throws IOException {
    SocketAddress address = SocketAddresses.parse(files.abciAddress(node));
    await(
        new Member(node, Program.APPLICATION),
        () -> {
          SocketChannel.open(address).close();
          return true;
        });
  }

  /** Starts a node's CometBFT, with the validators as its peers. Further flags override. */
  public void startCometbft(int node, String... flags) throws IOException {
    List<String> peers = new ArrayList<>();
    for (int other = 0, validators = files.validators(); other < validators; other++) {
      if (other != node) {
        peers.add(files.peer(other));
      }
    }
    List<String> command =
        new ArrayList<>(
            List.of(
                files.cometbft().toString(),
                "start",
                "--home=" + files.home(node),
                "--proxy_app=" + files.abciAddress(node),
                "--rpc.laddr=" + files.rpcAddress(node),
                "--p2p.laddr=" + files.peerAddress(node),
                "--p2p.pex=false",
                "--p2p.persistent_peers=" + String.join(",", peers)));
    command.addAll(List.of(flags));
    start(new Member(node, Program.COMETBFT), command);
  }

  /** Waits until a node has caught up, and takes transactions. */
  public void awaitReady(int node) throws IOException {
    await(new Member(node, Program.COMETBFT), rpc(node)::isReady);
  }

  private synchronized void start(Member member, List<String> command) throws IOException {
    if (closed) {
      throw new InterruptedIOException("the network is being stopped");
    } else if (isAlive(member)) {
      throw new IllegalStateException(member + " is running already");
    }
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log(member).toFile()))
            .start();
    running.put(member, process);
    process.getOutputStream().close();
  }

  private void await(Member member, Probe probe) throws IOException {
    long deadline = System.nanoTime() + START_LIMIT.toNanos();
    IOException notYet = null;
    while (isAlive(member) && System.nanoTime() - deadline < 0) {
      try {
        if (probe.succeeds()) {
          return;
        }
      } catch (IOException e) {
        notYet = e;
      }
      pause();
    }
    throw new IOException(
        closed
            ? "the network is being stopped"
            : report(member, isAlive(member) ? "is not ready after 3 minutes" : "has ended"),
        notYet);
  }

  /** Tells of each process that ends by itself, and returns once none is left. */
  public void watch(Consumer<String> notices) throws IOException {
    while (!running.isEmpty()) {
      pause();
      running.forEach(
          (member, process) -> {
            if (!process.isAlive() && running.remove(member, process) && !closed) {
              notices.accept(report(member, "has ended with the code " + process.exitValue()));
            }
          });
    }
  }

  public boolean isClosed() {
    return closed;
  }

  private String report(Member member, String what) {
    return "the %s of node %d %s: see %s"
        .formatted(member.program(), member.node(), what, log(member));
  }

  public Path log(Member member) {
    return files.home(member.node()).resolve(member.program() + ".log");
  }

  public boolean isAlive(Member member) {
    Process process = running.get(member);
    return process != null && process.isAlive();
  }

  /** Ends a process as {@code kill -9} does, and waits for that. */
  public void kill(Member member) {
    Process process = running.get(member);
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  private static void pause() throws InterruptedIOException {
    try {
      Thread.sleep(POLL_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while waiting for the network");
    }
  }

  /** Asks every process to end, and kills those that do not. */
  private synchronized void stopAll() {
    closed = true;
    for (Program program : Program.values()) {
      List<Process> processes =
          running.entrySet().stream()
              .filter(entry -> entry.getKey().program() == program)
              .map(Map.Entry::getValue)
              .toList();
      processes.forEach(Process::destroy);
      CompletableFuture.allOf(
              processes.stream().map(Process::onExit).toArray(CompletableFuture<?>[]::new))
          .completeOnTimeout(null, STOP_LIMIT.toMillis(), TimeUnit.MILLISECONDS)
          .join();
      processes.forEach(process -> process.destroyForcibly().onExit().join());
    }
  }

  @Override
  public void close() {
    stopAll();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exitingAlready) {
      // The hook finds nothing left to do.
    }
  }
}
