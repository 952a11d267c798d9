package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.isolation.ReadSet;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;

/** An open transaction: its latest state, and those that its savepoints go back to. */
final class Transaction {
  TransactionState txState;

  /** Whether SAVEPOINT began it, so that releasing that savepoint commits. */
  final boolean bySavepoint;

  /**
   * The reads that the commit checks: all of them if it is serializable, and else those FOR UPDATE.
   */
  final ReadSet reads = new ReadSet();

  boolean serializable;
  boolean readOnly;
  private boolean used;

  private final List<NamedState> savepoints = new ArrayList<>();

  private record NamedState(String name, TransactionState txState) {}

  Transaction(TransactionState txState, boolean bySavepoint, boolean serializable) {
    this.txState = txState;
    this.bySavepoint = bySavepoint;
    this.serializable = serializable;
  }

  /** Returns the state for a statement to run on. */
  TransactionState stateFor(ParsedStatement statement) {
    used = true;
    return txState.noting(serializable || statement.locks() ? reads : null);
  }

  void set(Command.Control.Modes modes) {
    if (modes.serializable() != null && modes.serializable() != serializable) {
      if (used) {
        throw SqlState.ACTIVE_TRANSACTION.failure(
            "the level of isolation cannot change once a transaction has run a statement");
      }
      serializable = modes.serializable();
    }
    readOnly = modes.readOnly() == null ? readOnly : modes.readOnly();
  }

  void savepoint(String name) {
    savepoints.add(new NamedState(name, txState));
  }

  void rollbackTo(String name) {
    int index = find(name);
    txState = savepoints.get(index).txState;
    savepoints.subList(index + 1, savepoints.size()).clear();
  }

  /** Returns whether any savepoint is left. */
  boolean release(String name) {
    savepoints.subList(find(name), savepoints.size()).clear();
    return !savepoints.isEmpty();
  }

  private int find(String name) {
    for (int i = savepoints.size() - 1; i >= 0; i--) {
      if (Names.same(savepoints.get(i).name, name)) {
        return i;
      }
    }
    throw unknown(name);
  }

  static SqlFailure unknown(String name) {
    return SqlState.NO_SUCH_SAVEPOINT.failure(
        "there is no savepoint " + name.replace(Names.HIDDEN, " #").strip());
  }
}
