package dev.nomt4j.abci.internal.network;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** CometBFT's JSON-RPC, at one URL. Nothing that it answers is verified here. Thread-safe. */
public final class CometRpc {
  private static final int MAX_ANSWER_BYTES = 64 << 20;
  private static final ObjectMapper JSON =
      new ObjectMapper(
          JsonFactory.builder()
              .streamReadConstraints(
                  StreamReadConstraints.builder().maxStringLength(MAX_ANSWER_BYTES).build())
              .build());

  /** The result of a check, a transaction or a query: the code 0, or a reason. */
  public record Outcome(int code, String reason) {
    static Outcome of(JsonNode result) throws IOException {
      if (!result.path("code").isIntegralNumber()) {
        throw new IOException("the node's answer has no code");
      }
      return new Outcome(result.get("code").asInt(), result.path("log").asText());
    }

    public boolean isOk() {
      return code == 0;
    }
  }

  /** What became of a transaction. The height is 0 if the mempool refused it. */
  public record Receipt(Outcome outcome, long height) {}

  /** The answer to a query, and the height that the node claims for it. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Answer(Outcome outcome, long height, byte[] value) {}

  private final URI url;
  private final Duration timeout;

  /**
   * Takes {@code http://HOST:PORT}, which may also be written with {@code tcp://} or with nothing.
   *
   * @param timeout how long a call may wait for the node
   */
  public CometRpc(String url, Duration timeout) {
    String http = url.contains("://") ? url.replaceFirst("^tcp://", "http://") : "http://" + url;
    try {
      this.url = new URI(http);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException("'" + url + "' is no URL: " + e.getReason(), e);
    }
    if (this.url.getHost() == null || !http.matches("https?://.*")) {
      throw new IllegalArgumentException("a node's URL is http://HOST:PORT, not '" + url + "'");
    }
    this.timeout = timeout;
  }

  /** Returns the height of the newest block that the node has. */
  public long height() throws IOException {
    return call("status", Map.of()).at("/sync_info/latest_block_height").asLong();
  }

  /** Tells whether the node has a block, and takes transactions. */
  public boolean isReady() throws IOException {
    JsonNode sync = call("status", Map.of()).path("sync_info");
    return sync.path("latest_block_height").asLong() > 0 && !sync.path("catching_up").asBoolean();
  }

  /** Returns the app hash in a header, which is the root after the block before it. */
  public Root appHash(long height) throws IOException {
    JsonNode header = call("header", Map.of("height", Long.toString(height))).path("header");
    try {
      return Root.parse(header.path("app_hash").asText());
    } catch (IllegalArgumentException e) {
      throw new IOException(url + " has no root in header " + height + ": " + e.getMessage(), e);
    }
  }

  /** Sends a transaction, and waits until it is refused or committed. */
  public Receipt commit(byte[] transaction) throws IOException {
    JsonNode result = call("broadcast_tx_commit", Map.of("tx", transaction));
    Outcome check = Outcome.of(result.path("check_tx"));
    return check.isOk()
        ? new Receipt(Outcome.of(result.path("tx_result")), result.path("height").asLong())
        : new Receipt(check, 0);
  }

  /** Asks the application, at a height or, for 0, at the latest. */
  public Answer query(String path, byte[] data, long height) throws IOException {
    Map<String, String> parameters =
        Map.of(
            "path", path, "data", HexFormat.of().formatHex(data), "height", Long.toString(height));
    JsonNode response = call("abci_query", parameters).path("response");
    byte[] value = response.path("value").binaryValue();
    return new Answer(
        Outcome.of(response),
        response.path("height").asLong(),
        value == null ? new byte[0] : value);
  }

  /**
   * Calls any method, and returns its result.
   *
   * @throws RpcError if the node answers with an error
   */
  public JsonNode call(String method, Map<String, ?> parameters) throws IOException {
    return resultOf(post(request(method, parameters)));
  }

  /** Calls a method once for each set of parameters, in order and in one request. */
  public List<JsonNode> callAll(String method, List<? extends Map<String, ?>> parameters)
      throws IOException {
    JsonNode answers = post(parameters.stream().map(each -> request(method, each)).toList());
    List<JsonNode> results = new ArrayList<>();
    for (JsonNode answer : answers.isArray() ? answers : List.of(answers)) {
      results.add(resultOf(answer));
    }
    return results;
  }

  private static Map<String, Object> request(String method, Map<String, ?> parameters) {
    return Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", parameters);
  }

  private JsonNode resultOf(JsonNode answer) throws IOException {
    if (answer.has("error")) {
      JsonNode error = answer.get("error");
      throw new RpcError(error.path("data").asText(error.path("message").asText(error.toString())));
    } else if (!answer.has("result")) {
      throw new IOException(url + " does not answer as CometBFT does");
    }
    return answer.get("result");
  }

  private JsonNode post(Object request) throws IOException {
    byte[] body = JSON.writeValueAsBytes(request);
    try {
      HttpURLConnection http = (HttpURLConnection) url.toURL().openConnection();
      http.setConnectTimeout(Math.toIntExact(timeout.toMillis()));
      http.setReadTimeout(Math.toIntExact(timeout.toMillis()));
      http.setInstanceFollowRedirects(false);
      http.setRequestProperty("Content-Type", "application/json");
      http.setDoOutput(true);
      // This also keeps the JDK from sending a transaction a second time.
      http.setFixedLengthStreamingMode(body.length);
      try (OutputStream out = http.getOutputStream()) {
        out.write(body);
      }
      boolean isError = http.getResponseCode() >= HttpURLConnection.HTTP_BAD_REQUEST;
      try (InputStream in = isError ? http.getErrorStream() : http.getInputStream()) {
        byte[] answer = in == null ? new byte[0] : in.readNBytes(MAX_ANSWER_BYTES + 1);
        if (answer.length > MAX_ANSWER_BYTES) {
          throw new IOException("the answer is over 64 MiB");
        }
        return JSON.readTree(answer);
      }
    } catch (JsonProcessingException e) {
      throw new IOException(url + " does not answer as CometBFT does", e);
    } catch (IOException e) {
      // In brackets, since a bare "Broken pipe" would be taken for that of standard output.
      throw new IOException("no answer from " + url + " (" + e + ")", e);
    }
  }
}
