package dev.nomt4j.sql.internal.store;

import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import java.util.HashMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The numbers given out to transactions at the head that need not be deterministic. They draw from
 * here, so no two get the same number, and they need not conflict. A rollback gives none back.
 * Thread-safe.
 */
public final class SharedCounters {
  /** A store that is rolled back gives a table's number to another, so the name counts too. */
  private record Owner(long identity, String name) {
    Owner(Relation.Numbered relation) {
      this(relation.identity(), relation.name());
    }
  }

  private final Map<Owner, TableCounters> latest = new HashMap<>();
  private final Map<SequenceDef, TableCounters> unsaved = new HashMap<>();

  /**
   * Takes a step from the latest counters, or from those that the caller sees if they are further.
   */
  public synchronized TableCounters advance(
      Relation.Numbered owner, TableCounters seen, UnaryOperator<TableCounters> step) {
    TableCounters now =
        step.apply(owner.further(seen, latest.getOrDefault(new Owner(owner), seen)));
    latest.put(new Owner(owner), now);
    if (owner instanceof SequenceDef sequence) {
      unsaved.put(sequence, now);
    }
    return now;
  }

  /**
   * Returns the sequences that are ahead of the store. The next commit saves them, since a program
   * may keep a value from a transaction that it rolled back, and store it in a later one.
   */
  public synchronized Map<SequenceDef, TableCounters> unsaved() {
    return Map.copyOf(unsaved);
  }

  public synchronized void saved(Map<SequenceDef, TableCounters> states) {
    states.forEach(unsaved::remove);
  }

  /** Goes by the store again, for a sequence that a transaction has set. */
  public synchronized void forget(SequenceDef sequence) {
    latest.remove(new Owner(sequence));
    unsaved.remove(sequence);
  }
}
