package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.engine.Client;
import dev.nomt4j.sql.internal.engine.ParsedStatement;
import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.value.ColumnTypes;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.table.ColumnType;
import dev.nomt4j.sql.table.ColumnType.Kind;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tables, columns, keys and indexes that a connection sees. */
final class NomtMetaData extends MetaDataConstants {
  NomtMetaData(NomtConnection connection) {
    super(connection);
  }

  private Catalog catalog() throws SQLException {
    return connection.call(Client::catalog);
  }

  private List<Relation> matching(@Nullable String schemaPattern, @Nullable String namePattern)
      throws SQLException {
    Predicate<String> schemas = MetaDataListing.like(schemaPattern);
    Predicate<String> names = MetaDataListing.like(namePattern);
    return catalog().relations().stream()
        .filter(relation -> schemas.test(relation.schema()) && names.test(relation.name()))
        .toList();
  }

  /** Returns a test for the table that a name finds, or for any if there is no name. */
  private static Predicate<TableDef> named(
      Catalog catalog, @Nullable String schema, @Nullable String name) {
    return table ->
        name == null
            ? schema == null || Names.same(schema, table.schema())
            : catalog.find(schema, name) == table;
  }

  private List<TableDef> tables(@Nullable String schema, @Nullable String name)
      throws SQLException {
    Catalog catalog = catalog();
    return catalog.tables().stream().filter(named(catalog, schema, name)).toList();
  }

  @Override
  public Connection getConnection() {
    return connection;
  }

  @Override
  public @Nullable String getURL() {
    return connection.url();
  }

  @Override
  public boolean isReadOnly() throws SQLException {
    return connection.isReadOnly();
  }

  @Override
  public ResultSet getSchemas() throws SQLException {
    return getSchemas(null, null);
  }

  @Override
  public ResultSet getSchemas(@Nullable String catalog, @Nullable String pattern)
      throws SQLException {
    MetaDataListing listing = new MetaDataListing("TABLE_SCHEM TABLE_CATALOG");
    catalog().schemas().stream()
        .filter(MetaDataListing.like(pattern))
        .forEach(schema -> listing.add(schema));
    return listing.sortedBy(connection, 1);
  }

  @Override
  public ResultSet getTableTypes() {
    MetaDataListing listing = new MetaDataListing("TABLE_TYPE");
    listing.add("SEQUENCE");
    listing.add("TABLE");
    listing.add("VIEW");
    return listing.sortedBy(connection);
  }

