package dev.nomt4j.sql.internal.write;

import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableDelta;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import dev.nomt4j.sql.table.RowChange;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The writes of one statement, or of one JDBC batch, with those that they cause. It builds new
 * transaction states and changes none, so a batch that fails is simply dropped.
 */
public final class WriteBatch {
  /** Updates that cascade in a cycle could go on for ever. Deletes run out of rows. */
  private static final int MAX_UPDATE_DEPTH = 100;

  /** What a change is taken to hold besides its values: its keys, and its place in the deltas. */
  private static final int CHANGE_BYTES = 6 * ValueSizes.OBJECT_BYTES;

  private final StatementContext context;
  private final Function<TableDef, TableRules> rules;
  private final List<TableDelta> deltas = new ArrayList<>();
  private final Reservation memory;
  private TransactionState txState;

  private record Wave(TableDef table, List<RowDelta> changes, int depth) {}

  public WriteBatch(
      StatementContext context, TransactionState txState, Function<TableDef, TableRules> rules) {
    this.context = context;
    this.txState = txState;
    this.rules = rules;
    this.memory = context.work().reserve();
  }

  public StatementContext context() {
    return context;
  }

  public TransactionState txState() {
    return txState;
  }

  @Nullable Object defaultValue(TableDef table, int position) {
    return rules.apply(table).defaultValue(context, txState, position);
  }

  Iterator<@Nullable Object[]> run(
      Select select, TableDef table, @Nullable Object[] parameters, List<@Nullable Object[]> rows) {
    return TableRules.run(select, table, context, txState, parameters, rows);
  }

  /** Reserves memory for a row that the statement has read or computed, and keeps to its end. */
  void hold(@Nullable Object[] values) {
    memory.add(ValueSizes.footprint(values) + CHANGE_BYTES);
  }

  void save(RowNumbering numbering) {
    txState = numbering.saveTo(txState);
  }

  /** Applies changes and their cascades. All constraints but foreign keys are checked now. */
  void apply(TableDef table, List<RowDelta> changes) {
    Deque<Wave> waves = new ArrayDeque<>(1);
    IdentityHashMap<ResolvedForeignKey, UnindexedChildren> scanned = new IdentityHashMap<>(1);
    for (Wave wave = new Wave(table, changes, 0); wave != null; wave = waves.poll()) {
      context.work().cancellation().check();
      if (wave.depth == 0) {
        checkAndApply(wave.table, wave.changes);
      }
      for (ResolvedForeignKey foreignKey : txState.catalog().foreignKeysTo(wave.table)) {
        List<RowDelta> caused =
            react(
                foreignKey,
                wave,
                scanned.computeIfAbsent(
                    foreignKey, key -> new UnindexedChildren(key, context.work())));
        if (!caused.isEmpty()) {
          checkAndApply(foreignKey.child(), caused);
          waves.add(new Wave(foreignKey.child(), caused, wave.depth + 1));
          scanned.values().forEach(children -> children.changed(foreignKey.child(), caused));
        }
      }
    }
    scanned.values().forEach(UnindexedChildren::forget);
  }

  private void checkAndApply(TableDef table, List<RowDelta> changes) {
    if (changes.isEmpty()) {
      return;
    }
    List<Tuple> rows = new ArrayList<>(changes.size());
    for (RowDelta change : changes) {
      charge(context.work(), table, change.newRow());
      if (change.newRow() != null) {
        change.newRow().checkNotNull();
        rows.add(change.newRow());
      }
    }
    rules.apply(table).check(context, txState, rows);
    TableDelta delta = UniqueKeys.checkedDelta(txState, table, changes);
    deltas.add(delta);
    txState = txState.with(delta);
  }

  /** Charges for writing a row, or for deleting one. */
  public static void charge(WorkMeter work, TableDef table, @Nullable Tuple row) {
    work.write(
        1 + table.indexes().size() + table.foreignKeys().size(),
        row == null ? 0 : ValueSizes.length(row.values()));
  }

