package dev.nomt4j.integrations.flyway;

import java.sql.SQLException;
import java.util.List;
import org.flywaydb.core.internal.database.base.Schema;
import org.flywaydb.core.internal.database.base.Table;
import org.flywaydb.core.internal.jdbc.JdbcTemplate;

/**
 * A schema, which is a table module's. Whichever one Flyway asks for its history, that is kept in
 * {@code local}: it holds times and users' names, which differ from node to node.
 */
final class FlywaySchema extends Schema<FlywayDatabase, FlywaySchema.Stored> {
  private static final String LOCAL = "local";

  /** A table. */
  static final class Stored extends Table<FlywayDatabase, FlywaySchema> {
    Stored(JdbcTemplate jdbc, FlywayDatabase database, FlywaySchema schema, String name) {
      super(jdbc, database, schema, name);
    }

    @Override
    protected boolean doExists() throws SQLException {
      return schema.names("BASE TABLE").stream().anyMatch(name::equalsIgnoreCase);
    }

    /** There are no locks. Of two migrations that run at once, the later fails to commit. */
    @Override
    protected void doLock() {}

    @Override
    protected void doDrop() throws SQLException {
      jdbcTemplate.execute("DROP TABLE IF EXISTS " + this + " CASCADE");
    }
  }

  FlywaySchema(JdbcTemplate jdbc, FlywayDatabase database, String name) {
    super(jdbc, database, name);
  }

  private List<String> names(String type) throws SQLException {
    return jdbcTemplate.queryForStringList(
        "SELECT table_name FROM information_schema.tables WHERE table_schema = LOWER(?) AND table_type = ?",
        name,
        type);
  }

  private List<String> sequences() throws SQLException {
    return jdbcTemplate.queryForStringList(
        "SELECT sequence_name FROM information_schema.sequences WHERE sequence_schema = LOWER(?)",
        name);
  }

  @Override
  protected boolean doExists() throws SQLException {
    return jdbcTemplate.queryForInt(
            "SELECT COUNT(*) FROM information_schema.schemata WHERE schema_name = LOWER(?)", name)
        > 0;
  }

  @Override
  protected boolean doEmpty() throws SQLException {
    return names("BASE TABLE").isEmpty() && names("VIEW").isEmpty() && sequences().isEmpty();
  }

  /** The driver refuses this, and says why. */
  @Override
  protected void doCreate() throws SQLException {
    jdbcTemplate.execute("CREATE SCHEMA " + this);
  }

  @Override
  protected void doDrop() throws SQLException {
    jdbcTemplate.execute("DROP SCHEMA " + this);
  }

  @Override
  protected void doClean() throws SQLException {
    for (String view : names("VIEW")) {
      jdbcTemplate.execute("DROP VIEW " + database.quote(name, view));
    }
    for (Stored table : doAllTables()) {
      table.drop();
    }
    for (String sequence : sequences()) {
      jdbcTemplate.execute("DROP SEQUENCE " + database.quote(name, sequence));
    }
    getTable(database.getConfiguration().getTable()).drop();
  }

  @Override
  protected Stored[] doAllTables() throws SQLException {
    return names("BASE TABLE").stream()
        .map(table -> new Stored(jdbcTemplate, database, this, table))
        .toArray(Stored[]::new);
  }

  @Override
  public Stored getTable(String table) {
    boolean history = table.equals(database.getConfiguration().getTable());
    return new Stored(
        jdbcTemplate,
        database,
        history ? new FlywaySchema(jdbcTemplate, database, LOCAL) : this,
        table);
  }
}
