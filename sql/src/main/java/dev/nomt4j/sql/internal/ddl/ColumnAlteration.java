package dev.nomt4j.sql.internal.ddl;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.write.TableRules;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** ALTER COLUMN. Only a change of type that is more than a longer limit copies the rows. */
final class ColumnAlteration {
  private final StatementContext context;
  private final TransactionState txState;
  private final TableDef table;
  private final TableDraft draft;
  private final TableDraftEditor editor;
  private final Token name;
  private final int position;
  private final ColumnDef old;

  ColumnAlteration(StatementContext context, TransactionState txState, TableDef table, Token name) {
    this.context = context;
    this.txState = txState;
    this.table = table;
    this.draft = table.draft();
    this.editor = new TableDraftEditor(context, txState, draft);
    this.name = name;
    this.position = table.position(name);
    this.old = table.columns().get(position);
  }

  TransactionState run(Ddl.OfColumn alteration) {
    if (alteration instanceof Ddl.SetType set) {
      return setType(set);
    } else if (alteration instanceof Ddl.SetIdentity set) {
      return setIdentity(set);
    } else if (alteration instanceof Ddl.SetDefault set) {
      editor.setDefault(name, position, set.value());
    } else if (((Ddl.SetNullable) alteration).nullable()) {
      if (old.isIdentity() || table.primary().positions().contains(position)) {
        throw name.failure(
            SqlState.INVALID,
            "column " + old.name() + " is an identity or in the primary key, so it cannot be NULL");
      }
      replace(old.withNullable(true));
    } else {
      if (old.nullable()) {
        forEachValue(value -> {});
      }
      replace(old.withNullable(false));
    }
    return alteration().redefine(draft);
  }

  private TableAlteration alteration() {
    return new TableAlteration(context, txState, table);
  }

  /** Puts a column in the old one's place, and checks that its default still suits it. */
  private void replace(ColumnDef column) {
    draft.columns.set(position, column);
    editor.setDefault(
        name, position, old.defaultSql() == null ? List.of() : Lexer.stored(old.defaultSql()));
  }

  /** Visits the column's values, and refuses a NULL. */
  private void forEachValue(Consumer<Object> visitor) {
    TableReader.charged(txState.read(table).scanAll(), context.work())
        .forEachRemaining(
            row -> {
              Object value = row.value(position);
              if (value == null) {
                throw name.failure(
                    SqlState.NOT_NULL,
                    "column " + old.name() + " of " + table.name() + " has NULLs");
              }
              visitor.accept(value);
            });
  }

  private TransactionState setIdentity(Ddl.SetIdentity set) {
    ColumnDef column = old.withIdentity(set.identity(), set.firstIdentity());
    if (column.isIdentity() == old.isIdentity()) {
      throw name.failure(
          SqlState.INVALID,
          "column "
              + old.name()
              + (old.isIdentity() ? " is already an identity" : " is not an identity"));
    }
    replace(column.withNullable(false));
    long[] greatest = {TableCounters.UNUSED.identity()};
    if (column.isIdentity()) {
      forEachValue(value -> greatest[0] = Math.max(greatest[0], ((Number) value).longValue()));
    }
    TableCounters before = txState.counters(table);
    TransactionState result = alteration().redefine(draft);
    return greatest[0] == before.identity()
        ? result
        : result.with(table, new TableCounters(before.hiddenKey(), greatest[0]));
  }

  private TransactionState setType(Ddl.SetType set) {
    ColumnType from = old.type();
    ColumnType to = set.type();
    Collation collation =
        editor.collation(
            set.collation(), to, to.kind() == Kind.VARCHAR ? old.collation() : Collation.BINARY);
    boolean keepsValues =
        set.using().isEmpty()
            && collation == old.collation()
            && to.kind() == from.kind()
            && to.scale() == from.scale()
            && (to.precision() == 0
                || (from.precision() > 0 && to.precision() >= from.precision()));
    if (keepsValues) {
      replace(old.withType(to, collation));
      return alteration().redefine(draft);
    }
    replace(old.withType(to, collation).backfilled(null));
    UnaryOperator<IndexDef> recollate =
        index ->
            new IndexDef(
                index.id(),
                index.name(),
                index.unique(),
                index.constraint(),
                index.parts().stream()
                    .map(
                        part ->
                            part.position() == position
                                    && (part.collation() == old.collation()
                                        || to.kind() != Kind.VARCHAR)
                                ? new IndexDef.Part(
                                    position, part.column(), collation, part.descending())
                                : part)
                    .toList());
    draft.primary = recollate.apply(draft.primary);
    draft.indexes.replaceAll(recollate);
    return alteration().convert(draft, position, converter(set.using()));
  }

  /** Returns what gives some rows' new values, which have yet to be converted to the new type. */
  private Function<List<Tuple>, List<@Nullable Object>> converter(List<Token> using) {
    if (using.isEmpty()) {
      return rows -> rows.stream().<@Nullable Object>map(row -> row.value(position)).toList();
    }
    TableDraftEditor.refuseQueries(using, "USING");
    Select select =
        Select.fromRows(
            table.columns(), Token.of(Token.Type.NAME, table.name()), List.of(using), List.of());
    Function<List<Tuple>, List<@Nullable Object>> converter =
        rows -> {
          List<@Nullable Object> values = new ArrayList<>(rows.size());
          TableRules.run(
                  select,
                  table,
                  context,
                  txState,
                  new Object[0],
                  rows.stream().<@Nullable Object[]>map(Tuple::values).toList())
              .forEachRemaining(result -> values.add(result[1]));
          return values;
        };
    // A wrong expression is refused even if there are no rows.
    select.plan(context.within(table.tier()), txState, new Object[0]);
    return converter;
  }
}
