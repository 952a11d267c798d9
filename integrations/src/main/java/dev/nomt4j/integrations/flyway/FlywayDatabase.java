package dev.nomt4j.integrations.flyway;

import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.Connection;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;

/** A store, as Flyway sees it. */
final class FlywayDatabase extends Database<FlywayDatabase.Link> {
  /** A connection. Its schema never changes. */
  static final class Link extends Connection<FlywayDatabase> {
    Link(FlywayDatabase database, java.sql.Connection connection) {
      super(database, connection);
    }

    @Override
    protected String getCurrentSchemaNameOrSearchPath() {
      return "main";
    }

    @Override
    public FlywaySchema getSchema(String name) {
      return new FlywaySchema(jdbcTemplate, database, name);
    }
  }

  FlywayDatabase(
      Configuration configuration,
      JdbcConnectionFactory connections,
      StatementInterceptor interceptor) {
    super(configuration, connections, interceptor);
  }

  @Override
  protected Link doGetConnection(java.sql.Connection connection) {
    return new Link(this, connection);
  }

  /** The plug-in is released with the driver, so there is no version to refuse. */
  @Override
  public void ensureSupported(Configuration configuration) {}

  /** So a migration and its line of history are one commit. */
  @Override
  public boolean useSingleConnection() {
    return true;
  }

  @Override
  public boolean supportsDdlTransactions() {
    return true;
  }

  @Override
  public String getBooleanTrue() {
    return "TRUE";
  }

  @Override
  public String getBooleanFalse() {
    return "FALSE";
  }

  @Override
  public boolean catalogIsSchema() {
    return false;
  }

  @Override
  public String doQuote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  @Override
  @SuppressWarnings("rawtypes") // As Flyway declares it.
  public String getRawCreateScript(Table table, boolean baseline) {
    return """
        CREATE TABLE %s (
          installed_rank INTEGER PRIMARY KEY,
          version VARCHAR(50),
          description VARCHAR(200) NOT NULL,
          type VARCHAR(20) NOT NULL,
          script VARCHAR(1000) NOT NULL,
          checksum INTEGER,
          installed_by VARCHAR(100) NOT NULL,
          installed_on TIMESTAMP WITH TIME ZONE NOT NULL DEFAULT CURRENT_TIMESTAMP,
          execution_time INTEGER NOT NULL,
          success BOOLEAN NOT NULL);
        %s
        """
        .formatted(table, baseline ? getBaselineStatement(table) + ";" : "");
  }
}
