package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.sql.internal.catalog.ColumnDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.query.ResultColumn;
import dev.nomt4j.sql.table.ColumnType;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** The columns of a result. */
final class ColumnMetaData extends JdbcObject implements ResultSetMetaData {
  private static final int WIDEST_DISPLAY = 255;

  private final List<ResultColumn> columns;

  ColumnMetaData(List<ResultColumn> columns) {
    this.columns = columns;
  }

  private ResultColumn at(int column) throws SQLException {
    return columns.get(index(column, columns.size(), "column"));
  }

  private ColumnType.Kind kind(int column) throws SQLException {
    return at(column).type().kind();
  }

  private <T> T forAny(int column, T answer) throws SQLException {
    at(column);
    return answer;
  }

  @Override
  public int getColumnCount() {
    return columns.size();
  }

  @Override
  public String getColumnLabel(int column) throws SQLException {
    return at(column).label();
  }

  @Override
  public String getColumnName(int column) throws SQLException {
    return Optional.ofNullable(at(column).origin())
        .map(ColumnDef::name)
        .orElse(getColumnLabel(column));
  }

  @Override
  public String getTableName(int column) throws SQLException {
    return Optional.ofNullable(at(column).table()).map(TableDef::name).orElse("");
  }

  @Override
  public String getSchemaName(int column) throws SQLException {
    return Optional.ofNullable(at(column).table()).map(TableDef::schema).orElse("");
  }

  @Override
  public String getCatalogName(int column) throws SQLException {
    return forAny(column, "");
  }

  @Override
  public int getColumnType(int column) throws SQLException {
    return JdbcTypes.code(kind(column));
  }

  @Override
  public String getColumnTypeName(int column) throws SQLException {
    return JdbcTypes.name(kind(column));
  }

  @Override
  public String getColumnClassName(int column) throws SQLException {
    return JdbcTypes.objectClass(kind(column)).getName();
  }

  @Override
  public int getPrecision(int column) throws SQLException {
    return JdbcTypes.precision(at(column).type());
  }

  @Override
  public int getScale(int column) throws SQLException {
    return JdbcTypes.scale(at(column).type());
  }

  @Override
  public int getColumnDisplaySize(int column) throws SQLException {
    return Math.min(
        WIDEST_DISPLAY,
        kind(column) == ColumnType.Kind.BOOLEAN
            ? "false".length()
            : getPrecision(column) + (isSigned(column) ? 2 : 0));
  }

  @Override
  public int isNullable(int column) throws SQLException {
    return at(column).nullable() ? columnNullable : columnNoNulls;
  }

  @Override
  public boolean isAutoIncrement(int column) throws SQLException {
    return Optional.ofNullable(at(column).origin()).filter(ColumnDef::isIdentity).isPresent();
  }

  @Override
  public boolean isCaseSensitive(int column) throws SQLException {
    return kind(column) == ColumnType.Kind.VARCHAR;
  }

  @Override
  public boolean isSigned(int column) throws SQLException {
    return JdbcTypes.isNumber(kind(column));
  }

  @Override
  public boolean isSearchable(int column) throws SQLException {
    return forAny(column, true);
  }

  @Override
  public boolean isCurrency(int column) throws SQLException {
    return forAny(column, false);
  }

  @Override
  public boolean isReadOnly(int column) throws SQLException {
    return at(column).table() == null;
  }

  @Override
  public boolean isWritable(int column) throws SQLException {
    return !isReadOnly(column);
  }

  @Override
  public boolean isDefinitelyWritable(int column) throws SQLException {
    return forAny(column, false);
  }
}
