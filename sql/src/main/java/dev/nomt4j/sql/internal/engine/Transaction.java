package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.isolation.TransactionState;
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

  private final List<NamedState> savepoints = new ArrayList<>();

  private record NamedState(String name, TransactionState txState) {}

  Transaction(TransactionState txState, boolean bySavepoint) {
    this.txState = txState;
    this.bySavepoint = bySavepoint;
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
