package dev.nomt4j.internal.friend;

import dev.nomt4j.Session;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds the one {@link SqlAccess}, whose class is private to the package that it opens. */
final class InstalledSqlAccess {
  private static volatile @Nullable SqlAccess provider;

  private InstalledSqlAccess() {}

  static void set(SqlAccess access) {
    provider = access;
  }

  static SqlAccess get() {
    if (provider == null) {
      try {
        MethodHandles.lookup().ensureInitialized(Session.class);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
    return Objects.requireNonNull(provider);
  }
}
