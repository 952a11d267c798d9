package dev.nomt4j.abci.internal.wire;

import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import java.io.IOException;
import java.net.ProtocolException;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;

/** Calls a server as CometBFT does, on one connection and one thread at a time. */
public final class AbciClient implements AutoCloseable {
  private static final Request FLUSH =
      Request.newBuilder().setFlush(Empty.getDefaultInstance()).build();

  /** Few enough that their answers fit the socket's buffer while requests are still being sent. */
  private static final int PIPELINED = 256;

  private final MessageChannel channel;

  public AbciClient(String address) throws IOException {
    channel = new MessageChannel(SocketChannel.open(SocketAddresses.parse(address)));
  }

  /**
   * Returns the answer to a request.
   *
   * @throws ProtocolException if that is an exception, with its text
   */
  public Response call(Request.Builder request) throws IOException {
    return callAll(List.of(request.build())).get(0);
  }

  /** Returns the answers to short requests, which are sent without waiting for each. */
  public List<Response> callAll(List<Request> requests) throws IOException {
    List<Response> responses = new ArrayList<>(requests.size());
    for (int from = 0; from < requests.size(); from += PIPELINED) {
      int to = Math.min(requests.size(), from + PIPELINED);
      for (Request request : requests.subList(from, to)) {
        channel.write(request);
      }
      channel.write(FLUSH);
      channel.flush();
      while (responses.size() < to) {
        responses.add(read());
      }
      read();
    }
    return responses;
  }

  private Response read() throws IOException {
    Response response = Response.parseFrom(channel.read());
    if (response.hasException()) {
      throw new ProtocolException(response.getException().getMessage());
    }
    return response;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
