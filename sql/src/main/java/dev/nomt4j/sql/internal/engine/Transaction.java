package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.ArrayList;
import java.util.List;

/** An open transaction: its latest image, and those that its savepoints go back to. */
final class Transaction {
  TransactionState image;

  /** Whether SAVEPOINT began it, so that releasing that savepoint commits. */
  final boolean bySavepoint;

  private final List<NamedState> marks = new ArrayList<>();

  private record NamedState(String name, TransactionState image) {}

  Transaction(TransactionState image, boolean bySavepoint) {
    this.image = image;
    this.bySavepoint = bySavepoint;
  }

  void savepoint(String name) {
    marks.add(new NamedState(name, image));
  }

  void rollbackTo(String name) {
    int index = find(name);
    image = marks.get(index).image;
    marks.subList(index + 1, marks.size()).clear();
  }

  /** Returns whether any savepoint is left. */
  boolean release(String name) {
    marks.subList(find(name), marks.size()).clear();
    return !marks.isEmpty();
  }

  private int find(String name) {
    for (int i = marks.size() - 1; i >= 0; i--) {
      if (Names.same(marks.get(i).name, name)) {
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
