package dev.nomt4j.abci.internal.state;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.Genesis;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.Validator;
import dev.nomt4j.abci.internal.wire.Abci.BlockRequest;
import dev.nomt4j.abci.internal.wire.Abci.FinalizeBlockResponse;
import dev.nomt4j.abci.internal.wire.Abci.InitChainRequest;
import dev.nomt4j.abci.internal.wire.Abci.InitChainResponse;
import dev.nomt4j.abci.internal.wire.Abci.PrepareProposalRequest;
import dev.nomt4j.abci.internal.wire.Abci.PrepareProposalResponse;
import dev.nomt4j.abci.internal.wire.Abci.Timestamp;
import dev.nomt4j.abci.internal.wire.Abci.ValidatorUpdate;
import java.net.ProtocolException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The calls of the consensus connection, for one thread at a time. */
public final class Consensus<T> {
  /** A height has a proposal for each round, and any number of rounds. */
  private static final int MAX_PROPOSALS = 4;

  /** A result takes more memory than a short transaction, so a block's bytes are no bound. */
  private static final int MAX_TRANSACTIONS = 100_000;

  /** A block that has been run. */
  private record Candidate(Overlay overlay, FinalizeBlockResponse results, List<ByteString> txs) {}

  private final Nomt store;
  private final ChainStore chain;
  private final Application<T> application;
  private final TransactionDecoder<T> decoder;

  /** By the block's hash, the least recently used first. */
  private final Map<ByteString, Candidate> proposals = new LinkedHashMap<>(16, 0.75f, true);

  private @Nullable Candidate decided;

  public Consensus(
      Nomt store, ChainStore chain, Application<T> application, TransactionDecoder<T> decoder) {
    this.store = store;
    this.chain = chain;
    this.application = application;
    this.decoder = decoder;
  }

  /** Runs the genesis, which may come again until the first block is committed. */
  public InitChainResponse initChain(InitChainRequest request) throws ProtocolException {
    Head last = chain.lastBlock();
    if (last != null) {
      throw new ProtocolException("InitChain came for a store at height " + last.height());
    }
    Genesis genesis = genesisOf(request);
    reset();
    try (Session state = store.beginSession()) {
      application.genesis(genesis, state);
      Overlay overlay = state.freeze();
      ByteString root = ByteString.copyFrom(overlay.root().toBytes());
      chain.begin(overlay, genesis.initialHeight());
      return InitChainResponse.newBuilder().setAppHash(root).build();
    } catch (Refusal refusal) {
      throw new ProtocolException("the genesis is refused: " + Results.reason(refusal));
    }
  }

  private static Genesis genesisOf(InitChainRequest request) throws ProtocolException {
    try {
      List<Validator> validators = new ArrayList<>();
      for (ValidatorUpdate validator : request.getValidatorsList()) {
        byte[] key = validator.getKey().getEd25519().toByteArray();
        if (key.length > 0) {
          validators.add(new Validator(HexFormat.of().formatHex(key), validator.getPower()));
        }
      }
      return new Genesis(
          request.getChainId(),
          Math.max(1, request.getInitialHeight()),
          timeOf(request.getTime()),
          validators,
          request.getAppState().toStringUtf8());
    } catch (IllegalArgumentException e) {
      throw new ProtocolException("the genesis is malformed: " + e.getMessage());
    }
  }

  private static Instant timeOf(Timestamp time) throws ProtocolException {
    try {
      return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
    } catch (DateTimeException | ArithmeticException e) {
      throw new ProtocolException("the time is out of range: " + time.getSeconds() + " seconds");
    }
  }

  /** Takes the mempool's transactions up to the first that does not fit, so nonces have no gap. */
  public static PrepareProposalResponse prepare(PrepareProposalRequest request) {
    PrepareProposalResponse.Builder proposal = PrepareProposalResponse.newBuilder();
    long bytes = 0;
    for (ByteString tx : request.getTxsList()) {
      bytes += CodedOutputStream.computeBytesSize(1, tx);
      if (bytes > request.getMaxTxBytes() || proposal.getTxsCount() == MAX_TRANSACTIONS) {
        break;
      }
      proposal.addTxs(tx);
    }
    return proposal.build();
  }

  /** Runs a proposal, and returns whether to vote for it. Its root is hashed meanwhile. */
  public boolean process(BlockRequest block) throws ProtocolException {
    if (block.getTxsCount() > MAX_TRANSACTIONS) {
      return false;
    }
    candidate(block);
    return true;
  }

  /** Returns the results of the decided block, which is run now unless it was as a proposal. */
  public FinalizeBlockResponse decide(BlockRequest block) throws ProtocolException {
    Candidate winner = candidate(block);
    decided = winner;
    return winner.results().toBuilder()
        .setAppHash(ByteString.copyFrom(winner.overlay().root().toBytes()))
        .build();
  }

  private Candidate candidate(BlockRequest block) throws ProtocolException {
    checkIsNext(block);
    // After a restart, CometBFT goes over a height again that it had decided and not committed.
    decided = null;
    Candidate known = proposals.get(block.getHash());
    if (known != null) {
      return known;
    }
    if (proposals.size() == MAX_PROPOSALS) {
      Iterator<Candidate> oldest = proposals.values().iterator();
      oldest.next().overlay().drop();
      oldest.remove();
    }
    try (Session state = chain.beginSession()) {
      FinalizeBlockResponse results =
          new BlockExecution<>(application, decoder, block, state).run();
      Candidate candidate = new Candidate(state.freezeAsync(), results, block.getTxsList());
      proposals.put(block.getHash(), candidate);
      return candidate;
    }
  }

  private void checkIsNext(BlockRequest block) throws ProtocolException {
    if (!chain.hasBegun()) {
      throw new ProtocolException("a block came before InitChain");
    } else if (block.getHeight() != chain.nextHeight()) {
      throw new ProtocolException(
          "block %d came, and the store's next is %d"
              .formatted(block.getHeight(), chain.nextHeight()));
    } else if (block.getHash().isEmpty()) {
      throw new ProtocolException("block " + block.getHeight() + " has no hash");
    }
    timeOf(block.getTime());
  }

  /** Makes the decided block durable. The store drops its rivals. */
  public Head commit() throws ProtocolException {
    Candidate winner = decided;
    if (winner == null) {
      throw new ProtocolException("Commit came without FinalizeBlock");
    }
    Head head = store.commit(winner.overlay());
    winner.txs().forEach(decoder::forget);
    proposals.clear();
    reset();
    store.sync(); // It does nothing, unless the store was opened with syncCommits(false).
    return head;
  }

  /** Forgets all that is not committed. */
  public void reset() {
    proposals.values().forEach(proposal -> proposal.overlay().drop());
    proposals.clear();
    decided = null;
    chain.forgetGenesis();
  }
}
