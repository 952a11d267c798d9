package dev.nomt4j.sql.internal.ddl;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.CheckDef;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.ForeignKey;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.CanonicalText;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.write.ForeignKeys;
import dev.nomt4j.sql.internal.write.TableRules;
import dev.nomt4j.sql.internal.write.UniqueKeys;
import dev.nomt4j.sql.internal.write.WriteBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Alters one table. A change of its key or of a column's type, or the loss of a column, copies the
 * rows to a new number.
 */
final class TableAlteration {
  private static final int ROWS_PER_DELTA = 10_000;

  private final StatementContext context;
  private final TransactionState txState;
  private final TableDef table;
  private final TableDraft draft;
  private Catalog catalog;

  /** The column whose type changes, or -1, and what gives its new values. */
  private int converted = -1;

  private Function<List<Tuple>, List<@Nullable Object>> converter = rows -> List.of();

  TableAlteration(StatementContext context, TransactionState txState, TableDef table) {
    this.context = context;
    this.txState = txState;
    this.table = table;
    this.draft = table.draft();
    this.catalog = txState.catalog();
  }

  TransactionState run(Ddl.Alteration alteration) {
    if (alteration instanceof Ddl.OfColumn change) {
      return new ColumnAlteration(context, txState, table, change.column()).run(change);
    } else if (alteration instanceof Ddl.Add add) {
      add(add.elements());
    } else if (alteration instanceof Ddl.DropColumn drop) {
      dropColumn(drop.name());
    } else if (alteration instanceof Ddl.DropConstraint drop) {
      dropConstraint(drop.name());
    } else if (alteration instanceof Ddl.RenameColumn rename) {
      renameColumn(table.position(rename.from()), rename.to());
    } else if (alteration instanceof Ddl.RenameTable rename) {
      SchemaEditor.exists(catalog.without(table), table.schema(), rename.to(), false);
      draft.name = rename.to().text();
      updateReferences(key -> key.to(draft.name, key.parentColumns()));
    } else {
      new TableDraftEditor(context, txState, draft)
          .setPrimaryKey(null, ((Ddl.SetPrimaryKey) alteration).columns());
    }
    return redefine(draft);
  }

  private void add(List<Ddl.Element> elements) {
    new TableDraftEditor(context, txState, draft).add(elements);
    if (elements.get(0) instanceof Ddl.ColumnSpec spec) {
      int position = table.columns().size();
      ColumnDef column = draft.columns.get(position);
      boolean draws =
          Select.firstDraw(spec.defaultValue()) != null
              || spec.defaultValue().stream().anyMatch(token -> token.is("GEN_RANDOM_UUID"));
      if (draws && txState.read(table).scanAll().hasNext()) {
        throw spec.name()
            .failure(
                SqlState.NOT_SUPPORTED,
                "adding a column whose default differs for each row is not supported while "
                    + table.name()
                    + " has rows; add it, set its default, and update it");
      }
      Object backfill =
          draws ? null : new TableRules(draft.build()).defaultValue(context, txState, position);
      if (backfill == null && !column.nullable() && txState.read(table).scanAll().hasNext()) {
        throw spec.name()
            .failure(
                SqlState.NOT_NULL,
                "NOT NULL column "
                    + column.name()
                    + " needs a default, since "
                    + table.name()
                    + " has rows");
      }
      draft.columns.set(position, column.backfilled(backfill));
    }
  }

  /** Returns the names of the keys, indexes and constraints that use a column. */
  static List<String> usersOf(TableDef table, int position) {
    return Stream.of(
            table.keys().stream()
                .filter(key -> key.positions().contains(position))
                .map(IndexDef::name),
            table.foreignKeys().stream()
                .filter(key -> key.columns().contains(position))
                .map(ForeignKey::name),
            table.checks().stream()
                .filter(check -> !renamed(table, check, position, "\t").equals(check))
                .map(CheckDef::name))
        .flatMap(names -> names)
        .toList();
  }

