package dev.nomt4j.abci.internal.state;

import dev.nomt4j.Savepoint;
import dev.nomt4j.Session;
import dev.nomt4j.abci.Refusal;

/** A part of a transaction that is applied whole or not at all. */
interface Step {
  void run() throws Refusal;

  /** Runs a step within a savepoint. */
  static void atomically(Session state, Step step) throws Refusal {
    Savepoint start = state.savepoint();
    try {
      step.run();
    } catch (Refusal refusal) {
      state.rollbackTo(start);
      state.release(start);
      throw refusal;
    }
    state.release(start);
  }
}
