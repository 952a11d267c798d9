package dev.nomt4j.bench.engine;

import java.util.List;

/** An engine with what a node needs to run transactions that may revert. */
public interface ChainEngine extends BenchEngine {
  void delete(byte[] key);

  /** Names the keys that a block will read, before its first transaction. */
  void prefetch(List<byte[]> keys);

  /** Opens a savepoint. Transactions do not nest. */
  void beginTransaction();

  /** Ends the savepoint, and undoes the writes since it if the transaction reverts. */
  void endTransaction(boolean reverts);
}
