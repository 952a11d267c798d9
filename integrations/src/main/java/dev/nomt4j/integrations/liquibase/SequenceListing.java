package dev.nomt4j.integrations.liquibase;

import java.util.Objects;
import liquibase.database.Database;
import liquibase.snapshot.SnapshotGenerator;
import liquibase.snapshot.jvm.SequenceSnapshotGenerator;
import liquibase.statement.SqlStatement;
import liquibase.statement.core.RawParameterizedSqlStatement;
import liquibase.structure.DatabaseObject;
import liquibase.structure.core.Schema;

/** Tells Liquibase where to find the sequences. */
@SuppressWarnings("unchecked") // The superclass implements a generic method with a raw one.
public final class SequenceListing extends SequenceSnapshotGenerator {
  /** For the service loader. */
  public SequenceListing() {}

  @Override
  public int getPriority(Class<? extends DatabaseObject> kind, Database database) {
    return NomtLiquibaseDatabase.priorityOver(super.getPriority(kind, database), database);
  }

  @Override
  @SuppressWarnings({"unchecked", "rawtypes"}) // An array of a generic type.
  public Class<? extends SnapshotGenerator>[] replaces() {
    return new Class[] {SequenceSnapshotGenerator.class};
  }

  @Override
  protected SqlStatement getSelectSequenceStatement(Schema schema, Database database) {
    return new RawParameterizedSqlStatement(
        "SELECT sequence_name, start_value, increment AS increment_by, minimum_value AS min_value, maximum_value AS max_value FROM information_schema.sequences WHERE sequence_schema = LOWER(?)",
        Objects.requireNonNullElse(schema.getName(), "main"));
  }
}
