package dev.nomt4j.integrations.liquibase;

import java.util.Locale;
import liquibase.database.Database;
import liquibase.datatype.DataTypeInfo;
import liquibase.datatype.DatabaseDataType;
import liquibase.datatype.LiquibaseDataType;
import liquibase.datatype.core.TimestampType;

/** Liquibase would drop the time zone of a timestamp. */
@DataTypeInfo(
    name = "timestamp",
    aliases = {
      "java.sql.Types.TIMESTAMP",
      "java.sql.Types.TIMESTAMP_WITH_TIMEZONE",
      "java.sql.Timestamp",
      "timestamptz"
    },
    minParameters = 0,
    maxParameters = 1,
    priority = LiquibaseDataType.PRIORITY_DATABASE)
public final class ZonedTimestampType extends TimestampType {
  /** For the service loader. */
  public ZonedTimestampType() {}

  @Override
  public boolean supports(Database database) {
    return database instanceof NomtLiquibaseDatabase;
  }

  @Override
  public DatabaseDataType toDatabaseDataType(Database database) {
    boolean zoned =
        String.valueOf(getRawDefinition())
            .toUpperCase(Locale.ROOT)
            .matches(".*(TIMESTAMPTZ|WITH[ _]TIME ?ZONE).*");
    return new DatabaseDataType(zoned ? "TIMESTAMP WITH TIME ZONE" : "TIMESTAMP");
  }
}
