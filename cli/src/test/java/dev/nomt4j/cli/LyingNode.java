package dev.nomt4j.cli;

import com.google.protobuf.ByteString;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.AbciClient;
import dev.nomt4j.abci.internal.wire.MessageChannel;
import dev.nomt4j.abci.internal.wire.SocketAddresses;
import java.io.IOException;
import java.net.SocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.Arrays;

/** A node behind a proxy that damages every snapshot chunk that it serves. */
final class LyingNode {
  private LyingNode() {}

  /** Takes the proxy's address, the node's, and then the node's command line. */
  public static void main(String[] args) throws Exception {
    new Thread(() -> Main.main(Arrays.copyOfRange(args, 2, args.length))).start();
    SocketAddress node = SocketAddresses.parse(args[1]);
    while (!listens(node)) {
      Thread.sleep(50);
    }
    try (ServerSocketChannel proxy = ServerSocketChannel.open()) {
      proxy.bind(SocketAddresses.parse(args[0]));
      while (true) {
        SocketChannel comet = proxy.accept();
        new Thread(() -> relay(comet, node)).start();
      }
    }
  }

  private static boolean listens(SocketAddress address) {
    try (SocketChannel probe = SocketChannel.open(address)) {
      return probe.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  private static void relay(SocketChannel socket, SocketAddress node) {
    try (MessageChannel comet = new MessageChannel(socket);
        AbciClient honest = new AbciClient(SocketAddresses.format(node))) {
      while (true) {
        Response.Builder answer =
            honest.call(Request.parseFrom(comet.read()).toBuilder()).toBuilder();
        if (answer.hasLoadSnapshotChunk()) {
          ByteString chunk = answer.getLoadSnapshotChunk().getChunk();
          answer.getLoadSnapshotChunkBuilder().setChunk(chunk.concat(ByteString.fromHex("00")));
        }
        comet.write(answer.build());
        comet.flush();
      }
    } catch (IOException ended) {
      System.err.println("the proxy's connection has ended: " + ended);
    }
  }
}
