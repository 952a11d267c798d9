package dev.nomt4j.abci;

import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;

/**
 * The rules of a chain. A transaction takes three steps, and each may refuse it:
 *
 * <ol>
 *   <li>{@link #decode} reads it, and verifies what needs no state, such as a signature.
 *   <li>{@link #check} admits it, and takes what it pays in any case, such as a nonce and a fee.
 *   <li>{@link #execute} does its work.
 * </ol>
 *
 * <p>The mempool runs the first two, on a state of its own. A block runs all three, since its
 * proposer may be faulty. A {@link Refusal} undoes what its own step did, and no more. Anything
 * else that is thrown, by any method, stops the server.
 *
 * <p>Every node must come to the same result, so use no clock, no randomness and nothing in aux
 * that the state does not determine. Keep nothing in fields: methods are called on several threads
 * at once, and for blocks that are never committed. Do not close or freeze a session that you are
 * given.
 *
 * @param <T> a decoded transaction. It may be used many times, so it must not be changed
 */
public interface Application<T> {
  /**
   * Writes the state that the first block starts from. A node that joins by state sync never calls
   * this, so store whatever is needed later, such as the chain's id.
   *
   * @throws Refusal if the genesis is unfit; CometBFT then stops with the reason
   */
  default void genesis(Genesis genesis, Session state) throws Refusal {}

  /** Reads a transaction from bytes that anybody may have sent. The array is the callee's. */
  T decode(byte[] bytes) throws Refusal;

  /** Admits a transaction. What this writes stays even if {@link #execute} then refuses. */
  void check(T transaction, Session state) throws Refusal;

  /** Runs a transaction that has passed {@link #check} in this block. */
  void execute(T transaction, BlockContext block) throws Refusal;

  /** Runs before a block's transactions. */
  default void beginBlock(BlockContext block) {}

  /** Runs after a block's transactions. */
  default void endBlock(BlockContext block) {}

  /** Returns the length of the longest transaction that is decoded: by default 1 MiB. */
  default int maxTransactionBytes() {
    return 1 << 20;
  }

  /**
   * Returns what a transaction counts against the chain's {@code max_gas} when a proposer fills a
   * block: by default 0.
   */
  default long gas(T transaction) {
    return 0;
  }

  /**
   * Answers a query that anybody may have sent, from a committed state. The server itself answers
   * the path {@code /key}. An answer that is to be trusted should be a proof.
   */
  default byte[] query(String path, byte[] data, Snapshot state) throws Refusal {
    throw new Refusal("there is no query " + path);
  }

  /**
   * Runs once state sync has replaced the state, which brings no aux along. It may rebuild what the
   * state determines, but must add no height.
   */
  default void restored() {}
}
