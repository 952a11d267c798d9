package dev.nomt4j.abci.internal.state;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.internal.wire.Abci.QueryRequest;
import dev.nomt4j.abci.internal.wire.Abci.QueryResponse;
import dev.nomt4j.trie.Proof;
import org.jspecify.annotations.Nullable;

/** Answers queries from committed states. Thread-safe. */
public final class Queries {
  private static final String KEY_PATH = "/key";
  private static final String PROOF_TYPE = "nomt4j:proof";

  private final Nomt store;
  private final ChainStore chain;
  private final Application<?> application;

  public Queries(Nomt store, ChainStore chain, Application<?> application) {
    this.store = store;
    this.chain = chain;
    this.application = application;
  }

  public QueryResponse answer(QueryRequest query) {
    if (chain.lastBlock() == null) {
      return refused(Results.NO_STATE, "this node has no block yet");
    }
    try (Snapshot state = open(query.getHeight())) {
      if (state == null) {
        return refused(
            Results.HEIGHT_NOT_KEPT,
            "this node keeps the heights %d to %d, and not %d"
                .formatted(chain.oldestHeight(), store.head().height(), query.getHeight()));
      }
      String path = query.getPath().toStringUtf8();
      QueryResponse answer =
          path.equals(KEY_PATH) ? readKey(query, state) : ask(path, query.getData(), state);
      return answer.toBuilder().setHeight(state.height()).build();
    }
  }

  private @Nullable Snapshot open(long height) {
    if (height == 0) {
      return store.snapshot();
    }
    try {
      return height < chain.oldestHeight() ? null : store.snapshotAt(height);
    } catch (IllegalArgumentException outsideTheWindow) {
      return null;
    }
  }

  private QueryResponse ask(String path, ByteString data, Snapshot state) {
    try {
      byte[] value = application.query(path, data.toByteArray(), state);
      return QueryResponse.newBuilder().setValue(ByteString.copyFrom(value)).build();
    } catch (Refusal refusal) {
      return QueryResponse.newBuilder()
          .setCode(refusal.code())
          .setLog(Results.reason(refusal))
          .build();
    }
  }

  private static QueryResponse readKey(QueryRequest query, Snapshot state) {
    byte[] key = query.getData().toByteArray();
    if (key.length != state.scheme().keyLength()) {
      return refused(
          Results.BAD_KEY, "a key is " + state.scheme().keyLength() + " bytes, not " + key.length);
    }
    byte[] value = state.get(key);
    QueryResponse.Builder answer = QueryResponse.newBuilder().setKey(query.getData());
    if (value == null) {
      answer.setLog("absent");
    } else {
      answer.setValue(UnsafeByteOperations.unsafeWrap(value));
    }
    if (query.getProve()) {
      Proof proof;
      try {
        proof = state.prove(key);
      } catch (IllegalArgumentException tooLargeForTheHeap) {
        return refused(Results.TOO_LARGE, String.valueOf(tooLargeForTheHeap.getMessage()));
      }
      answer
          .getProofOpsBuilder()
          .addOpsBuilder()
          .setType(PROOF_TYPE)
          .setKey(query.getData())
          .setData(UnsafeByteOperations.unsafeWrap(proof.toBytes()));
    }
    return answer.build();
  }

  private static QueryResponse refused(int code, String reason) {
    return QueryResponse.newBuilder()
        .setCodespace(Results.CODESPACE)
        .setCode(code)
        .setLog(reason)
        .build();
  }
}
