package dev.nomt4j.abci.internal.state;

import com.google.protobuf.ByteString;
import dev.nomt4j.Session;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import org.jspecify.annotations.Nullable;

/** The committed state, with the checks of the transactions that wait. Thread-safe. */
public final class Mempool<T> {
  private final ChainStore chain;
  private final Application<T> application;
  private final TransactionDecoder<T> decoder;
  private @Nullable Session state;

  public Mempool(ChainStore chain, Application<T> application, TransactionDecoder<T> decoder) {
    this.chain = chain;
    this.application = application;
    this.decoder = decoder;
  }

  public synchronized TxResponse check(ByteString tx) {
    TxResponse tooLong = decoder.refuseLength(tx);
    if (tooLong != null) {
      return tooLong;
    } else if (!chain.hasBegun()) {
      return Results.refusedByServer(Results.NO_STATE, "this node has no state yet");
    }
    Session session = state != null ? state : chain.beginSession();
    state = session;
    try {
      T decoded = decoder.decode(tx);
      Step.atomically(session, () -> application.check(decoded, session));
      decoder.remember(tx, decoded);
      return TxResponse.newBuilder().setGasWanted(application.gas(decoded)).build();
    } catch (Refusal refusal) {
      decoder.forget(tx);
      return Results.refused(refusal);
    }
  }

  /** Starts again from the committed state. After a commit, CometBFT checks again what waits. */
  public synchronized void reset() {
    if (state != null) {
      state.close();
      state = null;
    }
  }
}
