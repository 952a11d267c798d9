package dev.nomt4j.abci.internal.server;

import com.google.protobuf.ByteString;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.internal.snapshot.SnapshotRestore;
import dev.nomt4j.abci.internal.snapshot.SnapshotShelf;
import dev.nomt4j.abci.internal.state.ChainStore;
import dev.nomt4j.abci.internal.state.Consensus;
import dev.nomt4j.abci.internal.state.Mempool;
import dev.nomt4j.abci.internal.state.Queries;
import dev.nomt4j.abci.internal.state.TransactionDecoder;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkRequest;
import dev.nomt4j.abci.internal.wire.Abci.ApplyChunkResponse;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.Empty;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.InfoResponse;
import dev.nomt4j.abci.internal.wire.Abci.InitChainRequest;
import dev.nomt4j.abci.internal.wire.Abci.InitChainResponse;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotRequest;
import dev.nomt4j.abci.internal.wire.Abci.OfferSnapshotResponse;
import dev.nomt4j.abci.internal.wire.Abci.Request;
import dev.nomt4j.abci.internal.wire.Abci.Response;
import dev.nomt4j.abci.internal.wire.Abci.Verdict;
import java.net.ProtocolException;
import java.util.function.Consumer;

/**
 * Answers calls. Those that may write the store take turns, and the mempool, queries and the
 * serving of snapshots wait for none of them. Thread-safe.
 */
public final class Dispatcher implements AutoCloseable {
  private static final Empty EMPTY = Empty.getDefaultInstance();

  private final ChainStore chain;
  private final Consensus<?> consensus;
  private final Mempool<?> mempool;
  private final Queries queries;
  private final SnapshotShelf shelf;
  private final SnapshotRestore restore;
  private final long retainBlocks;

  /** Info waits for this: a CometBFT that was killed may be back before its last Commit is done. */
  private final Object committing = new Object();

  public <T> Dispatcher(
      Nomt store,
      Application<T> application,
      long snapshotInterval,
      long retainBlocks,
      Consumer<Throwable> onFailure) {
    TransactionDecoder<T> decoder = new TransactionDecoder<>(application);
    this.retainBlocks = retainBlocks;
    chain = new ChainStore(store);
    consensus = new Consensus<>(store, chain, application, decoder);
    mempool = new Mempool<>(chain, application, decoder);
    queries = new Queries(store, chain, application);
    restore = new SnapshotRestore(store, application::restored);
    shelf = new SnapshotShelf(store, snapshotInterval, onFailure);
    shelf.recover(chain.oldestHeight(), store.head().height());
  }

  /**
   * Returns the answer to a call.
   *
   * @throws ProtocolException if the call is unknown, malformed or out of order
   */
  Response answer(Request request) throws ProtocolException {
    Response.Builder response = Response.newBuilder();
    switch (request.getCallCase()) {
      case ECHO -> response.setEcho(request.getEcho());
      case FLUSH -> response.setFlush(EMPTY);
      case INFO -> response.setInfo(info());
      case QUERY -> response.setQuery(queries.answer(request.getQuery()));
      case CHECK_TX -> response.setCheckTx(mempool.check(request.getCheckTx().getTx()));

      case INIT_CHAIN -> response.setInitChain(initChain(request.getInitChain()));
      case PREPARE_PROPOSAL ->
          response.setPrepareProposal(Consensus.prepare(request.getPrepareProposal()));
      case PROCESS_PROPOSAL ->
          response.setProcessProposal(verdict(process(request.getProcessProposal())));
      case EXTEND_VOTE -> response.setExtendVote(EMPTY);
      case VERIFY_VOTE_EXTENSION ->
          response.setVerifyVoteExtension(
              verdict(request.getVerifyVoteExtension().getVoteExtension().isEmpty()));
      case FINALIZE_BLOCK -> response.setFinalizeBlock(decide(request.getFinalizeBlock()));
      case COMMIT -> response.getCommitBuilder().setRetainHeight(commit());

      case LIST_SNAPSHOTS -> response.getListSnapshotsBuilder().addAllSnapshots(shelf.offers());
      case LOAD_SNAPSHOT_CHUNK ->
          response
              .getLoadSnapshotChunkBuilder()
              .setChunk(shelf.chunk(request.getLoadSnapshotChunk()));
      case OFFER_SNAPSHOT ->
          response.getOfferSnapshotBuilder().setResult(offer(request.getOfferSnapshot()));
      case APPLY_SNAPSHOT_CHUNK ->
          response.setApplySnapshotChunk(apply(request.getApplySnapshotChunk()));

      case CALL_NOT_SET ->
          throw new ProtocolException(
              "the call is unknown: this server is for CometBFT 0.38 to 0.40, and any mempool but"
                  + " 'app'");
    }
    return response.build();
  }

  private InfoResponse info() {
    InfoResponse.Builder info = InfoResponse.newBuilder().setData("nomt4j");
    Head last;
    synchronized (committing) {
      last = chain.lastBlock();
    }
    if (last != null) {
      info.setLastBlockHeight(last.height())
          .setLastBlockAppHash(ByteString.copyFrom(last.root().toBytes()));
    }
    return info.build();
  }

  private static Verdict verdict(boolean accept) {
    return Verdict.newBuilder()
        .setStatus(accept ? Verdict.Status.ACCEPT : Verdict.Status.REJECT)
        .build();
  }

  private synchronized InitChainResponse initChain(InitChainRequest request)
      throws ProtocolException {
    restore.cancel();
    InitChainResponse response = consensus.initChain(request);
    mempool.reset();
    return response;
  }

  private synchronized boolean process(BlockRequest block) throws ProtocolException {
    restore.cancel();
    return consensus.process(block);
  }

  private synchronized FinalizeBlockResponse decide(BlockRequest block) throws ProtocolException {
    restore.cancel();
    return consensus.decide(block);
  }

  /** Returns the lowest height whose block CometBFT must keep, or 0 for all. */
  private synchronized long commit() throws ProtocolException {
    long height;
    synchronized (committing) {
      height = consensus.commit().height();
    }
    mempool.reset();
    shelf.committed(height);
    return retainBlocks == 0
        ? 0
        : Math.max(0, Math.min(height - retainBlocks + 1, shelf.oldestNeeded(height)));
  }

  private synchronized OfferSnapshotResponse.Result offer(OfferSnapshotRequest request) {
    OfferSnapshotResponse.Result result = restore.offer(request);
    if (result == OfferSnapshotResponse.Result.ACCEPT) {
      consensus.reset();
    }
    return result;
  }

  private synchronized ApplyChunkResponse apply(ApplyChunkRequest request) {
    ApplyChunkResponse response = restore.apply(request);
    mempool.reset();
    return response;
  }

  /** Hears that CometBFT has gone. Its mempool went with it, so those nonces are free again. */
  void mempoolLost() {
    mempool.reset();
  }

  /** Lets go of the store. No call may be under way. */
  @Override
  public synchronized void close() {
    shelf.close();
    restore.cancel();
    mempool.reset();
    consensus.reset();
  }
}
