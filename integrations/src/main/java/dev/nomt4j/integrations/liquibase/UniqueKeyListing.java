package dev.nomt4j.integrations.liquibase;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import liquibase.Scope;
import liquibase.database.Database;
import liquibase.exception.DatabaseException;
import liquibase.executor.ExecutorService;
import liquibase.snapshot.CachedRow;
import liquibase.snapshot.DatabaseSnapshot;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.UniqueConstraintSnapshotGenerator;
import liquibase.statement.core.RawParameterizedSqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Relation;
import liquibase.structure.core.Schema;
import liquibase.structure.core.Table;
import liquibase.structure.core.UniqueConstraint;

/** Tells Liquibase where to find the unique constraints. */
@SuppressWarnings("unchecked") // The superclass implements a generic method with a raw one.
public final class UniqueKeyListing extends UniqueConstraintSnapshotGenerator {
  /** For the service loader. */
  public UniqueKeyListing() {}

  @Override
  public int getPriority(Class<? extends DatabaseObject> kind, Database database) {
    return NomtLiquibaseDatabase.priorityOver(super.getPriority(kind, database), database);
  }

  @Override
  @SuppressWarnings({"unchecked", "rawtypes"}) // An array of a generic type.
  public Class<? extends SnapshotGenerator>[] replaces() {
    return new Class[] {UniqueConstraintSnapshotGenerator.class};
  }

  @Override
  protected List<CachedRow> listConstraints(Table table, DatabaseSnapshot snapshot, Schema schema)
      throws DatabaseException {
    return keyColumns(table, snapshot.getDatabase()).stream()
        .map(row -> new CachedRow(new HashMap<>(row)))
        .toList();
  }

  @Override
  protected List<Map<String, ?>> listColumns(
      UniqueConstraint key, Database database, DatabaseSnapshot snapshot) throws DatabaseException {
    return keyColumns(key.getRelation(), database).stream()
        .filter(
            row ->
                key.getName() == null
                    || key.getName().equalsIgnoreCase((String) row.get("CONSTRAINT_NAME")))
        .toList();
  }

  private static List<Map<String, ?>> keyColumns(Relation table, Database database)
      throws DatabaseException {
    String schema = table.getSchema() == null ? null : table.getSchema().getName();
    return Scope.getCurrentScope()
        .getSingleton(ExecutorService.class)
        .getExecutor("jdbc", database)
        .queryForList(
            new RawParameterizedSqlStatement(
                """
        SELECT constraint_name, k.column_name FROM information_schema.table_constraints c
        JOIN information_schema.key_column_usage k USING (table_schema, table_name, constraint_name)
        WHERE c.constraint_type = 'UNIQUE' AND table_schema = LOWER(?) AND LOWER(table_name) = LOWER(?)
        ORDER BY 1, k.ordinal_position
        """,
                Objects.requireNonNullElse(schema, "main"),
                table.getName()));
  }
}