  private void dropColumn(Token name) {
    int position = table.position(name);
    List<String> users = usersOf(table, position);
    if (!users.isEmpty()) {
      throw name.failure(
          SqlState.DEPENDENT_OBJECTS,
          "column "
              + name.text()
              + " of "
              + table.name()
              + " is used by "
              + users.get(0)
              + "; CASCADE drops that too");
    }
    if (table.columns().size() == 1) {
      throw name.failure(
          SqlState.INVALID, "column " + name.text() + " is the only one of " + table.name());
    }
    draft.removeColumn(position);
  }

  private void dropConstraint(Token name) {
    Predicate<String> named = other -> Names.same(other, name.text());
    if (named.test(draft.primary.name())) {
      draft.primary = TableDraft.hiddenKey();
    } else if (!draft.indexes.removeIf(index -> named.test(index.name()))
        && !draft.checks.removeIf(check -> named.test(check.name()))
        && !draft.foreignKeys.removeIf(key -> named.test(key.name()))) {
      throw name.failure(
          SqlState.NO_SUCH_INDEX, "table " + table.name() + " has no constraint " + name.text());
    }
  }

  private void renameColumn(int position, Token to) {
    if (table.position(to.text()) >= 0 && table.position(to.text()) != position) {
      throw to.failure(
          SqlState.COLUMN_EXISTS, "table " + table.name() + " already has a column " + to.text());
    }
    draft.columns.set(position, table.columns().get(position).named(to.text()));
    draft.checks.replaceAll(check -> renamed(table, check, position, to.text()));
    updateReferences(
        key ->
            key.to(
                key.parent(),
                key.parentColumns().stream()
                    .map(column -> table.position(column) == position ? to.text() : column)
                    .toList()));
  }

  private static CheckDef renamed(TableDef table, CheckDef check, int position, String name) {
    return new CheckDef(
        check.name(),
        CanonicalText.ofExpression(
            Lexer.stored(check.condition()),
            table,
            column -> column == position ? name : table.columns().get(column).name()));
  }

  /** Rewrites every foreign key that refers to this table. */
  private void updateReferences(UnaryOperator<ForeignKey> update) {
    UnaryOperator<ForeignKey> ifOurs =
        key -> Names.same(key.parent(), table.name()) ? update.apply(key) : key;
    draft.foreignKeys.replaceAll(ifOurs);
    for (TableDef child :
        txState.catalog().foreignKeysTo(table).stream()
            .map(ResolvedForeignKey::child)
            .distinct()
            .toList()) {
      if (child != table) {
        TableDraft changed = child.draft();
        changed.foreignKeys.replaceAll(ifOurs);
        catalog = catalog.with(changed.build());
      }
    }
  }

  /**
   * As {@link #redefine}, with new values for one column. Whatever rests on those is checked again.
   */
  TransactionState convert(
      TableDraft changed, int position, Function<List<Tuple>, List<@Nullable Object>> values) {
    converted = position;
    converter = values;
    TransactionState result = redefine(changed);
    TableDef now = (TableDef) requireNonNull(result.catalog().find(table.schema(), table.name()));
    new TableRules(now).validate(context, result);
    for (ResolvedForeignKey foreignKey : result.catalog().foreignKeysTo(now)) {
      if (foreignKey.parentKey().positions().contains(position)) {
        forEachChunk(
            result,
            foreignKey.child(),
            rows -> ForeignKeys.checkParents(result, foreignKey.child(), foreignKey.key(), rows));
      }
    }
    return result;
  }

