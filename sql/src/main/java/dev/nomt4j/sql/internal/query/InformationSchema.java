package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.ForeignKey;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.ViewDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.parse.Lexer;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The views of {@code information_schema}. Their names and words are PostgreSQL's. */
public enum InformationSchema {
  SCHEMATA("catalog_name schema_name"),
  TABLES("table_catalog table_schema table_name table_type is_insertable_into"),
  COLUMNS(
      "table_catalog table_schema table_name column_name ordinal_position# column_default is_nullable data_type character_maximum_length# numeric_precision# numeric_scale# datetime_precision# collation_name is_identity identity_generation"),
  VIEWS("table_catalog table_schema table_name view_definition"),
  SEQUENCES(
      "sequence_catalog sequence_schema sequence_name data_type start_value minimum_value maximum_value increment cycle_option"),
  TABLE_CONSTRAINTS(
      "constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name constraint_type is_deferrable initially_deferred"),
  KEY_COLUMN_USAGE(
      "constraint_catalog constraint_schema constraint_name table_catalog table_schema table_name column_name ordinal_position# position_in_unique_constraint#"),
  REFERENTIAL_CONSTRAINTS(
      "constraint_catalog constraint_schema constraint_name unique_constraint_catalog unique_constraint_schema unique_constraint_name match_option update_rule delete_rule"),
  CHECK_CONSTRAINTS("constraint_catalog constraint_schema constraint_name check_clause");

  public static final String NAME = "information_schema";

  /** The columns' names, with {@code #} after those of numbers. */
  private final String heading;

  InformationSchema(String heading) {
    this.heading = heading;
  }

  public List<ColumnDef> columns() {
    return Stream.of(heading.split(" ", -1))
        .map(
            name ->
                ColumnDef.plain(
                    name.replace("#", ""),
                    name.endsWith("#") ? ColumnTypes.INTEGER : ColumnTypes.TEXT,
                    true))
        .toList();
  }

  /** Lists what a query can see, so a deterministic write learns nothing of private tables. */
  public List<@Nullable Object[]> rows(StatementContext context, TransactionState txState) {
    Catalog catalog = txState.catalog().upTo(context.reach());
    Listing rows = new Listing(catalog, new ArrayList<>());
    switch (this) {
      case SCHEMATA -> catalog.schemas().forEach(schema -> rows.add(null, schema));
      case TABLES ->
          catalog
              .relations()
              .forEach(
                  relation ->
                      rows.add(
                          null,
                          relation.schema(),
                          relation.name(),
                          relation instanceof TableDef ? "BASE TABLE" : "VIEW",
                          yesOrNo(relation instanceof TableDef)));
      case COLUMNS ->
          catalog
              .relations()
              .forEach(
                  relation ->
                      rows.columns(
                          relation,
                          relation instanceof TableDef table
                              ? table.columns()
                              : viewColumns(relation, context, txState)));
      case VIEWS ->
          catalog.relations().stream()
              .filter(ViewDef.class::isInstance)
              .forEach(
                  view -> rows.add(null, view.schema(), view.name(), ((ViewDef) view).query()));
      case SEQUENCES ->
          catalog
              .sequences()
              .forEach(
                  sequence ->
                      rows.add(
                          null,
                          sequence.schema(),
                          sequence.name(),
                          "bigint",
                          "" + sequence.start(),
                          "" + sequence.min(),
                          "" + sequence.max(),
                          "" + sequence.increment(),
                          "NO"));
      case TABLE_CONSTRAINTS -> catalog.tables().forEach(rows::constraints);
      case KEY_COLUMN_USAGE -> catalog.tables().forEach(rows::keyColumns);
      case REFERENTIAL_CONSTRAINTS -> catalog.tables().forEach(rows::references);
      case CHECK_CONSTRAINTS ->
          catalog
              .tables()
              .forEach(
                  table ->
                      table
                          .checks()
                          .forEach(
                              check ->
                                  rows.add(null, table.schema(), check.name(), check.condition())));
    }
    return rows.rows;
  }

