package dev.nomt4j.examples.token;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.AbciServer;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.ServerOptions;
import dev.nomt4j.abci.SigningKey;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.InitChainRequest;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import dev.nomt4j.abci.internal.wire.AbciClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TokenChainTest {
  private static final SigningKey ALICE = SigningKey.fromSeed(new byte[32]);
  private static final String BOB = "b0".repeat(20);
  private static final String PROPOSER = "07".repeat(20);

  final Nomt store = Nomt.inMemory(Options.defaults());

  @AfterEach
  void close() {
    store.close();
  }

  /** Commits one block through a server, and returns its transactions' codes. */
  List<Integer> firstBlock(Application<?> application, String appState, byte[]... transactions)
      throws IOException {
    BlockRequest.Builder block =
        BlockRequest.newBuilder()
            .setHeight(1)
            .setHash(ByteString.fromHex("01"))
            .setProposerAddress(ByteString.fromHex(PROPOSER));
    Stream.of(transactions).map(ByteString::copyFrom).forEach(block::addTxs);
    InitChainRequest.Builder genesis =
        InitChainRequest.newBuilder()
            .setChainId("coins")
            .setAppState(ByteString.copyFromUtf8(appState));
    try (AbciServer server =
            AbciServer.start(store, application, ServerOptions.defaults().listen("0"));
        AbciClient comet = new AbciClient(server.address())) {
      comet.call(Request.newBuilder().setInitChain(genesis));
      Response results = comet.call(Request.newBuilder().setFinalizeBlock(block));
      comet.call(Request.newBuilder().setCommit(Empty.getDefaultInstance()));
      return results.getFinalizeBlock().getTxResultsList().stream()
          .map(TxResponse::getCode)
          .toList();
    }
  }

  byte[] get(byte[] key) {
    try (Snapshot state = store.snapshot()) {
      return state.get(key);
    }
  }

  @Test
  void paymentsMoveTokensAndFeesGoToTheProposer() throws IOException {
    String alice = Payment.addressOf(ALICE);
    byte[] first = Payment.sign(ALICE, BOB, 30, 2, 0, "coins");
    byte[] forged = Payment.sign(ALICE, BOB, 1, 1, 1, "coins");
    forged[40]++;
    List<Integer> codes =
        firstBlock(
            new TokenChain(),
            "{\"balances\": {\"" + alice + "\": 100}}",
            first,
            first,
            forged,
            new byte[3],
            Payment.sign(ALICE, BOB, -5, 1, 1, "coins"),
            Payment.sign(ALICE, BOB, 1, 1, 1, "other"),
            Payment.sign(ALICE, BOB, 1, 0, 1, "coins"),
            Payment.sign(ALICE, BOB, 1, 69, 1, "coins"),
            Payment.sign(ALICE, BOB, 66, 3, 1, "coins"),
            Payment.sign(ALICE, alice, 60, 1, 2, "coins"));

    assertThat(codes).containsExactly(0, 3, 1, 1, 1, 2, 4, 4, 5, 0);
    assertThat(Stream.of(alice, BOB, PROPOSER).map(address -> Wallet.of(get(Wallet.key(address)))))
        .containsExactly(new Wallet(64, 3), new Wallet(30, 0), new Wallet(6, 0));
  }

  @Test
  void aSupplyThatCouldOverflowIsRefused() {
    String genesis =
        "{\"balances\": {\"%s\": %d, \"%s\": 1}}".formatted(BOB, Long.MAX_VALUE, PROPOSER);
    assertThatThrownBy(() -> firstBlock(new TokenChain(), genesis)).hasMessageContaining("2^63");
  }

  @Test
  void theNotaryTakesADocumentOnce() throws IOException {
    assertThat(firstBlock(new Notary(), "", new byte[32], new byte[32], new byte[1]))
        .containsExactly(0, 1, 1);
    assertThat(get(new byte[32])).asString(UTF_8).isEqualTo("1970-01-01T00:00:00Z");
  }

  @Test
  void theManualShowsTheNotaryAsItIs() throws IOException {
    String source =
        Files.readString(Path.of("src/main/java/dev/nomt4j/examples/token/Notary.java"));
    assertThat(Files.readString(Path.of("../docs/chain.md")))
        .contains(source.substring(source.indexOf("/**")));
  }
}
