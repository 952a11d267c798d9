package dev.nomt4j.cli.chain;

import dev.nomt4j.abci.internal.network.CometRpc;
import dev.nomt4j.cli.command.NegativeAnswer;
import dev.nomt4j.cli.input.BadInputException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Option;

/** The node that a client asks. */
final class NodeOptions {
  private static final long POLL_MILLIS = 50;
  private static final int MAX_TIMEOUT_SECONDS = 86_400;

  @Option(
      names = "--node",
      paramLabel = "URL",
      required = true,
      description = "A CometBFT's RPC, such as http://127.0.0.1:26650.")
  String url = "";

  @Option(
      names = "--timeout",
      paramLabel = "SECONDS",
      order = 99,
      description = "How long to wait for an answer, or for a block (default: 70).")
  int timeoutSeconds = 70;

  CometRpc rpc() {
    return rpc(url);
  }

  CometRpc rpc(String otherUrl) {
    if (timeoutSeconds < 1 || timeoutSeconds > MAX_TIMEOUT_SECONDS) {
      throw new BadInputException("--timeout is from 1 to 86400, not " + timeoutSeconds);
    }
    return new CometRpc(otherUrl, Duration.ofSeconds(timeoutSeconds));
  }

  /** Asks the application, and fails with its reason if it refuses. */
  CometRpc.Answer ask(String path, byte[] data, long height) throws IOException {
    CometRpc.Answer answer = rpc().query(path, data, height);
    if (!answer.outcome().isOk()) {
      throw new NegativeAnswer(answer.outcome().reason());
    }
    return answer;
  }

  /** Waits until the node has a block. */
  void awaitBlock(long height) throws IOException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(timeoutSeconds);
    while (rpc().height() < height) {
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "block " + height + " has not come in " + timeoutSeconds + " seconds");
      }
      try {
        Thread.sleep(POLL_MILLIS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException("interrupted while waiting for block " + height);
      }
    }
  }
}
