package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.internal.parse.Ddl;
import dev.nomt4j.sql.internal.value.Collation;
import dev.nomt4j.sql.table.Column;
import dev.nomt4j.sql.table.ColumnType;
import org.jspecify.annotations.Nullable;

/**
 * A column.
 *
 * @param defaultSql canonical text
 * @param backfill the value in rows that were written before the column was added
 */
public record ColumnDef(
    String name,
    ColumnType type,
    boolean nullable,
    Collation collation,
    @Nullable String defaultSql,
    Ddl.Identity identity,
    long firstIdentity,
    @Nullable Object backfill)
    implements Column {
  public static ColumnDef plain(String name, ColumnType type, boolean nullable) {
    return new ColumnDef(name, type, nullable, Collation.BINARY, null, Ddl.Identity.NONE, 1, null);
  }

  public ColumnDef named(String newName) {
    return new ColumnDef(
        newName, type, nullable, collation, defaultSql, identity, firstIdentity, backfill);
  }

  public ColumnDef withNullable(boolean allowed) {
    return new ColumnDef(
        name, type, allowed, collation, defaultSql, identity, firstIdentity, backfill);
  }

  public ColumnDef withDefault(@Nullable String sql) {
    return new ColumnDef(name, type, nullable, collation, sql, identity, firstIdentity, backfill);
  }

  public ColumnDef withType(ColumnType newType, Collation newCollation) {
    return new ColumnDef(
        name, newType, nullable, newCollation, defaultSql, identity, firstIdentity, backfill);
  }

  public ColumnDef withIdentity(Ddl.Identity kind, long first) {
    return new ColumnDef(name, type, nullable, collation, defaultSql, kind, first, backfill);
  }

  public ColumnDef backfilled(@Nullable Object value) {
    return new ColumnDef(
        name, type, nullable, collation, defaultSql, identity, firstIdentity, value);
  }

  public boolean isIdentity() {
    return identity != Ddl.Identity.NONE;
  }
}
