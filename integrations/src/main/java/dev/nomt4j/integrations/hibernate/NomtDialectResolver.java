package dev.nomt4j.integrations.hibernate;

import org.hibernate.dialect.Dialect;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolutionInfo;
import org.hibernate.engine.jdbc.dialect.spi.DialectResolver;
import org.jspecify.annotations.Nullable;

/** Recognises the driver by its product's name. */
public final class NomtDialectResolver implements DialectResolver {
  private static final long serialVersionUID = 1;

  /** For the service loader. */
  public NomtDialectResolver() {}

  @Override
  public @Nullable Dialect resolveDialect(DialectResolutionInfo info) {
    return "nomt4j".equals(info.getDatabaseName()) ? new NomtDialect() : null;
  }
}