  /** Puts a draft in the table's place, and checks the rows against whatever is new in it. */
  TransactionState redefine(TableDraft changed) {
    boolean narrowed = changed.columns.size() < table.columns().size();
    boolean rekeyed = !narrowed && converted < 0 && !changed.primary.equals(table.primary());
    boolean rebuilt = rekeyed || narrowed || converted >= 0;
    if (rekeyed && !table.hasHiddenKey()) {
      updateReferences(
          key ->
              key.to(
                  key.parent(),
                  key.parentColumns().isEmpty() ? table.primaryKey() : key.parentColumns()));
    }
    if (rebuilt) {
      changed.number = catalog.section(table.tier()).nextNumber();
    }
    TableDef now = changed.build();
    TransactionState result = txState.with(catalog.without(table).with(now).checkedAround(now));
    if (rebuilt) {
      result = copyRows(result, now);
    } else {
      long dropped = table.indexes().stream().filter(index -> !now.hasIndex(index.id())).count();
      context.work().charge(dropped == 0 ? 0 : dropped * txState.read(table).rowCount());
      for (IndexDef index : now.indexes()) {
        if (!table.hasIndex(index.id())) {
          UniqueKeys.checkNewIndex(context.work(), result, now, index);
        }
      }
    }
    checkRows(result, now);
    return result;
  }

  private TransactionState copyRows(TransactionState start, TableDef now) {
    List<Integer> sources =
        now.columns().stream().map(column -> table.position(column.name())).toList();
    TableCounters counters = txState.counters(table);
    long hiddenKey = table.hasHiddenKey() && now.hasHiddenKey() ? counters.hiddenKey() : 0;
    long identity = counters.identity();
    TransactionState result = start;
    for (Iterator<List<Tuple>> chunks =
            Cursors.chunks(
                TableReader.charged(
                    txState.read(table).scan(table.primary(), Keys.ALL), context.work()),
                ROWS_PER_DELTA,
                ROWS_PER_DELTA);
        chunks.hasNext(); ) {

      List<RowDelta> changes = new ArrayList<>();
      List<Tuple> chunk = chunks.next();
      Iterator<@Nullable Object> newValues = converter.apply(chunk).iterator();
      for (Tuple old : chunk) {
        @Nullable Object[] values = new Object[sources.size()];
        Arrays.setAll(
            values,
            i -> sources.get(i) < 0 ? now.columns().get(i).backfill() : old.value(sources.get(i)));
        if (converted >= 0) {
          values[converted] = now.convert(converted, newValues.next());
          if (converted == now.identityColumn() && values[converted] instanceof Number given) {
            identity = Math.max(identity, given.longValue());
          }
        }
        Tuple row =
            new Tuple(
                now,
                values,
                !now.hasHiddenKey() ? 0 : table.hasHiddenKey() ? old.hiddenKey() : ++hiddenKey);
        WriteBatch.charge(context.work(), now, row);
        row.checkNotNull();
        changes.add(new RowDelta(null, row));
      }
      result = result.with(UniqueKeys.checkedDelta(result, now, changes));
    }
    TableCounters carried =
        new TableCounters(
            hiddenKey, now.identityColumn() < 0 ? TableCounters.UNUSED.identity() : identity);
    return carried.equals(TableCounters.UNUSED) ? result : result.with(now, carried);
  }

  private void checkRows(TransactionState result, TableDef now) {
    List<ForeignKey> newKeys =
        converted >= 0
            ? now.foreignKeys()
            : now.foreignKeys()
                .subList(
                    Math.min(now.foreignKeys().size(), table.foreignKeys().size()),
                    now.foreignKeys().size());
    if (now.checks().size() > (converted >= 0 ? 0 : table.checks().size()) || !newKeys.isEmpty()) {
      TableRules rules = new TableRules(now);
      forEachChunk(
          result,
          now,
          rows -> {
            rules.check(context, result, rows);
            newKeys.forEach(key -> ForeignKeys.checkParents(result, now, key, rows));
          });
    }
  }

  private void forEachChunk(TransactionState state, TableDef read, Consumer<List<Tuple>> action) {
    Cursors.chunks(
            TableReader.charged(state.read(read).scanAll(), context.work()),
            ROWS_PER_DELTA,
            ROWS_PER_DELTA)
        .forEachRemaining(action);
  }
}
