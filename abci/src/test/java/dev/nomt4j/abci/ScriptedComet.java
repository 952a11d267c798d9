package dev.nomt4j.abci;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkResponse;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.CheckTxRequest;
import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.InfoResponse;
import dev.nomt4j.abci.internal.wire.Abci.InitChainRequest;
import dev.nomt4j.abci.internal.wire.Abci.LoadChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotRequest;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotResponse;
import dev.nomt4j.abci.internal.wire.Abci.QueryRequest;
import dev.nomt4j.abci.internal.wire.Abci.QueryResponse;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.Abci.SnapshotOffer;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import dev.nomt4j.abci.internal.wire.Abci.Verdict;
import dev.nomt4j.abci.internal.wire.AbciClient;
import dev.nomt4j.abci.internal.wire.Digests;
import dev.nomt4j.trie.Root;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

/** A server on a store, and a client that calls it as CometBFT would. */
public final class ScriptedComet implements AutoCloseable {
  public final Nomt store;
  public final AbciServer server;
  private AbciClient client;

  public ScriptedComet(Nomt store, Application<?> application, ServerOptions options)
      throws IOException {
    this.store = store;
    server = AbciServer.start(store, application, options.listen("0"));
    client = new AbciClient(server.address());
  }

  public static Nomt inMemory() {
    return Nomt.inMemory(Options.defaults());
  }

  public static Root root(ByteString hash) {
    return Root.of(hash.toByteArray());
  }

  private static ByteString bytes(Object textOrBytes) {
    return textOrBytes instanceof byte[] bytes
        ? ByteString.copyFrom(bytes)
        : ByteString.copyFromUtf8((String) textOrBytes);
  }

  /** Returns a block whose hash follows from its content. */
  public static BlockRequest.Builder block(long height, Object... txs) {
    BlockRequest.Builder block = BlockRequest.newBuilder().setHeight(height);
    Stream.of(txs).map(ScriptedComet::bytes).forEach(block::addTxs);
    return block.setHash(bytes(Digests.sha256(block.build().toByteArray())));
  }

  /** Acts as a CometBFT that has been restarted. */
  public void reconnect() throws IOException {
    client.close();
    client = new AbciClient(server.address());
  }

  public Response call(Request.Builder request) throws IOException {
    return client.call(request);
  }

  public InfoResponse info() throws IOException {
    return call(Request.newBuilder().setInfo(Empty.getDefaultInstance())).getInfo();
  }

  public Root init(String appState, long initialHeight) throws IOException {
    InitChainRequest.Builder genesis =
        InitChainRequest.newBuilder()
            .setChainId("test")
            .setAppState(bytes(appState))
            .setInitialHeight(initialHeight);
    return root(call(Request.newBuilder().setInitChain(genesis)).getInitChain().getAppHash());
  }

  public TxResponse check(Object tx) throws IOException {
    return call(Request.newBuilder().setCheckTx(CheckTxRequest.newBuilder().setTx(bytes(tx))))
        .getCheckTx();
  }

  public Verdict.Status propose(BlockRequest.Builder block) throws IOException {
    return call(Request.newBuilder().setProcessProposal(block)).getProcessProposal().getStatus();
  }

  public FinalizeBlockResponse decide(BlockRequest.Builder block) throws IOException {
    return call(Request.newBuilder().setFinalizeBlock(block)).getFinalizeBlock();
  }

  /** Returns the height to retain. */
  public long commit() throws IOException {
    return call(Request.newBuilder().setCommit(Empty.getDefaultInstance()))
        .getCommit()
        .getRetainHeight();
  }

  /** Decides and commits the next block. */
  public FinalizeBlockResponse next(Object... txs) throws IOException {
    FinalizeBlockResponse results = decide(block(store.head().height() + 1, txs));
    commit();
    return results;
  }

  public QueryResponse query(String path, Object data, long height) throws IOException {
    QueryRequest.Builder query =
        QueryRequest.newBuilder()
            .setPath(bytes(path))
            .setData(bytes(data))
            .setHeight(height)
            .setProve(true);
    return call(Request.newBuilder().setQuery(query)).getQuery();
  }

  /** Waits until the newest snapshot on offer is of a height, and returns all that are. */
  public List<SnapshotOffer> offers(long height) throws IOException, InterruptedException {
    while (true) {
      List<SnapshotOffer> offers =
          call(Request.newBuilder().setListSnapshots(Empty.getDefaultInstance()))
              .getListSnapshots()
              .getSnapshotsList();
      if (!offers.isEmpty() && offers.get(0).getHeight() == height) {
        return offers;
      }
      Thread.sleep(2);
    }
  }

  public ByteString chunk(SnapshotOffer offer, int index) throws IOException {
    LoadChunkRequest.Builder load =
        LoadChunkRequest.newBuilder()
            .setHeight(offer.getHeight())
            .setFormat(offer.getFormat())
            .setChunk(index);
    return call(Request.newBuilder().setLoadSnapshotChunk(load)).getLoadSnapshotChunk().getChunk();
  }

  public OfferSnapshotResponse.Result offer(SnapshotOffer offer, Root appHash) throws IOException {
    OfferSnapshotRequest.Builder request =
        OfferSnapshotRequest.newBuilder().setSnapshot(offer).setAppHash(bytes(appHash.toBytes()));
    return call(Request.newBuilder().setOfferSnapshot(request)).getOfferSnapshot().getResult();
  }

  public ApplyChunkResponse apply(int index, ByteString chunk, String sender) throws IOException {
    ApplyChunkRequest.Builder request =
        ApplyChunkRequest.newBuilder().setIndex(index).setChunk(chunk).setSender(sender);
    return call(Request.newBuilder().setApplySnapshotChunk(request)).getApplySnapshotChunk();
  }

  /** Joins by state sync, at a height that an honest peer offers. */
  public void restoreFrom(ScriptedComet peer, long height) throws Exception {
    SnapshotOffer offer = peer.offers(height).get(0);
    assertThat(offer(offer, peer.store.headAt(height).root()))
        .isEqualTo(OfferSnapshotResponse.Result.ACCEPT);
    for (int index = 0; index < offer.getChunks(); index++) {
      assertThat(apply(index, peer.chunk(offer, index), "honest").getResult())
          .isEqualTo(ApplyChunkResponse.Result.ACCEPT);
    }
  }

  @Override
  public void close() throws IOException {
    client.close();
    server.close();
    assertThat(store.stats().openHandles()).as("handles left open").isZero();
    store.close();
  }
}
