package dev.nomt4j.integrations.flyway;

import dev.nomt4j.sql.NomtDriver;
import java.sql.Connection;
import java.sql.Types;
import org.flywaydb.core.api.ResourceProvider;
import org.flywaydb.core.api.configuration.Configuration;
import org.flywaydb.core.internal.database.base.BaseDatabaseType;
import org.flywaydb.core.internal.database.base.Database;
import org.flywaydb.core.internal.jdbc.JdbcConnectionFactory;
import org.flywaydb.core.internal.jdbc.StatementInterceptor;
import org.flywaydb.core.internal.parser.Parser;
import org.flywaydb.core.internal.parser.ParsingContext;

/** Recognises the driver by its URL, or by its product's name. */
public final class NomtFlywayType extends BaseDatabaseType {
  private static final String NAME = "nomt4j";

  /** Flyway tells a statement's kind from this many words. */
  private static final int LEADING_WORDS = 3;

  /** For the service loader. */
  public NomtFlywayType() {}

  @Override
  public String getName() {
    return NAME;
  }

  @Override
  public int getNullType() {
    return Types.NULL;
  }

  @Override
  public boolean handlesJDBCUrl(String url) {
    return url.startsWith("jdbc:nomt:");
  }

  @Override
  public String getDriverClass(String url, ClassLoader loader) {
    return NomtDriver.class.getName();
  }

  @Override
  public boolean handlesDatabaseProductNameAndVersion(
      String name, String version, Connection connection) {
    return name.startsWith(NAME);
  }

  @Override
  public boolean detectUserRequiredByUrl(String url) {
    return false;
  }

  @Override
  public boolean detectPasswordRequiredByUrl(String url) {
    return false;
  }

  @Override
  public Database<?> createDatabase(
      Configuration configuration,
      JdbcConnectionFactory connections,
      StatementInterceptor interceptor) {
    return new FlywayDatabase(configuration, connections, interceptor);
  }

  @Override
  public Parser createParser(
      Configuration configuration, ResourceProvider resources, ParsingContext context) {
    return new Parser(configuration, context, LEADING_WORDS) {
      @Override
      protected char getAlternativeIdentifierQuote() {
        return '`';
      }
    };
  }
}
