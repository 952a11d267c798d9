package dev.nomt4j.abci;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.Nomt;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.Echo;
import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.LoadChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotRequest;
import dev.nomt4j.abci.internal.wire.Abci.QueryRequest;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.abci.internal.wire.AbciClient;
import dev.nomt4j.abci.internal.wire.MessageChannel;
import dev.nomt4j.abci.internal.wire.SocketAddresses;
import dev.nomt4j.allocator.StoreException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class AbciServerTest {
  private static final Request.Builder ECHO =
      Request.newBuilder().setEcho(Echo.newBuilder().setMessage("hi"));

  @TempDir Path temp;

  static ScriptedComet begun(Nomt store, WordChain application) throws IOException {
    ScriptedComet node = new ScriptedComet(store, application, ServerOptions.defaults());
    node.init("hello", 1);
    node.next("a=1");
    return node;
  }

  @ParameterizedTest
  @ValueSource(strings = {"bug-in-check", "bug-in-execute", "/bug"})
  void aBugStopsTheServerAndIsNoResult(String bug) throws IOException {
    try (ScriptedComet node = begun(ScriptedComet.inMemory(), new WordChain())) {
      assertThatThrownBy(
              () -> {
                switch (bug) {
                  case "bug-in-check" -> node.check(bug);
                  case "/bug" -> node.query(bug, "", 0);
                  default -> node.next("b=2", bug);
                }
              })
          .hasMessageContaining("has stopped")
          .hasMessageContaining("a bug");
      assertThatThrownBy(node.server::await).hasCauseInstanceOf(ArithmeticException.class);
      assertThatThrownBy(node::reconnect).isInstanceOf(ConnectException.class);
      assertThat(node.store.head().height()).isEqualTo(1);
    }
  }

  @Test
  void aStoreThatCannotCommitStopsTheServer() throws IOException {
    Nomt store = Nomt.open(temp.resolve("db"));
    ScriptedComet node = begun(store, new WordChain());
    Files.move(temp.resolve("db"), temp.resolve("moved"));
    assertThatThrownBy(() -> node.next("a=2")).hasMessageContaining("has stopped");
    assertThatThrownBy(node.server::await).hasCauseInstanceOf(StoreException.class);
    node.close();
  }

  @Test
  void checksAndQueriesGoOnWhileABlockRuns() throws Exception {
    CompletableFuture<Void> running = new CompletableFuture<>();
    CompletableFuture<Void> released = new CompletableFuture<>();
    WordChain slow =
        new WordChain() {
          @Override
          public void beginBlock(BlockContext block) {
            if (block.height() == 2) {
              running.complete(null);
              released.join();
            }
          }
        };
    try (ScriptedComet node = begun(ScriptedComet.inMemory(), slow);
        MessageChannel consensus = new MessageChannel(connect(node.server))) {
      consensus.write(Request.newBuilder().setFinalizeBlock(ScriptedComet.block(2)).build());
      consensus.flush();
      running.get();
      try {
        assertThat(node.check("b=1").getCode()).isZero();
        assertThat(node.query("/word", "a", 0).getValue().toStringUtf8()).isEqualTo("1");
        assertThat(node.info().getLastBlockHeight()).isEqualTo(1);
      } finally {
        released.complete(null);
      }
    }
  }

  @Test
  void infoWaitsForACommitThatIsUnderWay() throws Exception {
    try (ScriptedComet node = begun(ScriptedComet.inMemory(), new WordChain());
        AbciClient restarted = new AbciClient(node.server.address())) {
      FutureTask<Response> info =
          new FutureTask<>(
              () -> restarted.call(Request.newBuilder().setInfo(Empty.getDefaultInstance())));
      AtomicBoolean waited = new AtomicBoolean();
      node.store.addListener(
          head -> {
            new Thread(info).start();
            while (!info.isDone() && !waited.get()) {
              waited.set(aConnectionIsBlocked());
            }
          });
      node.next();
      assertThat(info.get().getInfo().getLastBlockHeight()).isEqualTo(2);
      assertThat(waited).isTrue();
    }
  }

  private static boolean aConnectionIsBlocked() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().equals("nomt4j-abci-connection"))
        .anyMatch(thread -> thread.getState() == Thread.State.BLOCKED);
  }

  @ParameterizedTest
  @CsvSource({
    "ffffffff07, a message has at most",
    "8080808080808080, a message has at most",
    "03ffffff, ''",
    "00, the call is unknown",
    "03aa0100, the call is unknown"
  })
  void aBadMessageEndsOnlyItsConnection(String hex, String reason) throws IOException {
    try (ScriptedComet node = begun(ScriptedComet.inMemory(), new WordChain());
        SocketChannel socket = connect(node.server)) {
      socket.write(ByteBuffer.wrap(HexFormat.of().parseHex(hex)));
      MessageChannel channel = new MessageChannel(socket);
      assertThat(Response.parseFrom(channel.read()).getException().getMessage())
          .isNotEmpty()
          .contains(reason);
      assertThatThrownBy(channel::read).isInstanceOf(IOException.class);
      assertThat(node.next("a=2").getTxResults(0).getCode()).isZero();
    }
  }

  @Test
  void damagedMessagesNeverStopTheServer() throws IOException {
    List<Request.Builder> calls =
        List.of(
            Request.newBuilder().setProcessProposal(ScriptedComet.block(2, "a=2", "b=3")),
            Request.newBuilder().setQuery(QueryRequest.newBuilder().setHeight(1).setProve(true)),
            Request.newBuilder().setLoadSnapshotChunk(LoadChunkRequest.newBuilder().setChunk(1)),
            Request.newBuilder().setApplySnapshotChunk(ApplyChunkRequest.newBuilder().setIndex(1)),
            Request.newBuilder()
                .setOfferSnapshot(
                    OfferSnapshotRequest.newBuilder()
                        .setSnapshot(SnapshotOffer.newBuilder().setFormat(1).setChunks(1))));
    Random random = new Random(1);
    try (ScriptedComet node = begun(ScriptedComet.inMemory(), new WordChain())) {
      for (int i = 0; i < 100; i++) {
        ByteArrayOutputStream framed = new ByteArrayOutputStream();
        calls.get(i % calls.size()).build().writeDelimitedTo(framed);
        byte[] bytes = framed.toByteArray();
        bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
        try (SocketChannel socket = connect(node.server)) {
          socket.write(ByteBuffer.wrap(bytes));
          Channels.newInputStream(socket.shutdownOutput()).readAllBytes();
        }
      }
      assertThat(node.next("a=2").getTxResults(0).getCode()).isZero();
    }
  }

  @Test
  void aUnixSocketReplacesOnlyAFileThatADeadServerLeft() throws Exception {
    Path file = temp.resolve("s");
    ServerOptions options = ServerOptions.defaults().listen("unix://" + file);
    try (Nomt store = ScriptedComet.inMemory()) {
      Files.writeString(file, "mine");
      assertThatThrownBy(() -> AbciServer.start(store, new WordChain(), options))
          .hasMessageContaining("cannot listen on unix://" + file);
      assertThat(file).hasContent("mine");
      Files.delete(file);

      ServerSocketChannel.open(StandardProtocolFamily.UNIX)
          .bind(UnixDomainSocketAddress.of(file))
          .close();
      AbciServer server = AbciServer.start(store, new WordChain(), options);
      assertThatThrownBy(() -> AbciServer.start(store, new WordChain(), options))
          .hasMessageContaining("cannot listen");
      try (AbciClient client = new AbciClient(server.address())) {
        assertThat(client.call(ECHO).getEcho().getMessage()).isEqualTo("hi");
        server.close();
        server.await();
        assertThatThrownBy(() -> client.call(ECHO)).isInstanceOf(IOException.class);
      }
      assertThat(file).doesNotExist();
    }
  }

  @Test
  void anAddressWithoutAHostIsOnLoopback() {
    for (String address : List.of("80", ":80", "tcp://:80", "127.0.0.1:80", "tcp://127.0.0.1:80")) {
      assertThat(SocketAddresses.format(SocketAddresses.parse(address)))
          .isEqualTo("tcp://127.0.0.1:80");
    }
    for (String address : List.of("", "unix://", "tcp://x", "65536", "http://127.0.0.1:80")) {
      assertThatThrownBy(() -> ServerOptions.defaults().listen(address))
          .hasMessageContaining("tcp://HOST:PORT");
    }
  }

  @Test
  void signaturesAreThoseOfRfc8032() {
    HexFormat hex = HexFormat.of();
    SigningKey key =
        SigningKey.fromSeed(
            hex.parseHex("4ccd089b28ff96da9db6c346ec114e0f5b8a319f35aba624da8cf6ed4fb8a6fb"));
    byte[] signed = key.sign(new byte[] {0x72});
    assertThat(hex.formatHex(signed)).startsWith("7292a009a9f0d4cab8720e820b5f642540");
    assertThat(SigningKey.verify(key.publicKey(), signed)).isTrue();
    assertThat(SigningKey.verify(key.publicKey(), Arrays.copyOf(signed, 63))).isFalse();
    assertThat(SigningKey.verify(new byte[32], signed)).isFalse();
  }

  private static SocketChannel connect(AbciServer server) throws IOException {
    return SocketChannel.open(SocketAddresses.parse(server.address()));
  }
}
