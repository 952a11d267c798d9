package dev.nomt4j.sql.internal.ddl;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.TableDraft;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.parse.Token;
import dev.nomt4j.sql.internal.query.CanonicalText;
import dev.nomt4j.sql.internal.query.Plan;
import dev.nomt4j.sql.internal.query.QueryPurpose;
import dev.nomt4j.sql.internal.query.Select;
import dev.nomt4j.sql.internal.query.StatementContext;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs a statement that changes the schema. */
public final class SchemaEditor {
  private final StatementContext context;
  private final TransactionState txState;
  private final Catalog catalog;
  private final String defaultSchema;

  private SchemaEditor(StatementContext context, TransactionState txState, String defaultSchema) {
    this.context = context;
    this.txState = txState;
    this.catalog = txState.catalog();
    this.defaultSchema = defaultSchema;
  }

  public static TransactionState run(
      Ddl command, StatementContext context, TransactionState txState, String defaultSchema) {
    context.work().write(1, 0);
    SchemaEditor editor = new SchemaEditor(context, txState, defaultSchema);
    if (command instanceof Ddl.CreateTable create) {
      return editor.createTable(create);
    } else if (command instanceof Ddl.CreateView create) {
      return editor.createView(create);
    } else if (command instanceof Ddl.CreateIndex create) {
      return editor.createIndex(create);
    } else if (command instanceof Ddl.Drop drop) {
      return new Removal(context, txState).drop(drop);
    } else if (command instanceof Ddl.Truncate truncate) {
      return new Removal(context, txState).truncate(truncate);
    } else if (command instanceof Ddl.CreateSequence create) {
      return Sequences.create(create, txState);
    } else if (command instanceof Ddl.AlterSequence alter) {
      return Sequences.alter(alter, txState);
    }
    return editor.alter((Ddl.Alter) command);
  }

  private TransactionState alter(Ddl.Alter alter) {
    if (alter.ifExists() && catalog.find(alter.table()) == null) {
      return txState;
    }
    TableDef first = catalog.table(alter.table());
    String name = first.name();
    TransactionState state = txState;
    for (Ddl.Alteration alteration : alter.alterations()) {
      TableDef table = (TableDef) requireNonNull(state.catalog().find(first.schema(), name));
      if (!changesNothing(alteration, table)) {
        TransactionState cleared = new Removal(context, state).clearFor(alteration, table);
        TableAlteration step =
            new TableAlteration(
                context,
                cleared,
                (TableDef) requireNonNull(cleared.catalog().find(first.schema(), name)));
        state =
            Views.keepWorking(
                context,
                state,
                step.run(alteration),
                table,
                alteration instanceof Ddl.DropColumn drop && drop.cascade());
        name = alteration instanceof Ddl.RenameTable rename ? rename.to().text() : name;
      }
    }
    return state;
  }

  /** Returns whether an IF EXISTS or an IF NOT EXISTS rules an alteration out. */
  private static boolean changesNothing(Ddl.Alteration alteration, TableDef table) {
    if (alteration instanceof Ddl.Add add) {
      return add.ifNotExists()
          && table.position(((Ddl.ColumnSpec) add.elements().get(0)).name().text()) >= 0;
    } else if (alteration instanceof Ddl.DropColumn drop) {
      return drop.ifExists() && table.position(drop.name().text()) < 0;
    }
    return alteration instanceof Ddl.DropConstraint drop
        && drop.ifExists()
        && table.draft().constraintNames().noneMatch(name -> Names.same(name, drop.name().text()));
  }

  private TableStores stores() {
    return txState.committed().stores();
  }

  /**
   * Returns whether there is nothing to do, or throws if the name is taken and that is an error.
   */
  static boolean exists(Catalog catalog, String schema, Token name, boolean ifNotExists) {
    Relation existing = catalog.find(schema, name.text());
    if (existing != null && !ifNotExists) {
      throw name.failure(
          SqlState.TABLE_EXISTS,
          "there is already a " + Catalog.kindOf(existing) + " " + existing.name());
    }
    return existing != null;
  }

  private TransactionState createTable(Ddl.CreateTable create) {
    String written = create.name().schemaName();
    String schema =
        create.module() != null
            ? TableStores.schemaOf(create.module().text())
            : written != null ? Names.fold(written) : defaultSchema;
    if (written != null && !Names.same(written, schema)) {
      throw create
          .name()
          .name()
          .failure(
              SqlState.INVALID,
              "that module's tables are in the schema " + schema + ", not " + written);
    }
    StorageTier tier = stores().tierOf(schema);
    if (exists(catalog, schema, create.name().name(), create.ifNotExists())) {
      return txState;
    }
    TableDraft draft =
        new TableDraft(
            tier, schema, create.name().name().text(), catalog.section(tier).nextNumber());
    draft.options.putAll(create.options());
    new TableDraftEditor(context, txState, draft).add(create.elements());
    TableDef table = draft.build();
    try {
      txState.committed().module(schema).validate(table);
    } catch (IllegalArgumentException e) {
      throw SqlState.INVALID.failure(String.valueOf(e.getMessage()));
    }
    return txState.with(catalog.with(table).checkedAround(table));
  }

