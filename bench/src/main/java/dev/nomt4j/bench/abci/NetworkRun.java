package dev.nomt4j.bench.abci;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.JsonNode;
import dev.nomt4j.abci.internal.network.CometRpc;
import dev.nomt4j.abci.internal.network.LocalNetwork;
import dev.nomt4j.abci.internal.network.NetworkFiles;
import dev.nomt4j.examples.token.TokenNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Four validators on loopback, with the token or with CometBFT's own kvstore. */
final class NetworkRun {
  static final int LATENCY_SAMPLES = 21;

  private static final int VALIDATORS = 4;
  private static final int BATCH = 100;

  /** Keeps blocks full, and the mempools below their limit of 5,000. */
  private static final int MAX_WAITING = 3000;

  private static final long POLL_MILLIS = 50;
  private static final Duration STALL_LIMIT = Duration.ofSeconds(60);

  record Rates(double perSecond, double medianMillis) {}

  private final LocalNetwork network;
  private long countedHeight;
  private long committed;

  private NetworkRun(LocalNetwork network) {
    this.network = network;
  }

  /** Every payment has a sender of its own, so the order in which they spread does not matter. */
  static Rates token(Path cometbft, Path directory, int count)
      throws IOException, InterruptedException {
    Payments payments = new Payments(withWarmUp(count));
    NetworkFiles files = create(cometbft, directory, payments.appState());
    try (LocalNetwork network = new LocalNetwork(files)) {
      Path jdk = Path.of(System.getProperty("java.home"));
      network.startValidators(
          node ->
              LocalNetwork.java(
                  jdk,
                  List.of("-Xmx512m", "-XX:+UseSerialGC"),
                  TokenNode.class,
                  files.store(node),
                  files.abciAddress(node)));
      String chainId = network.rpc(0).call("status", Map.of()).at("/node_info/network").asText();
      return new NetworkRun(network).measure(payments.sign(chainId, withWarmUp(count)), count);
    }
  }

  /** The kvstore runs within CometBFT, in memory, with no signatures and no Merkle tree. */
  static Rates kvstore(Path cometbft, Path directory, int count)
      throws IOException, InterruptedException {
    try (LocalNetwork network = new LocalNetwork(create(cometbft, directory, "{}"))) {
      for (int node = 0; node < VALIDATORS; node++) {
        network.startCometbft(node, "--proxy_app=kvstore");
      }
      for (int node = 0; node < VALIDATORS; node++) {
        network.awaitReady(node);
      }
      // As long as a payment.
      List<byte[]> pairs =
          IntStream.range(0, withWarmUp(count))
              .mapToObj(i -> String.format(Locale.ROOT, "%040d=%0111d", i, i).getBytes(US_ASCII))
              .toList();
      return new NetworkRun(network).measure(pairs, count);
    }
  }

  private static int withWarmUp(int count) {
    return count / 2 + count + LATENCY_SAMPLES;
  }

  private static NetworkFiles create(Path cometbft, Path directory, String appState)
      throws IOException {
    NetworkFiles files = new NetworkFiles(directory, cometbft, NetworkFiles.freePorts(VALIDATORS));
    files.create(VALIDATORS, 0, appState);
    return files;
  }

  private Rates measure(List<byte[]> transactions, int count)
      throws IOException, InterruptedException {
    int warmUp = count / 2;
    flood(transactions.subList(0, warmUp));
    long start = System.nanoTime();
    flood(transactions.subList(warmUp, warmUp + count));
    double perSecond = count * 1e9 / (System.nanoTime() - start);

    long[] nanos = new long[LATENCY_SAMPLES];
    for (int i = 0; i < nanos.length; i++) {
      start = System.nanoTime();
      requireOk(network.rpc(i % VALIDATORS).commit(transactions.get(warmUp + count + i)).outcome());
      nanos[i] = System.nanoTime() - start;
    }
    Arrays.sort(nanos);
    return new Rates(perSecond, nanos[nanos.length / 2] / 1e6);
  }

  /** Sends transactions to the nodes in turn, and returns once all are in blocks. */
  private void flood(List<byte[]> transactions) throws IOException, InterruptedException {
    long before = committed;
    for (int from = 0; from < transactions.size(); from += BATCH) {
      awaitCommitted(before + from - MAX_WAITING);
      List<Map<String, byte[]>> batch =
          transactions.subList(from, Math.min(transactions.size(), from + BATCH)).stream()
              .map(transaction -> Map.of("tx", transaction))
              .toList();
      CometRpc node = network.rpc(from / BATCH % VALIDATORS);
      // Each call of broadcast_tx_sync would wait for a flush of the socket to the application.
      node.callAll("broadcast_tx_async", batch);
    }
    awaitCommitted(before + transactions.size());
  }

  private void awaitCommitted(long count) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + STALL_LIMIT.toNanos();
    CometRpc node = network.rpc(0);
    while (committed < count) {
      if (countedHeight < node.height()) {
        String height = Long.toString(++countedHeight);
        JsonNode blocks = node.call("blockchain", Map.of("minHeight", height, "maxHeight", height));
        committed += blocks.at("/block_metas/0/num_txs").asLong();
      } else {
        Thread.sleep(POLL_MILLIS);
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException("the network stalled at " + committed + " of " + count);
      }
    }
  }

  private static void requireOk(CometRpc.Outcome outcome) throws IOException {
    if (!outcome.isOk()) {
      throw new IOException("a transaction was refused: " + outcome.reason());
    }
  }
}
