package dev.nomt4j.sql.internal.ddl;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Ddl.SequenceOption;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Creates and alters sequences. */
final class Sequences {
  private Sequences() {}

  static TransactionState create(Ddl.CreateSequence create, TransactionState txState) {
    Token name = create.name().name();
    String schema = create.name().schemaName();
    if (schema != null && !Names.same(schema, Catalog.MAIN)) {
      throw name.failure(
          SqlState.NOT_SUPPORTED, "a sequence outside the schema main is not supported");
    } else if (SchemaEditor.exists(txState.catalog(), Catalog.MAIN, name, create.ifNotExists())) {
      return txState;
    }
    return txState.with(txState.catalog().with(define(name, null, create.options(), txState)));
  }

  /** The sequence gets a new number, so nothing that was drawn from the old one counts any more. */
  static TransactionState alter(Ddl.AlterSequence alter, TransactionState txState) {
    Token name = alter.name().name();
    if (!(txState.catalog().find(alter.name()) instanceof SequenceDef old)) {
      if (alter.ifExists()) {
        return txState;
      }
      throw name.failure(SqlState.NO_SUCH_TABLE, "there is no sequence " + alter.name());
    }
    Map<SequenceOption, Long> options = alter.options();
    if (options.isEmpty()) {
      return txState;
    }
    SequenceDef now = define(name, old, options, txState);
    TableCounters state = txState.counters(old);
    boolean restarts =
        options.containsKey(SequenceOption.RESTART)
            || options.containsKey(SequenceOption.RESTART_WITH);
    return txState
        .with(txState.catalog().with(now))
        .with(
            now,
            restarts
                ? now.at(options.getOrDefault(SequenceOption.RESTART_WITH, now.start()), false)
                : now.at(
                    state.equals(TableCounters.UNUSED) ? old.start() : state.identity(),
                    state.hiddenKey() > 0));
  }

  private static SequenceDef define(
      Token name,
      @Nullable SequenceDef old,
      Map<SequenceOption, Long> options,
      TransactionState txState) {
    long increment =
        options.getOrDefault(SequenceOption.INCREMENT, old == null ? 1 : old.increment());
    long greatest = options.getOrDefault(SequenceOption.TYPE_MAX, Long.MAX_VALUE);
    long min =
        old != null && !options.containsKey(SequenceOption.NO_MIN)
            ? old.min()
            : increment > 0 ? 1 : ~greatest;
    long max =
        old != null
                && !options.containsKey(SequenceOption.NO_MAX)
                && !(increment > 0 && options.containsKey(SequenceOption.TYPE_MAX))
            ? old.max()
            : increment > 0 ? greatest : -1;
    min = options.getOrDefault(SequenceOption.MIN, min);
    max = options.getOrDefault(SequenceOption.MAX, max);
    long start =
        options.getOrDefault(
            SequenceOption.START, old != null ? old.start() : increment > 0 ? min : max);
    if (increment == 0
        || min >= max
        || start < min
        || start > max
        || max > greatest
        || min < ~greatest) {
      throw name.failure(
          SqlState.BAD_ARGUMENT,
          "a sequence needs an increment that is not 0, and a start between its bounds, which fit its type");
    }
    return new SequenceDef(
        old == null ? name.text() : old.name(),
        txState.catalog().section(StorageTier.STATE).nextNumber(),
        start,
        increment,
        min,
        max);
  }
}