  @Override
  public ResultSet getTables(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name,
      String @Nullable [] types)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME TABLE_TYPE REMARKS TYPE_CAT TYPE_SCHEM TYPE_NAME SELF_REFERENCING_COL_NAME REF_GENERATION");
    for (Relation relation : matching(schema, name)) {
      String type = relation instanceof TableDef ? "TABLE" : "VIEW";
      if (types == null || Stream.of(types).anyMatch(type::equalsIgnoreCase)) {
        listing.add(null, relation.schema(), relation.name(), type);
      }
    }
    // Most callers that name no types take whatever they are given for a table.
    if (types != null
        && Stream.of(types).anyMatch("SEQUENCE"::equalsIgnoreCase)
        && MetaDataListing.like(schema).test(Catalog.MAIN)) {
      catalog().sequences().stream()
          .map(SequenceDef::name)
          .filter(MetaDataListing.like(name))
          .forEach(sequence -> listing.add(null, Catalog.MAIN, sequence, "SEQUENCE"));
    }
    return listing.sortedBy(connection, 4, 2, 3);
  }

  @Override
  public ResultSet getColumns(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String table,
      @Nullable String name)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE# BUFFER_LENGTH# DECIMAL_DIGITS# NUM_PREC_RADIX# NULLABLE# REMARKS COLUMN_DEF SQL_DATA_TYPE# SQL_DATETIME_SUB# CHAR_OCTET_LENGTH# ORDINAL_POSITION# IS_NULLABLE SCOPE_CATALOG SCOPE_SCHEMA SCOPE_TABLE SOURCE_DATA_TYPE# IS_AUTOINCREMENT IS_GENERATEDCOLUMN");
    for (Relation relation : matching(schema, table)) {
      List<ColumnDef> columns =
          relation instanceof TableDef stored ? stored.columns() : viewColumns(relation);
      for (int i = 0; i < columns.size(); i++) {
        ColumnDef column = columns.get(i);
        ColumnType type = column.type();
        if (MetaDataListing.like(name).test(column.name())) {
          listing.add(
              null,
              relation.schema(),
              relation.name(),
              column.name(),
              JdbcTypes.code(type.kind()),
              JdbcTypes.name(type.kind()),
              JdbcTypes.precision(type),
              null,
              JdbcTypes.scale(type),
              10,
              column.nullable() ? columnNullable : columnNoNulls,
              null,
              column.defaultSql(),
              null,
              null,
              null,
              i + 1,
              yesOrNo(column.nullable()),
              null,
              null,
              null,
              null,
              yesOrNo(column.isIdentity()),
              "NO");
        }
      }
    }
    return listing.sortedBy(connection, 2, 3, 17);
  }

  private static String yesOrNo(boolean answer) {
    return answer ? "YES" : "NO";
  }

  /** A view whose table has been dropped has no columns to list. */
  private List<ColumnDef> viewColumns(Relation view) throws SQLException {
    ParsedStatement query =
        new ParsedStatement(
            "SELECT * FROM " + Names.quote(view.schema()) + "." + Names.quote(view.name()));
    try {
      return connection.call(client -> client.describe(query, new Object[0])).stream()
          .map(column -> ColumnDef.plain(column.label(), column.type(), column.nullable()))
          .toList();
    } catch (SQLSyntaxErrorException broken) {
      return List.of();
    }
  }

  @Override
  public ResultSet getPrimaryKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String name)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing("TABLE_CAT TABLE_SCHEM TABLE_NAME COLUMN_NAME KEY_SEQ# PK_NAME");
    for (TableDef table : tables(schema, name)) {
      for (String column : table.primaryKey()) {
        listing.add(
            null,
            table.schema(),
            table.name(),
            column,
            table.primaryKey().indexOf(column) + 1,
            table.primary().name());
      }
    }
    return listing.sortedBy(connection, 4);
  }

  @Override
  public ResultSet getBestRowIdentifier(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name,
      int scope,
      boolean nullable)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing(
            "SCOPE# COLUMN_NAME DATA_TYPE# TYPE_NAME COLUMN_SIZE# BUFFER_LENGTH# DECIMAL_DIGITS# PSEUDO_COLUMN#");
    for (TableDef table : tables(schema, name)) {
      for (IndexDef.Part part : table.primary().parts()) {
        ColumnType type = part.column().type();
        listing.add(
            bestRowSession,
            part.column().name(),
            JdbcTypes.code(type.kind()),
            JdbcTypes.name(type.kind()),
            JdbcTypes.precision(type),
            null,
            JdbcTypes.scale(type),
            bestRowNotPseudo);
      }
    }
    return listing.sortedBy(connection);
  }

  @Override
  public ResultSet getIndexInfo(
      @Nullable String catalog,
      @Nullable String schema,
      @Nullable String name,
      boolean unique,
      boolean approximate)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing(
            "TABLE_CAT TABLE_SCHEM TABLE_NAME NON_UNIQUE? INDEX_QUALIFIER INDEX_NAME TYPE# ORDINAL_POSITION# COLUMN_NAME ASC_OR_DESC CARDINALITY# PAGES# FILTER_CONDITION");
    for (TableDef table : tables(schema, name)) {
      for (IndexDef index : table.keys()) {
        for (int i = 0; i < index.parts().size() && (index.unique() || !unique); i++) {
          IndexDef.Part part = index.parts().get(i);
          listing.add(
              null,
              table.schema(),
              table.name(),
              !index.unique(),
              null,
              index.name(),
              tableIndexOther,
              i + 1,
              part.column().name(),
              part.descending() ? "D" : "A");
        }
      }
    }
    return listing.sortedBy(connection, 4, 6, 8);
  }

  @Override
  public ResultSet getImportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String table)
      throws SQLException {
    return foreignKeys(null, null, schema, table).sortedBy(connection, 2, 3, 12, 9);
  }

  @Override
  public ResultSet getExportedKeys(
      @Nullable String catalog, @Nullable String schema, @Nullable String table)
      throws SQLException {
    return getCrossReference(catalog, schema, table, null, null, null);
  }

  @Override
  public ResultSet getCrossReference(
      @Nullable String parentCatalog,
      @Nullable String parentSchema,
      @Nullable String parent,
      @Nullable String childCatalog,
      @Nullable String childSchema,
      @Nullable String child)
      throws SQLException {
    return foreignKeys(parentSchema, parent, childSchema, child).sortedBy(connection, 6, 7, 12, 9);
  }

  private MetaDataListing foreignKeys(
      @Nullable String parentSchema,
      @Nullable String parentName,
      @Nullable String childSchema,
      @Nullable String childName)
      throws SQLException {
    MetaDataListing listing =
        new MetaDataListing(
            "PKTABLE_CAT PKTABLE_SCHEM PKTABLE_NAME PKCOLUMN_NAME FKTABLE_CAT FKTABLE_SCHEM FKTABLE_NAME FKCOLUMN_NAME KEY_SEQ# UPDATE_RULE# DELETE_RULE# FK_NAME PK_NAME DEFERRABILITY#");
    Catalog catalog = catalog();
    catalog.tables().stream()
        .filter(named(catalog, parentSchema, parentName))
        .flatMap(parent -> catalog.foreignKeysTo(parent).stream())
        .filter(foreignKey -> named(catalog, childSchema, childName).test(foreignKey.child()))
        .forEach(
            foreignKey -> {
              for (int i = 0; i < foreignKey.childColumns().size(); i++) {
                listing.add(
                    null,
                    foreignKey.parent().schema(),
                    foreignKey.parent().name(),
                    foreignKey.parentKey().columnNames().get(i),
                    null,
                    foreignKey.child().schema(),
                    foreignKey.child().name(),
                    foreignKey.child().columns().get(foreignKey.childColumns().get(i)).name(),
                    i + 1,
                    rule(foreignKey.key().onUpdate()),
                    rule(foreignKey.key().onDelete()),
                    foreignKey.key().name(),
                    foreignKey.parentKey().name(),
                    importedKeyNotDeferrable);
              }
            });
    return listing;
  }

  private static int rule(Ddl.Reaction reaction) {
    return switch (reaction) {
      case NO_ACTION -> importedKeyNoAction;
      case RESTRICT -> importedKeyRestrict;
      case CASCADE -> importedKeyCascade;
      case SET_NULL -> importedKeySetNull;
    };
  }

  @Override
  public ResultSet getTypeInfo() {
    MetaDataListing listing =
        new MetaDataListing(
            "TYPE_NAME DATA_TYPE# PRECISION# LITERAL_PREFIX LITERAL_SUFFIX CREATE_PARAMS NULLABLE# CASE_SENSITIVE? SEARCHABLE# UNSIGNED_ATTRIBUTE? FIXED_PREC_SCALE? AUTO_INCREMENT? LOCAL_TYPE_NAME MINIMUM_SCALE# MAXIMUM_SCALE# SQL_DATA_TYPE# SQL_DATETIME_SUB# NUM_PREC_RADIX#");
    for (Kind kind : Kind.values()) {
      ColumnType type = ColumnTypes.plain(kind);
      String prefix =
          JdbcTypes.isNumber(kind) || kind == Kind.BOOLEAN
              ? null
              : kind == Kind.VARCHAR ? "'" : kind == Kind.VARBINARY ? "X'" : type + " '";
      String parameters =
          kind == Kind.DECIMAL
              ? "precision,scale"
              : kind == Kind.VARCHAR || kind == Kind.VARBINARY ? "length" : null;
      listing.add(
          JdbcTypes.name(kind),
          JdbcTypes.code(kind),
          JdbcTypes.precision(type),
          prefix,
          prefix == null ? null : "'",
          parameters,
          typeNullable,
          kind == Kind.VARCHAR,
          typeSearchable,
          false,
          false,
          ColumnTypes.isInteger(kind),
          null,
          0,
          kind == Kind.DECIMAL ? ColumnTypes.MAX_DIGITS : JdbcTypes.scale(type),
          null,
          null,
          10);
    }
    return listing.sortedBy(connection, 2);
  }
}
