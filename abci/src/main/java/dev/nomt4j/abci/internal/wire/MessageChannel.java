package dev.nomt4j.abci.internal.wire;

import com.google.protobuf.MessageLite;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.StandardSocketOptions;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;

/** A socket that carries messages, each after its length as a varint. For one thread at a time. */
public final class MessageChannel implements AutoCloseable {
  /** Holds CometBFT's largest block, of 100 MiB, if the heap can. */
  public static final int MAX_MESSAGE_BYTES =
      (int) Math.min(128 << 20, Runtime.getRuntime().maxMemory() / 4);

  private static final int BUFFER_BYTES = 64 << 10;
  private static final int MAX_LENGTH_BYTES = 5;

  private final SocketChannel socket;
  private final InputStream in;
  private final OutputStream out;

  public MessageChannel(SocketChannel socket) throws IOException {
    if (socket.supportedOptions().contains(StandardSocketOptions.TCP_NODELAY)) {
      socket.setOption(StandardSocketOptions.TCP_NODELAY, true);
    }
    this.socket = socket;
    in = new BufferedInputStream(Channels.newInputStream(socket), BUFFER_BYTES);
    out = new BufferedOutputStream(Channels.newOutputStream(socket), BUFFER_BYTES);
  }

  /**
   * Returns the next message's bytes. Memory is taken as they come, and not as they are promised.
   *
   * @throws EOFException if the other side has gone
   * @throws ProtocolException if the message is too long
   */
  public byte[] read() throws IOException {
    int length = readLength();
    byte[] message = in.readNBytes(length);
    if (message.length < length) {
      throw new EOFException("the connection ended within a message");
    }
    return message;
  }

  private int readLength() throws IOException {
    long length = 0;
    for (int i = 0; i < MAX_LENGTH_BYTES && length <= MAX_MESSAGE_BYTES; i++) {
      int next = in.read();
      if (next < 0) {
        throw new EOFException("the connection has ended");
      }
      length |= (next & 0x7fL) << (7 * i);
      if (next < 0x80 && length <= MAX_MESSAGE_BYTES) {
        return (int) length;
      }
    }
    throw new ProtocolException(
        "a message has at most %d bytes: 128 MiB, or a quarter of a small heap"
            .formatted(MAX_MESSAGE_BYTES));
  }

  /** Writes a message, which may wait for the next {@link #flush}. */
  public void write(MessageLite message) throws IOException {
    message.writeDelimitedTo(out);
  }

  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
