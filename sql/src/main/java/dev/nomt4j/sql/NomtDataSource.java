package dev.nomt4j.sql;

import dev.nomt4j.sql.internal.engine.QuietLogging;
import dev.nomt4j.sql.internal.jdbc.JdbcObject;
import dev.nomt4j.sql.internal.value.SqlState;
import java.io.PrintWriter;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Properties;
import java.util.logging.Logger;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Connections to one {@code jdbc:nomt:} URL, as a bean. A store has no users, so credentials are
 * ignored.
 */
public final class NomtDataSource implements DataSource {
  static {
    // A tool that finds SLF4J, which the driver brought, starts it before it connects.
    QuietLogging.start();
  }

  private volatile @Nullable String url;
  private volatile @Nullable PrintWriter logWriter;
  private volatile int loginTimeoutSeconds;

  /** Makes a data source whose URL has yet to be set. */
  public NomtDataSource() {}

  /** Makes a data source for a URL, which may carry properties. */
  public NomtDataSource(String url) {
    this.url = url;
  }

  /** Returns the URL, or null if none has been set. */
  public @Nullable String getUrl() {
    return url;
  }

  /** Sets the URL of later connections. */
  public void setUrl(String url) {
    this.url = url;
  }

  @Override
  public Connection getConnection() throws SQLException {
    String target = url;
    if (target == null) {
      throw SqlState.CANNOT_CONNECT.exception("the data source has no URL");
    }
    return NomtDriver.open(target, new Properties());
  }

  @Override
  public Connection getConnection(@Nullable String user, @Nullable String password)
      throws SQLException {
    return getConnection();
  }

  @Override
  public @Nullable PrintWriter getLogWriter() {
    return logWriter;
  }

  @Override
  public void setLogWriter(@Nullable PrintWriter out) {
    logWriter = out;
  }

  @Override
  public int getLoginTimeout() {
    return loginTimeoutSeconds;
  }

  @Override
  public void setLoginTimeout(int seconds) {
    loginTimeoutSeconds = seconds;
  }

  @Override
  public Logger getParentLogger() {
    return Logger.getLogger("dev.nomt4j.sql");
  }

  @Override
  public <T> T unwrap(Class<T> type) throws SQLException {
    return JdbcObject.unwrap(this, type);
  }

  @Override
  public boolean isWrapperFor(Class<?> type) {
    return type != null && type.isInstance(this);
  }
}
