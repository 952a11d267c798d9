package dev.nomt4j.abci;

import dev.nomt4j.Session;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * The block that is being run. It is valid during the call that it is passed to. A transaction that
 * is refused loses its events, its result and its validator changes, as it does its writes.
 */
public interface BlockContext {
  /** Returns the block's height. */
  long height();

  /** Returns the time in the block's header, which is the same on every node. */
  Instant time();

  /** Returns the {@linkplain Validator#address address} of the block's proposer. */
  String proposer();

  /** Returns the address of the validator for each piece of evidence that the block holds. */
  List<String> offenders();

  /** Returns the state, with all that the block has written so far. */
  Session state();

  /**
   * Adds an event to the transaction or, outside one, to the block. CometBFT indexes it, and
   * reports its attributes in the order of their names.
   */
  void emit(String type, Map<String, String> attributes);

  /**
   * Sets the data of the transaction's result, which is part of consensus. The array is copied.
   *
   * @throws IllegalStateException outside a transaction
   */
  void setResult(byte[] data);

  /**
   * Adds, changes or removes a validator, from two heights later on. The block's last change to a
   * key counts. CometBFT stops if the change removes the last validator or an unknown one.
   */
  void update(Validator validator);
}
