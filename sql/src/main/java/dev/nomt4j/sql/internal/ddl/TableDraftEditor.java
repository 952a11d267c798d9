package dev.nomt4j.sql.internal.ddl;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.CheckDef;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.ForeignKey;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Expression;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.parse.Tokens;
import dev.nomt4j.sql.internal.query.CanonicalText;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.ColumnType;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Adds the columns and constraints of a statement to a draft, and refuses those that make no sense.
 */
final class TableDraftEditor {
  private static final Object[] NO_PARAMETERS = {};

  /** Leaves room in a name for a suffix, even if every character takes two chars. */
  private static final int MAX_STEM = Names.MAX_LENGTH / 2 - 10;

  private final StatementContext context;
  private final TransactionState txState;
  private final TableDraft draft;

  TableDraftEditor(StatementContext context, TransactionState txState, TableDraft draft) {
    this.context = context.within(draft.tier);
    this.txState = txState;
    this.draft = draft;
  }

  /** Columns go first, since a constraint may be written before those that it names. */
  void add(List<Ddl.Element> elements) {
    for (Ddl.Element element : elements) {
      if (element instanceof Ddl.ColumnSpec column) {
        addColumn(column);
      }
    }
    for (Ddl.Element element : elements) {
      if (element instanceof Ddl.KeySpec key && key.primary()) {
        if (!draft.primary.parts().isEmpty()) {
          throw key.columns()
              .get(0)
              .name()
              .failure(SqlState.INVALID, "table " + draft.name + " already has a primary key");
        }
        setPrimaryKey(key.name(), key.columns());
      } else if (element instanceof Ddl.KeySpec key) {
        List<IndexDef.Part> parts = parts(key.columns());
        draft.indexes.add(
            new IndexDef(
                draft.nextIndexId++,
                name(key.name(), parts.stream().map(IndexDef.Part::position).toList(), "key"),
                true,
                true,
                parts));
      } else if (element instanceof Ddl.CheckSpec check) {
        addCheck(check);
      } else if (element instanceof Ddl.ForeignKeySpec key) {
        addForeignKey(key);
      }
    }
  }

  private void addColumn(Ddl.ColumnSpec spec) {
    Token name = spec.name();
    boolean identity = spec.identity() != Ddl.Identity.NONE;
    if (draft.columns.stream().anyMatch(column -> Names.same(column.name(), name.text()))) {
      throw name.failure(
          SqlState.COLUMN_EXISTS, "table " + draft.name + " already has a column " + name.text());
    } else if (draft.columns.size() == TableDef.MAX_COLUMNS) {
      throw name.failure(
          SqlState.LIMIT, "a table has at most " + TableDef.MAX_COLUMNS + " columns");
    }
    draft.columns.add(
        new ColumnDef(
            name.text(),
            spec.type(),
            !spec.notNull() && !identity,
            collation(spec.collation(), spec.type(), Collation.BINARY),
            null,
            spec.identity(),
            spec.firstIdentity(),
            null));
    setDefault(name, draft.columns.size() - 1, spec.defaultValue());
  }

  /**
   * Sets or, given no tokens, drops a column's default. It is checked against the column as that
   * now is.
   */
  void setDefault(Token place, int position, List<Token> value) {
    ColumnDef column = draft.columns.get(position);
    if (column.isIdentity()
        && (!ColumnTypes.isInteger(column.type().kind())
            || !value.isEmpty()
            || draft.columns.stream().filter(ColumnDef::isIdentity).count() > 1)) {
      throw place.failure(
          SqlState.INVALID,
          "an identity column is an integer without a default, and a table has only one");
    }
    draft.columns.set(
        position,
        column.withDefault(value.isEmpty() ? null : CanonicalText.ofQuery(value, Catalog.EMPTY)));
    if (!value.isEmpty()) {
      checkDefault(position, value);
    }
  }

  private void checkDefault(int position, List<Token> tokens) {
    refuseQueries(tokens, "a default");
    if (Expression.read(new Tokens(tokens)) instanceof Expression.Literal literal) {
      try {
        draft.build().convert(position, literal.value());
      } catch (SqlFailure e) {
        throw tokens.get(0).locate(e);
      }
    } else {
      Select.ofValues(List.of(tokens)).plan(context, txState, NO_PARAMETERS);
    }
  }

  static void refuseQueries(List<Token> tokens, String what) {
    for (Token token : tokens) {
      if (token.isAny(Set.of("SELECT", "VALUES", "TABLE", "OVER"))) {
        throw token.failure(SqlState.INVALID, what + " cannot contain a query or a window");
      }
    }
  }

  Collation collation(@Nullable Token name, ColumnType type, Collation otherwise) {
    if (name == null) {
      return otherwise;
    } else if (type.kind() != ColumnType.Kind.VARCHAR) {
      throw name.failure(SqlState.INVALID, "only text has a collation, not " + type);
    }
    try {
      return txState.committed().stores().collations().registered(name.text());
    } catch (SqlFailure e) {
      throw name.locate(e);
    }
  }