  private TransactionState createView(Ddl.CreateView create) {
    Token name = create.name().name();
    String written = create.name().schemaName();
    boolean meantForRoot = written == null && defaultSchema.equals(Catalog.MAIN);
    Catalog rivals = meantForRoot ? catalog.upTo(StorageTier.STATE) : catalog;
    if (create.ifNotExists() && rivals.find(create.name()) != null) {
      return txState;
    }
    Token draw = Select.firstDraw(create.query());
    if (draw != null) {
      throw draw.failure(SqlState.NOT_SUPPORTED, "a view that moves a sequence is not supported");
    }
    Plan plan = planView(create.query());
    // A view lasts no longer than what it reads, and only one that reads the state is in the root.
    Relation frailest =
        plan.relations().stream()
            .max(Comparator.comparing(Relation::tier).thenComparing(Relation::schema))
            .orElse(null);
    String schema =
        written != null
            ? Names.fold(written)
            : frailest == null ? defaultSchema : frailest.schema();
    StorageTier tier = stores().tierOf(schema);
    if (frailest != null && frailest.tier().compareTo(tier) > 0) {
      throw name.failure(
          SqlState.INVALID,
          "a view in the schema "
              + schema
              + " cannot read "
              + frailest.schema()
              + "."
              + frailest.name());
    }
    if (create.ifNotExists() && catalog.upTo(tier).find(create.name()) != null) {
      return txState;
    }
    Relation replaced =
        create.orReplace() && catalog.find(schema, name.text()) instanceof ViewDef old ? old : null;
    if (replaced == null) {
      exists(catalog, schema, name, false);
    } else if (plan.relations().contains(replaced)) {
      throw name.failure(SqlState.INVALID, "view " + name.text() + " cannot read itself");
    }
    List<String> columns =
        create.columns().isEmpty()
            ? Views.columnNames(plan, create.query(), catalog.upTo(tier))
            : create.columns().stream().map(Token::text).toList();
    if (columns.size() != plan.columns().size()) {
      throw name.failure(
          SqlState.INVALID,
          "view "
              + name.text()
              + " names "
              + columns.size()
              + " columns, and its query gives "
              + plan.columns().size());
    }
    TransactionState created =
        txState.with(
            catalog.with(
                Views.checked(
                    new ViewDef(
                        tier,
                        schema,
                        name.text(),
                        columns,
                        CanonicalText.ofQuery(create.query(), catalog.upTo(tier))))));
    return replaced == null
        ? created
        : Views.keepWorking(context, txState, created, replaced, false);
  }

  /** A query that reads only the state is planned, and refused, as on a node that has no more. */
  private Plan planView(List<Token> query) {
    Select select = Select.of(query, QueryPurpose.READ);
    try {
      return select.plan(context.within(StorageTier.STATE), txState, new Object[0]);
    } catch (SqlFailure e) {
      if (e.state() != SqlState.NO_SUCH_TABLE) {
        throw e;
      }
      Plan plan = select.plan(context, txState, new Object[0]);
      if (plan.relations().stream().allMatch(relation -> relation.tier() == StorageTier.STATE)) {
        throw e;
      }
      return plan;
    }
  }

  static @Nullable TableDef tableWithIndex(Catalog catalog, @Nullable String schema, String name) {
    return catalog.tables().stream()
        .filter(
            table ->
                (schema == null || Names.same(schema, table.schema()))
                    && table.indexes().stream()
                        .anyMatch(index -> !index.constraint() && Names.same(index.name(), name)))
        .findFirst()
        .orElse(null);
  }

  private TransactionState createIndex(Ddl.CreateIndex create) {
    TableDef table = catalog.table(create.table());
    Token given = create.name();
    if (given != null && hasIndex(table, given.text())) {
      if (create.ifNotExists()) {
        return txState;
      }
      throw given.failure(SqlState.INDEX_EXISTS, "there is already an index " + given.text());
    }
    TableDraft draft = table.draft();
    TableDraftEditor design = new TableDraftEditor(context, txState, draft);
    List<IndexDef.Part> parts = design.parts(create.columns());
    String stem = design.name(given, parts.stream().map(IndexDef.Part::position).toList(), "idx");
    String name = stem;
    for (int n = 2; hasIndex(table, name); n++) {
      name = stem + n;
    }
    draft.indexes.add(new IndexDef(draft.nextIndexId++, name, create.unique(), false, parts));
    return new TableAlteration(context, txState, table).redefine(draft);
  }

  private boolean hasIndex(TableDef table, String name) {
    return table.keys().stream().anyMatch(key -> Names.same(key.name(), name))
        || tableWithIndex(catalog, table.schema(), name) != null;
  }
}
