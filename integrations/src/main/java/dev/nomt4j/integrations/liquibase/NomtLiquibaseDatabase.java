package dev.nomt4j.integrations.liquibase;

import dev.nomt4j.sql.NomtDriver;
import liquibase.CatalogAndSchema;
import liquibase.database.AbstractJdbcDatabase;
import liquibase.database.Database;
import liquibase.database.DatabaseConnection;
import liquibase.exception.DatabaseException;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Index;
import org.jspecify.annotations.Nullable;

/**
 * A store, as Liquibase sees it. A change log names it {@code nomt4j}, as in {@code dbms="nomt4j"}.
 */
public final class NomtLiquibaseDatabase extends AbstractJdbcDatabase {
  private static final String NAME = "nomt4j";

  /** For the service loader. */
  public NomtLiquibaseDatabase() {
    setCurrentDateTimeFunction("CURRENT_TIMESTAMP");
    sequenceNextValueFunction = "nextval('%s')";
    sequenceCurrentValueFunction = "currval('%s')";
  }

  /** The change log and its lock hold times and host names, which differ from node to node. */
  @Override
  public String getLiquibaseSchemaName() {
    return "local";
  }

  @Override
  protected String getConnectionSchemaName() {
    return "main";
  }

  @Override
  protected String getDefaultDatabaseProductName() {
    return NAME;
  }

  @Override
  public String getShortName() {
    return NAME;
  }

  @Override
  public int getPriority() {
    return PRIORITY_DEFAULT;
  }

  @Override
  public boolean isCorrectDatabaseImplementation(DatabaseConnection connection)
      throws DatabaseException {
    return NAME.equals(connection.getDatabaseProductName());
  }

  @Override
  public @Nullable String getDefaultDriver(String url) {
    return url.startsWith("jdbc:nomt:") ? NomtDriver.class.getName() : null;
  }

  @Override
  public @Nullable Integer getDefaultPort() {
    return null;
  }

  /** Names match in any case, with quotes or without, so quotes do no harm. */
  @Override
  protected boolean mustQuoteObjectName(String name, Class<? extends DatabaseObject> kind) {
    return true;
  }

  @Override
  public CatalogAndSchema.CatalogAndSchemaCase getSchemaAndCatalogCase() {
    return CatalogAndSchema.CatalogAndSchemaCase.LOWER_CASE;
  }

  @Override
  public boolean supportsInitiallyDeferrableColumns() {
    return false;
  }

  @Override
  public boolean supportsTablespaces() {
    return false;
  }

  @Override
  public boolean supportsDropTableCascadeConstraints() {
    return true;
  }

  @Override
  public boolean supportsCreateIfNotExists(Class<? extends DatabaseObject> kind) {
    return true;
  }

  @Override
  public boolean requiresUsername() {
    return false;
  }

  @Override
  public boolean requiresPassword() {
    return false;
  }

  /** An index is in its table's schema. */
  @Override
  public String escapeIndexName(String catalog, String schema, String name) {
    return escapeObjectName(name, Index.class);
  }

  /**
   * Returns the priority of a listing that takes the place of a standard one, for this database
   * alone.
   */
  static int priorityOver(int standard, Database database) {
    return database instanceof NomtLiquibaseDatabase && standard != SnapshotGenerator.PRIORITY_NONE
        ? standard + SnapshotGenerator.PRIORITY_DATABASE
        : SnapshotGenerator.PRIORITY_NONE;
  }
}
