package dev.nomt4j.abci.internal.state;

import com.google.protobuf.ByteString;
import dev.nomt4j.abci.Application;
import dev.nomt4j.abci.Refusal;
import dev.nomt4j.abci.internal.wire.Abci.TxResponse;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Decodes transactions, and remembers those in the mempool. A signature is most of a transaction's
 * cost, and would otherwise be verified again after every block that it waits for, and in every
 * proposal. Thread-safe.
 */
public final class TransactionDecoder<T> {
  private static final long MAX_BYTES = 8 << 20;

  /** What an entry is taken to cost beside its bytes. */
  private static final int ENTRY_BYTES = 256;

  private final Application<T> application;
  private final int maxTransactionBytes;

  /** The oldest is first. Buffers are comparable, so keys that are made to collide stay cheap. */
  private final Map<ByteBuffer, T> waiting = new LinkedHashMap<>();

  private long bytes;

  public TransactionDecoder(Application<T> application) {
    this.application = application;
    this.maxTransactionBytes = application.maxTransactionBytes();
  }

  /** Returns the result of a transaction that is too long to be decoded, or null for any other. */
  @Nullable TxResponse refuseLength(ByteString tx) {
    return tx.size() <= maxTransactionBytes
        ? null
        : Results.refusedByServer(
            Results.TOO_LARGE,
            "a transaction has at most " + maxTransactionBytes + " bytes, not " + tx.size());
  }

  T decode(ByteString tx) throws Refusal {
    T known;
    synchronized (this) {
      known = waiting.get(tx.asReadOnlyByteBuffer());
    }
    return known != null ? known : application.decode(tx.toByteArray());
  }

  synchronized void remember(ByteString tx, T decoded) {
    if (waiting.putIfAbsent(tx.asReadOnlyByteBuffer(), decoded) == null) {
      bytes += tx.size() + ENTRY_BYTES;
    }
    for (Iterator<ByteBuffer> oldest = waiting.keySet().iterator(); bytes > MAX_BYTES; ) {
      bytes -= oldest.next().remaining() + ENTRY_BYTES;
      oldest.remove();
    }
  }

  synchronized void forget(ByteString tx) {
    if (waiting.remove(tx.asReadOnlyByteBuffer()) != null) {
      bytes -= tx.size() + ENTRY_BYTES;
    }
  }
}
