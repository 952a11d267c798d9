package dev.nomt4j.integrations.liquibase;

import liquibase.database.Database;
import liquibase.sql.Sql;
import liquibase.sql.UnparsedSql;
import liquibase.sqlgenerator.SqlGeneratorChain;
import liquibase.sqlgenerator.core.RenameTableGenerator;
import liquibase.statement.core.RenameTableStatement;
import liquibase.structure.core.Table;

/** Liquibase would write a bare RENAME. */
public final class TableRenaming extends RenameTableGenerator {
  /** For the service loader. */
  public TableRenaming() {}

  @Override
  public int getPriority() {
    return PRIORITY_DATABASE;
  }

  @Override
  public boolean supports(RenameTableStatement rename, Database database) {
    return database instanceof NomtLiquibaseDatabase;
  }

  @Override
  @SuppressWarnings("rawtypes") // As Liquibase declares it.
  public Sql[] generateSql(
      RenameTableStatement rename, Database database, SqlGeneratorChain chain) {
    String from = database.escapeTableName(null, rename.getSchemaName(), rename.getOldTableName());
    String to = database.escapeObjectName(rename.getNewTableName(), Table.class);
    return new Sql[] {
      new UnparsedSql(
          "ALTER TABLE " + from + " RENAME TO " + to,
          getAffectedOldTable(rename),
          getAffectedNewTable(rename))
    };
  }
}
