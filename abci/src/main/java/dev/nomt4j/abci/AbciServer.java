package dev.nomt4j.abci;

import dev.nomt4j.Nomt;
import dev.nomt4j.abci.internal.server.Dispatcher;
import dev.nomt4j.abci.internal.server.SocketServer;
import dev.nomt4j.abci.internal.wire.SocketAddresses;
import java.io.IOException;

/**
 * Serves an application to one CometBFT, of release 0.38 to 0.40, which may come and go.
 * Thread-safe.
 *
 * <p>The server must be the store's only writer, and others may read the store meanwhile. If the
 * store fails or the application throws, the server stops, CometBFT stops with it, and {@link
 * #await} throws the cause.
 */
public final class AbciServer implements AutoCloseable {
  private final SocketServer sockets;

  private AbciServer(SocketServer sockets) {
    this.sockets = sockets;
  }

  /** Starts with the {@linkplain ServerOptions#defaults default options}. */
  public static AbciServer start(Nomt store, Application<?> application) throws IOException {
    return start(store, application, ServerOptions.defaults());
  }

  /**
   * Starts to listen. The store is new, or has this chain's state.
   *
   * @throws IOException if the address cannot be bound
   */
  public static AbciServer start(Nomt store, Application<?> application, ServerOptions options)
      throws IOException {
    return new AbciServer(
        SocketServer.start(
            SocketAddresses.parse(options.address),
            onFailure ->
                new Dispatcher(
                    store,
                    application,
                    options.snapshotInterval,
                    options.retainBlocks,
                    onFailure)));
  }

  /** Returns the address, as CometBFT's {@code proxy_app} wants it. */
  public String address() {
    return SocketAddresses.format(sockets.address());
  }

  /**
   * Waits until the server has been closed, or has failed.
   *
   * @throws IllegalStateException if it failed, with what was thrown as the cause
   */
  public void await() throws InterruptedException {
    sockets.await();
  }

  /**
   * Stops, and waits for the calls that are under way. The store stays open. Closing twice does
   * nothing.
   */
  @Override
  public void close() {
    sockets.close();
  }
}
