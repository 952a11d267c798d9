package dev.nomt4j.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.network.CometRpc;
import dev.nomt4j.abci.internal.network.NetworkFiles;
import dev.nomt4j.abci.sql.SqlTransaction;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Writers that each have one transaction under way, at a random node, and now and then replay an
 * old one. A row is logged in a table with no key, so one that is applied twice shows.
 */
final class NetworkLoad {
  static final String SCHEMA = "CREATE TABLE log (writer INT, nonce BIGINT, attempt BIGINT)";
  static final int WRITERS = 2;

  /** Each as "writer,nonce,attempt", like its row. */
  final Set<String> acknowledged = ConcurrentHashMap.newKeySet();

  private final List<CometRpc> nodes = new ArrayList<>();
  private final String chainId;
  private final Random seeds;
  private final AtomicLong attempts = new AtomicLong();
  private final List<CompletableFuture<Void>> writers = new ArrayList<>();
  private volatile boolean running;

  NetworkLoad(NetworkFiles files, String chainId, long seed) throws IOException {
    for (int node = 0; node < files.validators(); node++) {
      // Short, since a node that is killed takes its mempool along.
      nodes.add(new CometRpc(files.rpcUrl(node), Duration.ofSeconds(5)));
    }
    this.chainId = chainId;
    this.seeds = new Random(seed);
  }

  static SigningKey key(int writer) {
    return SigningKey.fromSeed(ByteBuffer.allocate(32).putInt(writer).array());
  }

  void start() {
    running = true;
    for (int i = 0; i < WRITERS; i++) {
      int writer = i;
      Random random = new Random(seeds.nextLong());
      writers.add(
          CompletableFuture.runAsync(
              () -> write(writer, random), task -> new Thread(task).start()));
    }
  }

  void stop() {
    running = false;
    writers.forEach(CompletableFuture::join);
    writers.clear();
  }

  private void write(int writer, Random random) {
    List<byte[]> applied = new ArrayList<>();
    while (running) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
      CometRpc node = nodes.get(random.nextInt(nodes.size()));
      try {
        if (!applied.isEmpty() && random.nextInt(5) == 0) {
          node.commit(applied.get(random.nextInt(applied.size())));
        } else {
          send(node, writer, applied);
        }
      } catch (IOException down) {
        // The transaction may or may not be applied, and is not acknowledged.
      }
    }
  }

  private void send(CometRpc node, int writer, List<byte[]> applied) throws IOException {
    SigningKey key = key(writer);
    byte[] signer = node.query("/signer", key.publicKey(), 0).value();
    long nonce = new ObjectMapper().readTree(signer).path("nonce").asLong();
    long attempt = attempts.incrementAndGet();
    byte[] transaction =
        SqlTransaction.sign(
            key, chainId, nonce, 1000, "INSERT INTO log VALUES (?, ?, ?)", writer, nonce, attempt);
    if (node.commit(transaction).outcome().isOk()) {
      acknowledged.add(writer + "," + nonce + "," + attempt);
      applied.add(transaction);
    }
  }
}
