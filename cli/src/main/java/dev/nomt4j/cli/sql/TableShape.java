package dev.nomt4j.cli.sql;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.TargetColumn;
import dev.nomt4j.sql.internal.parse.Script;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * What reading its values from text needs to know of a table.
 *
 * @param sqlName the table's name, quoted and qualified
 * @param refersToItself whether a row may need a later one, by a foreign key
 */
public record TableShape(
    String sqlName,
    List<TargetColumn> columns,
    List<TargetColumn> primaryKey,
    boolean refersToItself) {
  /** Finds a table by its name in any case, with or without its schema. */
  public static TableShape find(Connection connection, String name) throws SQLException {
    DatabaseMetaData catalog = connection.getMetaData();
    for (String schema : List.of("main", "local")) {
      try (ResultSet tables = catalog.getTables(null, schema, "%", new String[] {"TABLE"})) {
        while (tables.next()) {
          String table = tables.getString("TABLE_NAME");
          if (name.equalsIgnoreCase(table) || name.equalsIgnoreCase(schema + "." + table)) {
            return describe(catalog, schema, table);
          }
        }
      }
    }
    throw new BadInputException(
        "there is no table "
            + BadInputException.quote(name)
            + ": create it with 'nomt sql', or with 'nomt load --create'");
  }

  private static TableShape describe(DatabaseMetaData catalog, String schema, String table)
      throws SQLException {
    List<TargetColumn> columns = new ArrayList<>();
    try (ResultSet rows = catalog.getColumns(null, schema, "%", "%")) {
      while (rows.next()) {
        if (rows.getString("TABLE_NAME").equals(table)) {
          columns.add(column(rows));
        }
      }
    }
    SortedMap<Integer, TargetColumn> key = new TreeMap<>();
    try (ResultSet rows = catalog.getPrimaryKeys(null, schema, table)) {
      while (rows.next()) {
        String name = rows.getString("COLUMN_NAME");
        key.put(
            rows.getInt("KEY_SEQ"),
            columns.stream().filter(c -> c.name().equals(name)).findFirst().orElseThrow());
      }
    }
    boolean refersToItself = false;
    try (ResultSet rows = catalog.getImportedKeys(null, schema, table)) {
      while (rows.next()) {
        refersToItself |= table.equalsIgnoreCase(rows.getString("PKTABLE_NAME"));
      }
    }
    String sqlName = Script.quote(schema) + "." + Script.quote(table);
    return new TableShape(sqlName, columns, List.copyOf(key.values()), refersToItself);
  }

  private static TargetColumn column(ResultSet row) throws SQLException {
    boolean nullable = row.getInt("NULLABLE") == DatabaseMetaData.columnNullable;
    boolean filled =
        row.getString("COLUMN_DEF") != null || row.getString("IS_AUTOINCREMENT").equals("YES");
    return new TargetColumn(
        row.getString("COLUMN_NAME"),
        TargetColumn.Kind.of(row.getInt("DATA_TYPE")),
        row.getInt("DECIMAL_DIGITS"),
        nullable,
        !nullable && !filled);
  }
}
