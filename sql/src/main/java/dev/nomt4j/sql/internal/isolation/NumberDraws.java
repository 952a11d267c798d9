package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.HashMap;
import java.util.Map;

/**
 * What one statement takes from sequences. A running plan cannot make a new state, so that is done
 * at the end.
 */
public final class NumberDraws {
  private final boolean shares;
  private final Map<SequenceDef, Long> lastValues;
  private final Map<SequenceDef, Drawn> drawn = new HashMap<>(0);

  private record Drawn(TableCounters state, boolean shared) {}

  /**
   * Starts a statement.
   *
   * @param shares whether numbers come from the {@code SharedCounters}
   * @param lastValues the connection's, which this keeps up to date
   */
  public NumberDraws(boolean shares, Map<SequenceDef, Long> lastValues) {
    this.shares = shares;
    this.lastValues = lastValues;
  }

  /** Returns whether the next number of a table or a sequence comes from the shared counters. */
  public boolean shares(TransactionState txState, Relation.Numbered owner) {
    return shares && txState.sharesNumbers(owner);
  }

  public long next(TransactionState txState, SequenceDef sequence) {
    Drawn last = drawn.get(sequence);
    TableCounters seen = last == null ? txState.counters(sequence) : last.state;
    boolean shared = last == null ? shares(txState, sequence) : last.shared;
    return take(
        sequence,
        new Drawn(
            shared
                ? txState
                    .committed()
                    .stores()
                    .sharedCounters()
                    .advance(sequence, seen, sequence::next)
                : sequence.next(seen),
            shared));
  }

  public long set(SequenceDef sequence, long value, boolean givenOut) {
    return take(sequence, new Drawn(sequence.at(value, givenOut), false));
  }

  private long take(SequenceDef sequence, Drawn now) {
    drawn.put(sequence, now);
    if (now.state.hiddenKey() > 0) {
      lastValues.put(sequence, now.state.identity());
    }
    return now.state.identity();
  }

  /**
   * Returns the last value that the connection took or, if nothing older may count, the
   * transaction.
   */
  public long current(TransactionState txState, SequenceDef sequence, boolean inTransaction) {
    Long value = lastValues.get(sequence);
    if (inTransaction) {
      Drawn last = drawn.get(sequence);
      TableCounters state =
          last != null
              ? last.state
              : txState.tookNumbers(sequence) ? txState.counters(sequence) : TableCounters.UNUSED;
      value = state.hiddenKey() > 0 ? state.identity() : null;
    }
    if (value == null) {
      throw SqlState.NOT_READY.failure(
          "this "
              + (inTransaction ? "transaction" : "connection")
              + " has taken no value from sequence "
              + sequence.name());
    }
    return value;
  }

  public TransactionState saveTo(TransactionState txState) {
    TransactionState result = txState;
    for (Map.Entry<SequenceDef, Drawn> entry : drawn.entrySet()) {
      result = result.with(entry.getKey(), entry.getValue().state, entry.getValue().shared);
    }
    return result;
  }
}
