package dev.nomt4j.abci.internal.server;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.nomt4j.abci.internal.wire.Abci.Echo;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.MessageChannel;
import dev.nomt4j.abci.internal.wire.SocketAddresses;
import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channel;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Listens, and serves each connection on a thread of its own.
 *
 * <p>A message that is malformed, too long or out of order ends its connection. Anything unchecked
 * ends the server: to answer after a failure could split the chain.
 */
public final class SocketServer implements AutoCloseable {
  private static final Logger LOG = System.getLogger("dev.nomt4j.abci");

  /** CometBFT needs four. */
  private static final int MAX_CONNECTIONS = 32;

  private static final int FILE_TYPE_MASK = 0xf000;
  private static final int SOCKET_FILE_TYPE = 0xc000;

  private final ServerSocketChannel listener;
  private final SocketAddress address;
  private final Map<SocketChannel, Thread> connections = new ConcurrentHashMap<>();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

  /** Completes once no thread of the server's uses the store. */
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();

  private SocketServer(ServerSocketChannel listener) throws IOException {
    this.listener = listener;
    this.address = listener.getLocalAddress();
  }

  /** Starts to serve a dispatcher, which is made from what it is to tell of its own failures. */
  public static SocketServer start(
      SocketAddress address, Function<Consumer<Throwable>, Dispatcher> dispatchers)
      throws IOException {
    SocketServer server = new SocketServer(bind(address));
    try {
      Dispatcher dispatcher = dispatchers.apply(server::fail);
      new Thread(() -> server.run(dispatcher), "nomt4j-abci").start();
      return server;
    } catch (RuntimeException | Error e) {
      closeQuietly(server.listener);
      throw e;
    }
  }

  private static ServerSocketChannel bind(SocketAddress address) throws IOException {
    ServerSocketChannel listener =
        address instanceof UnixDomainSocketAddress
            ? ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            : ServerSocketChannel.open();
    try {
      if (address instanceof UnixDomainSocketAddress unix) {
        deleteIfAbandoned(unix);
      }
      return listener.bind(address);
    } catch (IOException e) {
      closeQuietly(listener);
      throw new IOException(
          "cannot listen on " + SocketAddresses.format(address) + ": " + e.getMessage(), e);
    }
  }

  /** A server that was killed leaves its socket's file behind. Any other file is left alone. */
  private static void deleteIfAbandoned(UnixDomainSocketAddress address) throws IOException {
    Path file = address.getPath();
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)
        && file.getFileSystem().supportedFileAttributeViews().contains("unix")
        && ((int) Files.getAttribute(file, "unix:mode", LinkOption.NOFOLLOW_LINKS) & FILE_TYPE_MASK)
            == SOCKET_FILE_TYPE) {
      try {
        SocketChannel.open(address).close();
      } catch (ConnectException nobodyListens) {
        Files.delete(file);
      }
    }
  }

  public SocketAddress address() {
    return address;
  }

  private void run(Dispatcher dispatcher) {
    try (dispatcher) {
      acceptUntilStopped(dispatcher);
      connections.keySet().forEach(SocketServer::closeQuietly);
      for (Thread connection : connections.values()) {
        connection.join();
      }
      if (address instanceof UnixDomainSocketAddress unix) {
        deleteIfAbandoned(unix);
      }
    } catch (IOException | InterruptedException | RuntimeException | Error e) {
      fail(e);
    } finally {
      stopped.complete(null);
    }
  }

  private void acceptUntilStopped(Dispatcher dispatcher) {
    try {
      while (listener.isOpen()) {
        SocketChannel socket = listener.accept();
        if (connections.size() >= MAX_CONNECTIONS) {
          closeQuietly(socket);
          continue;
        }
        Thread thread = new Thread(() -> serve(socket, dispatcher), "nomt4j-abci-connection");
        connections.put(socket, thread);
        thread.start();
      }
    } catch (IOException | RuntimeException | Error e) {
      if (listener.isOpen()) {
        fail(e);
      }
    }
  }

  private void serve(SocketChannel socket, Dispatcher dispatcher) {
    try (socket) {
      converse(new MessageChannel(socket), dispatcher);
    } catch (IOException gone) {
      LOG.log(Level.DEBUG, "a connection has ended", gone);
    } finally {
      connections.remove(socket);
    }
  }

  private void converse(MessageChannel channel, Dispatcher dispatcher) throws IOException {
    boolean isMempool = false;
    try {
      while (true) {
        Request request = Request.parseFrom(channel.read());
        if (failure.get() != null) {
          return;
        }
        isMempool |= request.hasCheckTx();
        channel.write(dispatcher.answer(request));
        if (request.hasFlush()) {
          channel.flush();
        }
      }
    } catch (ProtocolException | InvalidProtocolBufferException e) {
      LOG.log(Level.WARNING, "a message is refused: " + e.getMessage());
      sayWhy(channel, String.valueOf(e.getMessage()));
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
      try {
        sayWhy(channel, "the application has stopped: " + e);
      } finally {
        fail(e);
      }
    } finally {
      if (isMempool) {
        dispatcher.mempoolLost();
      }
    }
  }

  private static void sayWhy(MessageChannel channel, String reason) throws IOException {
    channel.write(Response.newBuilder().setException(Echo.newBuilder().setMessage(reason)).build());
    channel.flush();
  }

  private void fail(Throwable cause) {
    failure.compareAndSet(null, cause);
    closeQuietly(listener);
    LOG.log(Level.ERROR, "the server stops", cause);
  }

  public void await() throws InterruptedException {
    try {
      stopped.get();
    } catch (ExecutionException e) {
      throw new AssertionError("it only completes normally", e);
    }
    Throwable cause = failure.get();
    if (cause != null) {
      throw new IllegalStateException("the node has stopped: " + cause, cause);
    }
  }

  @Override
  public void close() {
    closeQuietly(listener);
    // The application may close the server from within a call, which cannot wait for itself.
    if (!connections.containsValue(Thread.currentThread())) {
      stopped.join();
    }
  }

  private static void closeQuietly(Channel channel) {
    try {
      channel.close();
    } catch (IOException e) {
      LOG.log(Level.DEBUG, "a socket could not be closed", e);
    }
  }
}
