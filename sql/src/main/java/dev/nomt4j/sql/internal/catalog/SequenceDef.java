package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.value.SqlState;

/**
 * A sequence. Its state is kept as {@link TableCounters}: a value in place of the identity, and in
 * place of the hidden key 1 if that value has been given out, or 0 if it is the next.
 */
public record SequenceDef(String name, int id, long start, long increment, long min, long max)
    implements Relation.Numbered {
  @Override
  public StorageTier tier() {
    return StorageTier.STATE;
  }

  @Override
  public String schema() {
    return Catalog.MAIN;
  }

  /** Returns the state at a value. */
  public TableCounters at(long value, boolean givenOut) {
    if (value < min || value > max) {
      throw SqlState.OUT_OF_RANGE.failure(
          value + " is outside the bounds of sequence " + name + ", " + min + " to " + max);
    }
    return new TableCounters(givenOut ? 1 : 0, value);
  }

  /** Returns the state after one more value has been given out. */
  public TableCounters next(TableCounters now) {
    if (now.hiddenKey() == 0) {
      return at(now.equals(TableCounters.UNUSED) ? start : now.identity(), true);
    }
    long value = now.identity() + increment;
    if (value < min || value > max || (value > now.identity()) != (increment > 0)) {
      throw SqlState.SEQUENCE_EXHAUSTED.failure("sequence " + name + " has run out of values");
    }
    return at(value, true);
  }

  @Override
  public TableCounters further(TableCounters a, TableCounters b) {
    if (a.equals(TableCounters.UNUSED) || b.equals(TableCounters.UNUSED)) {
      return a.equals(TableCounters.UNUSED) ? b : a;
    }
    int order = Long.signum(increment) * Long.compare(a.identity(), b.identity());
    return order > 0 || (order == 0 && a.hiddenKey() > 0) ? a : b;
  }
}
