package dev.nomt4j.sql.internal.write;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableDelta;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Command;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.KeyLookup;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An UPDATE or, without assignments, a DELETE. */
final class UpdateOrDelete implements Modification {
  private final TableDef table;
  private final @Nullable Assignments assignments;
  private final @Nullable KeyLookup lookup;
  private final List<List<Token>> computed;
  private final Command.Change command;
  private @Nullable Select overTable;
  private @Nullable Select overRow;

  UpdateOrDelete(TableDef table, Command.Change command) {
    this.table = table;
    this.command = command;
    this.assignments =
        command.assignments().isEmpty() ? null : new Assignments(table, command.assignments());
    this.lookup =
        command.others().isEmpty() && command.head().with().isEmpty()
            ? KeyLookup.of(table, command.where().equalities())
            : null;
    this.computed = assignments == null ? List.of() : assignments.computed();
  }

  private Select overTable() {
    if (overTable == null) {
      overTable =
          Select.fromTable(
                  table,
                  command.head().alias(),
                  computed,
                  command.others(),
                  command.where().tokens())
              .after(command.head().with());
    }
    return overTable;
  }

  private Select overRow() {
    if (overRow == null) {
      overRow = Select.fromRows(table.columns(), command.head().alias(), computed, List.of());
    }
    return overRow;
  }

  @Override
  public Outcome run(WriteBatch batch, List<@Nullable Object[]> parameterSets) {
    List<Long> counts = new ArrayList<>();
    List<Tuple> written = new ArrayList<>();
    for (@Nullable Object[] parameters : parameterSets) {
      List<RowDelta> changes = new ArrayList<>();
      matches(batch, parameters)
          .forEachRemaining(
              match -> {
                Tuple old = (Tuple) requireNonNull(match[0]);
                batch.hold(old.values());
                batch.hold(match);
                changes.add(
                    new RowDelta(
                        old,
                        assignments == null
                            ? null
                            : assignments.apply(batch, old, match, parameters)));
              });
      if (assignments != null && table.identityColumn() >= 0) {
        RowNumbering numbering = new RowNumbering(batch, table);
        changes.forEach(change -> numbering.observe(change.row()));
        batch.save(numbering);
      }
      batch.apply(table, changes);
      counts.add((long) changes.size());
      changes.forEach(change -> written.add(change.row()));
    }
    return new Outcome(counts, List.of(), written, null);
  }

  /** Returns each row to write, followed by the values of the computed assignments. */
  private Iterator<@Nullable Object[]> matches(WriteBatch batch, @Nullable Object[] parameters) {
    if (command.where().tokens().isEmpty()
        && command.others().isEmpty()
        && command.head().with().isEmpty()) {
      return withValues(batch, allRows(batch), parameters);
    } else if (lookup == null || !lookup.accepts(batch.context(), parameters)) {
      Iterator<@Nullable Object[]> found = batch.run(overTable(), table, parameters, List.of());
      // A row that the other tables match more than once is written for its first match.
      Set<byte[]> seen = new TreeSet<>(Keys.ORDER);
      return command.others().isEmpty()
          ? found
          : Cursors.<@Nullable Object[]>filter(
              found, match -> seen.add(((Tuple) requireNonNull(match[0])).encodedKey()));
    }
    Tuple row = lookup.find(batch.context().work(), batch.txState(), parameters);
    return withValues(batch, row == null ? List.of() : List.of(row), parameters);
  }

  /**
   * Reads the table as it lies and then sorts it, which is quicker than a lookup for each key in
   * turn.
   */
  private List<Tuple> allRows(WriteBatch batch) {
    WorkMeter work = batch.context().work();
    List<Tuple> rows = new ArrayList<>();
    try (Reservation memory = work.reserve()) {
      TableReader.charged(batch.txState().read(table).scanAll(), work)
          .forEachRemaining(
              row -> {
                memory.add(ValueSizes.footprint(row.values()));
                rows.add(row);
              });
    }
    return TableDelta.inKeyOrder(rows);
  }

  private Iterator<@Nullable Object[]> withValues(
      WriteBatch batch, List<Tuple> found, @Nullable Object[] parameters) {
    List<@Nullable Object[]> rows = found.stream().<@Nullable Object[]>map(Tuple::values).toList();
    Iterator<@Nullable Object[]> results =
        computed.isEmpty()
            ? Cursors.<Tuple, @Nullable Object[]>map(found.iterator(), row -> new Object[1])
            : batch.run(overRow(), table, parameters, rows);
    Iterator<Tuple> each = found.iterator();
    return Cursors.<@Nullable Object[], @Nullable Object[]>map(
        results,
        match -> {
          match[0] = each.next();
          return match;
        });
  }

  @Override
  public String explain(
      StatementContext context, TransactionState txState, @Nullable Object[] parameters) {
    String source =
        lookup != null && lookup.accepts(context, parameters)
            ? lookup.explain()
            : overTable().explain(context, txState, parameters);
    return (assignments == null ? "Delete" : "Update")
        + "(table=["
        + table
        + "])\n"
        + source.indent(2).stripTrailing();
  }
}