  /** Returns what a foreign key's ON DELETE and ON UPDATE do to its table. */
  private List<RowDelta> react(
      ResolvedForeignKey foreignKey, Wave wave, UnindexedChildren unindexed) {
    Function<RowDelta, Ddl.Reaction> reaction =
        parent ->
            parent.newRow() == null ? foreignKey.key().onDelete() : foreignKey.key().onUpdate();
    NavigableMap<byte[], RowDelta> parents =
        ForeignKeys.keysLeft(
            foreignKey,
            wave.changes.stream()
                .filter(
                    change ->
                        change.oldRow() != null && reaction.apply(change) != Ddl.Reaction.NO_ACTION)
                .toList());
    Set<Tuple> redirected =
        parents.isEmpty() || foreignKey.child() != foreignKey.parent()
            ? Set.of()
            : wave.changes.stream()
                .filter(
                    change -> change.newRow() != null && change.affects(foreignKey.childColumns()))
                .map(RowDelta::row)
                .collect(Collectors.toSet());
    List<RowDelta> caused = new ArrayList<>();
    ForeignKeys.forEachChild(
        context.work(),
        txState,
        foreignKey,
        parents,
        unindexed,
        (child, parent) -> {
          if (redirected.contains(child)) {
            return;
          } else if (reaction.apply(parent) == Ddl.Reaction.RESTRICT) {
            throw ForeignKeys.stillReferenced(foreignKey, child, SqlState.RESTRICT);
          } else if (parent.newRow() != null && wave.depth >= MAX_UPDATE_DEPTH) {
            throw SqlState.TOO_COMPLEX.failure(
                "updates cascade more than "
                    + MAX_UPDATE_DEPTH
                    + " deep through "
                    + foreignKey.key().name());
          }
          hold(child.values());
          caused.add(
              new RowDelta(
                  child,
                  follow(
                      foreignKey,
                      child,
                      reaction.apply(parent) == Ddl.Reaction.SET_NULL,
                      parent.newRow())));
        });
    return caused;
  }

  private static @Nullable Tuple follow(
      ResolvedForeignKey foreignKey, Tuple child, boolean setNull, @Nullable Tuple parent) {
    if (parent == null && !setNull) {
      return null;
    }
    @Nullable Object[] values = child.values().clone();
    for (int i = 0; i < foreignKey.childColumns().size(); i++) {
      int position = foreignKey.childColumns().get(i);
      values[position] =
          parent == null || setNull
              ? null
              : foreignKey
                  .child()
                  .convert(
                      position, parent.value(foreignKey.parentKey().parts().get(i).position()));
    }
    return new Tuple(foreignKey.child(), values, child.hiddenKey());
  }

  /** Returns every change so far. A row that was changed twice is there twice. */
  public List<RowChange> changes() {
    return deltas.stream().<RowChange>flatMap(delta -> delta.changes().stream()).toList();
  }

  /** Runs an action, and takes back what it wrote if it throws. */
  public <T> T atomically(Supplier<T> action) {
    TransactionState before = txState;
    int deltaCount = deltas.size();
    try {
      return action.get();
    } catch (RuntimeException e) {
      txState = before;
      deltas.subList(deltaCount, deltas.size()).clear();
      throw e;
    }
  }

  /** Checks the foreign keys, and returns the transaction state with all of the writes. */
  public TransactionState finish() {
    Map<TableDef, List<RowDelta>> byTable = new LinkedHashMap<>();
    for (TableDelta delta : deltas) {
      if (!delta.table().foreignKeys().isEmpty()
          || !txState.catalog().foreignKeysTo(delta.table()).isEmpty()) {
        byTable.computeIfAbsent(delta.table(), absent -> new ArrayList<>()).addAll(delta.changes());
      }
    }
    byTable.forEach((table, changes) -> ForeignKeys.check(context.work(), txState, table, changes));
    return txState;
  }
}