  List<IndexDef.Part> parts(List<Ddl.KeyColumn> columns) {
    TableDef table = draft.build();
    List<Integer> positions = table.positions(columns.stream().map(Ddl.KeyColumn::name).toList());
    return IntStream.range(0, columns.size())
        .mapToObj(
            i -> {
              ColumnDef column = table.columns().get(positions.get(i));
              return new IndexDef.Part(
                  positions.get(i),
                  column,
                  collation(columns.get(i).collation(), column.type(), column.collation()),
                  columns.get(i).descending());
            })
        .toList();
  }

  void setPrimaryKey(@Nullable Token name, List<Ddl.KeyColumn> columns) {
    List<IndexDef.Part> parts = parts(columns);
    parts.forEach(part -> draft.columns.set(part.position(), part.column().withNullable(false)));
    draft.primary = TableDraft.hiddenKey();
    if (!parts.isEmpty()) {
      draft.primary = new IndexDef(0, name(name, List.of(), "pkey"), true, true, parts);
    }
  }

  private void addCheck(Ddl.CheckSpec spec) {
    refuseQueries(spec.condition(), "a CHECK");
    TableDef table = draft.build();
    Plan plan =
        Select.fromRows(
                table.columns(),
                Token.of(Token.Type.NAME, table.name()),
                List.of(spec.condition()),
                List.of())
            .plan(context, txState, NO_PARAMETERS);
    Token place = spec.condition().get(0);
    if (plan.columns().get(1).type().kind() != ColumnType.Kind.BOOLEAN) {
      throw place.failure(
          SqlState.INVALID,
          "a CHECK must be true or false, not " + plan.columns().get(1).type().kind());
    } else if (plan.nondeterminism() != null
        || Select.firstDraw(spec.condition()) != null
        || readsState(spec.condition())) {
      throw place.failure(SqlState.INVALID, "a CHECK must depend on the row alone");
    }
    Set<Integer> used = new TreeSet<>();
    String condition =
        CanonicalText.ofExpression(
            spec.condition(),
            table,
            position -> {
              used.add(position);
              return table.columns().get(position).name();
            });
    draft.checks.add(
        new CheckDef(
            name(spec.name(), used.size() == 1 ? List.copyOf(used) : List.of(), "check"),
            condition));
  }

  private static boolean readsState(List<Token> condition) {
    return IntStream.range(0, condition.size())
        .anyMatch(
            i ->
                condition.get(i).is("NOMT_ROOT")
                    || (i > 0
                        && condition.get(i).is("(")
                        && Names.same(condition.get(i - 1).text(), "CURRVAL")));
  }

  private void addForeignKey(Ddl.ForeignKeySpec spec) {
    TableDef table = draft.build();
    List<Integer> columns = table.positions(spec.columns());
    Token parentName = spec.parent().name();
    String schema = spec.parent().schemaName();
    Relation parent =
        Names.same(parentName.text(), table.name())
            ? table
            : txState.catalog().find(table.schema(), parentName.text());
    // Tables outside the root differ from node to node, so a table within it takes no notice of
    // them.
    boolean elsewhere =
        parent == null
            && table.tier() != StorageTier.STATE
            && txState.catalog().find(spec.parent()) != null;
    if (schema != null ? !Names.same(schema, table.schema()) : elsewhere) {
      throw parentName.failure(
          SqlState.INVALID,
          "a foreign key of "
              + table
              + " can refer only to a table in the schema "
              + table.schema());
    } else if (parent instanceof ViewDef) {
      throw parentName.failure(
          SqlState.INVALID, "a foreign key cannot refer to the view " + parent.name());
    } else if (!spec.parentColumns().isEmpty() && spec.parentColumns().size() != columns.size()) {
      throw parentName.failure(
          SqlState.INVALID,
          "a foreign key of "
              + columns.size()
              + " columns refers to "
              + spec.parentColumns().size());
    }
    List<String> targets =
        spec.parentColumns().stream()
            .map(
                column ->
                    parent instanceof TableDef known
                        ? known.columns().get(known.position(column)).name()
                        : column.text())
            .toList();
    draft.foreignKeys.add(
        new ForeignKey(
            name(spec.name(), columns, "fkey"),
            columns,
            parent == null ? parentName.text() : parent.name(),
            targets,
            spec.onDelete(),
            spec.onUpdate()));
  }

  /**
   * Returns a constraint's given name, or makes one from the table's, the columns' and a suffix.
   */
  String name(@Nullable Token given, List<Integer> columns, String suffix) {
    Predicate<String> taken =
        name -> draft.constraintNames().anyMatch(other -> Names.same(other, name));
    if (given != null) {
      if (taken.test(given.text())) {
        throw given.failure(
            SqlState.INDEX_EXISTS,
            "table " + draft.name + " already has a constraint or an index " + given.text());
      }
      return given.text();
    }
    String words =
        Stream.concat(
                Stream.of(draft.name),
                columns.stream().map(position -> draft.columns.get(position).name()))
            .collect(Collectors.joining("_"));
    String stem =
        words.substring(
                0,
                words.offsetByCodePoints(
                    0, Math.min(words.codePointCount(0, words.length()), MAX_STEM)))
            + "_"
            + suffix;
    String name = stem;
    for (int n = 2; taken.test(name); n++) {
      name = stem + n;
    }
    return name;
  }
}
