package dev.nomt4j.bench.abci;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.abci.AbciServer;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.BlockContext;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.ServerOptions;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.CheckTxRequest;
import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.InitChainRequest;
import dev.nomt4j.abci.internal.wire.Abci.PrepareProposalRequest;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.AbciClient;
import dev.nomt4j.bench.harness.StoreDirectory;
import dev.nomt4j.examples.token.Payment;
import dev.nomt4j.examples.token.TokenChain;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The same blocks of payments, on a store alone or through the server. Every commit is synced. */
final class AdapterRun {
  private static final String CHAIN_ID = "bench";
  private static final String PROPOSER = "07".repeat(20);

  /** How the blocks reach the store. */
  enum Route {
    /** The token's three steps, on a session, with no savepoints, results or events. */
    BARE,
    /** ProcessProposal, FinalizeBlock and Commit, over TCP. */
    BLOCKS,
    /** The same, after CheckTx of each payment and PrepareProposal. */
    MEMPOOL_AND_BLOCKS
  }

  record Timing(double perSecond, Root root) {}

  private final String appState;
  private final List<List<ByteString>> blocks = new ArrayList<>();
  private final int count;

  AdapterRun(Payments payments, int blockCount, int blockSize) {
    appState = payments.appState();
    count = Math.multiplyExact(blockCount, blockSize);
    List<ByteString> all =
        payments.sign(CHAIN_ID, count).stream().map(ByteString::copyFrom).toList();
    for (int from = 0; from < count; from += blockSize) {
      blocks.add(all.subList(from, from + blockSize));
    }
  }

  /** Returns the token with every payment decoded beforehand, so that no signature is verified. */
  Application<Payment> withoutSignatures() throws Refusal {
    TokenChain token = new TokenChain();
    Map<ByteBuffer, Payment> decoded = new HashMap<>();
    for (List<ByteString> block : blocks) {
      for (ByteString payment : block) {
        decoded.put(ByteBuffer.wrap(payment.toByteArray()), token.decode(payment.toByteArray()));
      }
    }
    return new DecodedToken(token, decoded);
  }

  /** Times the blocks, after a first that holds only the genesis. */
  Timing time(Route route, Application<Payment> token, Path directory) throws IOException, Refusal {
    try (Nomt store = Nomt.open(directory)) {
      long nanos = route == Route.BARE ? bare(store, token) : served(store, token, route);
      return new Timing(count * 1e9 / nanos, store.head().root());
    } finally {
      StoreDirectory.delete(directory);
    }
  }

  private long bare(Nomt store, Application<Payment> token) throws Refusal {
    try (Session state = store.beginSession()) {
      token.genesis(new Genesis(CHAIN_ID, 1, Instant.EPOCH, List.of(), appState), state);
      state.commit();
    }
    long start = System.nanoTime();
    for (List<ByteString> payments : blocks) {
      try (Session state = store.beginSession()) {
        BlockContext block = new BareBlock(state, PROPOSER);
        for (ByteString bytes : payments) {
          Payment payment = token.decode(bytes.toByteArray());
          token.check(payment, state);
          token.execute(payment, block);
        }
        token.endBlock(block);
        state.commit();
      }
    }
    return System.nanoTime() - start;
  }

  private long served(Nomt store, Application<Payment> token, Route route) throws IOException {
    try (AbciServer server = AbciServer.start(store, token, ServerOptions.defaults().listen("0"));
        AbciClient consensus = new AbciClient(server.address());
        AbciClient mempool = new AbciClient(server.address())) {
      consensus.call(
          Request.newBuilder()
              .setInitChain(
                  InitChainRequest.newBuilder()
                      .setChainId(CHAIN_ID)
                      .setAppState(ByteString.copyFromUtf8(appState))));
      decide(consensus, 1, List.of());
      long start = System.nanoTime();
      long height = 2;
      for (List<ByteString> payments : blocks) {
        if (route == Route.MEMPOOL_AND_BLOCKS) {
          mempool.callAll(payments.stream().map(AdapterRun::checkTx).toList());
          consensus.call(
              Request.newBuilder()
                  .setPrepareProposal(
                      PrepareProposalRequest.newBuilder()
                          .setMaxTxBytes(Long.MAX_VALUE)
                          .addAllTxs(payments)));
        }
        decide(consensus, height++, payments);
      }
      return System.nanoTime() - start;
    }
  }

  private static Request checkTx(ByteString payment) {
    return Request.newBuilder().setCheckTx(CheckTxRequest.newBuilder().setTx(payment)).build();
  }

  private static void decide(AbciClient consensus, long height, List<ByteString> payments)
      throws IOException {
    BlockRequest block =
        BlockRequest.newBuilder()
            .setHeight(height)
            .setHash(ByteString.copyFromUtf8("block " + height))
            .setProposerAddress(ByteString.fromHex(PROPOSER))
            .addAllTxs(payments)
            .build();
    consensus.call(Request.newBuilder().setProcessProposal(block));
    consensus.call(Request.newBuilder().setFinalizeBlock(block));
    consensus.call(Request.newBuilder().setCommit(Empty.getDefaultInstance()));
  }
}
