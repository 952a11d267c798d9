package dev.nomt4j.sql;

import dev.nomt4j.sql.internal.engine.QuietLogging;
import dev.nomt4j.sql.internal.jdbc.JdbcUrl;
import dev.nomt4j.sql.internal.jdbc.MetaDataConstants;
import dev.nomt4j.sql.internal.jdbc.SharedStore;
import dev.nomt4j.sql.internal.value.SqlFailure;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The JDBC driver for {@code jdbc:nomt:DIRECTORY} and {@code jdbc:nomt:mem:NAME}, each with
 * optional properties as {@code ?name=value&name=value}.
 *
 * <p>Connections to one directory or name share one store. The first opens it, or creates it, and
 * the last to be closed closes it.
 */
public final class NomtDriver implements Driver {
  static {
    QuietLogging.start();
    try {
      DriverManager.registerDriver(new NomtDriver());
    } catch (SQLException e) {
      throw new ExceptionInInitializerError(e);
    }
  }

  /** Makes a driver. {@link DriverManager} finds one by itself. */
  public NomtDriver() {}

  @Override
  public boolean acceptsURL(@Nullable String url) {
    return url != null && url.startsWith(JdbcUrl.PREFIX);
  }

  @Override
  public @Nullable Connection connect(String url, @Nullable Properties info) throws SQLException {
    return acceptsURL(url) ? open(url, info == null ? new Properties() : info) : null;
  }

  static Connection open(String url, Properties given) throws SQLException {
    JdbcUrl address = SqlFailure.checking(() -> JdbcUrl.parse(url, given));
    SharedStore shared = SharedStore.acquire(address);
    boolean connected = false;
    try {
      Connection connection =
          SqlDatabase.on(shared.store(), address.keyPrefix())
              .connect(address.properties(), shared::release);
      connected = true;
      return connection;
    } finally {
      if (!connected) {
        shared.release();
      }
    }
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, @Nullable Properties info) {
    return JdbcUrl.PROPERTIES.stream()
        .map(name -> new DriverPropertyInfo(name, info == null ? null : info.getProperty(name)))
        .toArray(DriverPropertyInfo[]::new);
  }

  @Override
  public int getMajorVersion() {
    return MetaDataConstants.MAJOR_VERSION;
  }

  @Override
  public int getMinorVersion() {
    return MetaDataConstants.MINOR_VERSION;
  }

  @Override
  public boolean jdbcCompliant() {
    return false;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.nomt4j.sql");
  }
}
