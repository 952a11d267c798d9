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
import dev.nomt4j.sql.table.RowChange;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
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
 * images and changes none, so a batch that fails is simply dropped.
 */
public final class WriteBatch {
  /** Updates that cascade in a cycle could go on for ever. Deletes run out of rows. */
  private static final int MAX_UPDATE_DEPTH = 100;

  private final StatementContext context;
  private final Function<TableDef, TableRules> rules;
  private final List<TableDelta> steps = new ArrayList<>();
  private TransactionState image;

  private record Wave(TableDef table, List<RowDelta> changes, int depth) {}

  public WriteBatch(
      StatementContext context, TransactionState image, Function<TableDef, TableRules> rules) {
    this.context = context;
    this.image = image;
    this.rules = rules;
  }

  public StatementContext context() {
    return context;
  }

  public TransactionState image() {
    return image;
  }

  @Nullable Object defaultValue(TableDef table, int position) {
    return rules.apply(table).defaultValue(context, image, position);
  }

  Iterator<@Nullable Object[]> run(
      Select select, TableDef table, @Nullable Object[] parameters, List<@Nullable Object[]> rows) {
    return TableRules.run(select, table, context, image, parameters, rows);
  }

  void save(RowNumbering numbering) {
    image = numbering.saveTo(image);
  }

  /** Applies changes and their cascades. All constraints but foreign keys are checked now. */
  void apply(TableDef table, List<RowDelta> changes) {
    Deque<Wave> waves = new ArrayDeque<>(1);
    for (Wave wave = new Wave(table, changes, 0); wave != null; wave = waves.poll()) {
      context.cancellation().check();
      if (wave.depth == 0) {
        step(wave.table, wave.changes);
      }
      for (ResolvedForeignKey link : image.catalog().foreignKeysTo(wave.table)) {
        List<RowDelta> caused = react(link, wave);
        if (!caused.isEmpty()) {
          step(link.child(), caused);
          waves.add(new Wave(link.child(), caused, wave.depth + 1));
        }
      }
    }
  }

  private void step(TableDef table, List<RowDelta> changes) {
    if (changes.isEmpty()) {
      return;
    }
    List<Tuple> rows = new ArrayList<>(changes.size());
    for (RowDelta change : changes) {
      if (change.newRow() != null) {
        change.newRow().checkNotNull();
        rows.add(change.newRow());
      }
    }
    rules.apply(table).check(context, image, rows);
    TableDelta step = UniqueKeys.checkedStep(image, table, changes);
    steps.add(step);
    image = image.with(step);
  }

  /** Returns what a foreign key's ON DELETE and ON UPDATE do to its table. */
  private List<RowDelta> react(ResolvedForeignKey link, Wave wave) {
    Function<RowDelta, Ddl.Reaction> reaction =
        parent -> parent.newRow() == null ? link.key().onDelete() : link.key().onUpdate();
    NavigableMap<byte[], RowDelta> parents =
        ForeignKeys.keysLeft(
            link,
            wave.changes.stream()
                .filter(
                    change ->
                        change.oldRow() != null && reaction.apply(change) != Ddl.Reaction.NO_ACTION)
                .toList());
    Set<Tuple> redirected =
        parents.isEmpty() || link.child() != link.parent()
            ? Set.of()
            : wave.changes.stream()
                .filter(change -> change.newRow() != null && change.affects(link.childColumns()))
                .map(RowDelta::row)
                .collect(Collectors.toSet());
    List<RowDelta> caused = new ArrayList<>();
    ForeignKeys.forEachChild(
        image,
        link,
        parents,
        (child, parent) -> {
          if (redirected.contains(child)) {
            return;
          } else if (reaction.apply(parent) == Ddl.Reaction.RESTRICT) {
            throw ForeignKeys.stillReferenced(link, child, SqlState.RESTRICT);
          } else if (parent.newRow() != null && wave.depth >= MAX_UPDATE_DEPTH) {
            throw SqlState.TOO_COMPLEX.failure(
                "updates cascade more than "
                    + MAX_UPDATE_DEPTH
                    + " deep through "
                    + link.key().name());
          }
          caused.add(
              new RowDelta(
                  child,
                  follow(
                      link,
                      child,
                      reaction.apply(parent) == Ddl.Reaction.SET_NULL,
                      parent.newRow())));
        });
    return caused;
  }

  private static @Nullable Tuple follow(
      ResolvedForeignKey link, Tuple child, boolean setNull, @Nullable Tuple parent) {
    if (parent == null && !setNull) {
      return null;
    }
    @Nullable Object[] values = child.values().clone();
    for (int i = 0; i < link.childColumns().size(); i++) {
      int position = link.childColumns().get(i);
      values[position] =
          parent == null || setNull
              ? null
              : link.child()
                  .convert(position, parent.value(link.parentKey().parts().get(i).position()));
    }
    return new Tuple(link.child(), values, child.hiddenKey());
  }

  /** Returns every change so far. A row that was changed twice is there twice. */
  public List<RowChange> changes() {
    return steps.stream().<RowChange>flatMap(step -> step.changes().stream()).toList();
  }

  /** Runs an action, and takes back what it wrote if it throws. */
  public <T> T atomically(Supplier<T> action) {
    TransactionState before = image;
    int stepCount = steps.size();
    try {
      return action.get();
    } catch (RuntimeException e) {
      image = before;
      steps.subList(stepCount, steps.size()).clear();
      throw e;
    }
  }

  /** Checks the foreign keys, and returns the image with all of the writes. */
  public TransactionState finish() {
    Map<TableDef, List<RowDelta>> byTable = new LinkedHashMap<>();
    for (TableDelta step : steps) {
      if (!step.table().foreignKeys().isEmpty()
          || !image.catalog().foreignKeysTo(step.table()).isEmpty()) {
        byTable.computeIfAbsent(step.table(), absent -> new ArrayList<>()).addAll(step.changes());
      }
    }
    byTable.forEach((table, changes) -> ForeignKeys.check(image, table, changes));
    return image;
  }
}