  /** A view whose table has been dropped has no columns to list. */
  private static List<ColumnDef> viewColumns(
      Relation view, StatementContext context, TransactionState txState) {
    Select all =
        Select.of(
            Lexer.stored(
                "SELECT * FROM " + Names.quote(view.schema()) + "." + Names.quote(view.name())),
            QueryPurpose.WRITE);
    try {
      return all.plan(context, txState, new Object[0]).columns().stream()
          .map(column -> ColumnDef.plain(column.label(), column.type(), true))
          .toList();
    } catch (SqlFailure broken) {
      return List.of();
    }
  }

  private static String yesOrNo(boolean answer) {
    return answer ? "YES" : "NO";
  }

  private static String words(Enum<?> constant) {
    return constant.name().replace('_', ' ');
  }

  private static String typeName(Kind kind) {
    return switch (kind) {
      case DECIMAL -> "numeric";
      case DOUBLE -> "double precision";
      case VARCHAR -> "character varying";
      case VARBINARY -> "bytea";
      case TIME -> "time without time zone";
      case TIMESTAMP -> "timestamp without time zone";
      default -> Names.lowerAscii(ColumnTypes.plain(kind).toString());
    };
  }

  /** Counts the digits of a decimal, and the bits of any other number. */
  private static @Nullable Integer precision(ColumnType type) {
    return switch (type.kind()) {
      case TINYINT -> Byte.SIZE;
      case SMALLINT -> Short.SIZE;
      case INTEGER -> Integer.SIZE;
      case BIGINT -> Long.SIZE;
      case DOUBLE -> 53;
      case DECIMAL -> type.precision();
      default -> null;
    };
  }

  private record Listing(Catalog catalog, List<@Nullable Object[]> rows) {
    void add(@Nullable Object... values) {
      rows.add(values);
    }

    void columns(Relation relation, List<ColumnDef> columns) {
      for (int i = 0; i < columns.size(); i++) {
        ColumnDef column = columns.get(i);
        ColumnType type = column.type();
        add(
            null,
            relation.schema(),
            relation.name(),
            column.name(),
            i + 1,
            column.defaultSql(),
            yesOrNo(column.nullable()),
            type.equals(ColumnTypes.TEXT) ? "text" : typeName(type.kind()),
            type.kind() != Kind.DECIMAL && type.precision() > 0 ? type.precision() : null,
            precision(type),
            ColumnTypes.isExact(type.kind()) ? type.scale() : null,
            ColumnTypes.hasTimeOfDay(type.kind()) ? 9 : null,
            column.collation().isBinary() ? null : column.collation().name(),
            yesOrNo(column.isIdentity()),
            column.isIdentity() ? words(column.identity()) : null);
      }
    }

    void constraints(TableDef table) {
      BiConsumer<String, String> add =
          (name, type) ->
              add(null, table.schema(), name, null, table.schema(), table.name(), type, "NO", "NO");
      table.keys().stream()
          .filter(IndexDef::constraint)
          .forEach(key -> add.accept(key.name(), key.isPrimary() ? "PRIMARY KEY" : "UNIQUE"));
      table.checks().forEach(check -> add.accept(check.name(), "CHECK"));
      table.foreignKeys().forEach(key -> add.accept(key.name(), "FOREIGN KEY"));
    }

    void keyColumns(TableDef table) {
      table.keys().stream()
          .filter(IndexDef::constraint)
          .forEach(key -> keyColumns(table, key.name(), key.positions(), null));
      table
          .foreignKeys()
          .forEach(
              key -> keyColumns(table, key.name(), key.columns(), catalog.resolveKey(table, key)));
    }

    private void keyColumns(
        TableDef table,
        String name,
        List<Integer> positions,
        @Nullable ResolvedForeignKey foreignKey) {
      for (int i = 0; i < positions.size(); i++) {
        add(
            null,
            table.schema(),
            name,
            null,
            table.schema(),
            table.name(),
            table.columns().get(positions.get(i)).name(),
            i + 1,
            foreignKey == null ? null : foreignKey.childColumns().indexOf(positions.get(i)) + 1);
      }
    }

    void references(TableDef table) {
      for (ForeignKey key : table.foreignKeys()) {
        ResolvedForeignKey resolved = catalog.resolveKey(table, key);
        add(
            null,
            table.schema(),
            key.name(),
            null,
            table.schema(),
            resolved == null ? null : resolved.parentKey().name(),
            "NONE",
            words(key.onUpdate()),
            words(key.onDelete()));
      }
    }
  }
}
