package dev.nomt4j.sql.internal.jdbc;

import dev.nomt4j.Nomt;
import dev.nomt4j.sql.internal.engine.Database;
import dev.nomt4j.sql.internal.value.SqlState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.sql.SQLException;
import java.sql.SQLNonTransientConnectionException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store that the driver has opened, and closes with its last connection. */
public final class SharedStore {
  private static final Map<Object, SharedStore> OPEN = new HashMap<>();

  /** A directory where it is now. Another at the same path is another store. */
  private record Place(Path realPath, @Nullable Object fileKey) {
    static Place of(Path directory) throws IOException {
      Path realPath = directory.toRealPath();
      return new Place(
          realPath, Files.readAttributes(realPath, BasicFileAttributes.class).fileKey());
    }
  }

  private final Object key;
  private final Nomt store;
  private final boolean readOnly;
  private int connections;

  private SharedStore(Object key, Nomt store, boolean readOnly) {
    this.key = key;
    this.store = store;
    this.readOnly = readOnly;
  }

  public static SharedStore acquire(JdbcUrl address) throws SQLException {
    synchronized (OPEN) {
      try {
        SharedStore shared = address.inMemory() ? inMemory(address) : onDisk(address);
        shared.connections++;
        return shared;
      } catch (RuntimeException | IOException e) {
        throw new SQLNonTransientConnectionException(
            e.getMessage(), SqlState.CANNOT_CONNECT.code(), e);
      }
    }
  }

  /** A store in memory without a name is the connection's own. */
  private static SharedStore inMemory(JdbcUrl address) {
    Object key = address.location().equals("mem:") ? new Object() : address.location();
    return OPEN.computeIfAbsent(
            key, absent -> new SharedStore(key, Nomt.inMemory(address.options()), false))
        .suiting(address);
  }

  private static SharedStore onDisk(JdbcUrl address) throws IOException {
    Path directory = Path.of(address.location());
    Place before = Files.exists(directory) ? Place.of(directory) : null;
    SharedStore shared = before == null ? null : OPEN.get(before);
    if (shared == null) {
      Nomt store = Nomt.open(directory, address.options());
      try {
        Place place = Place.of(directory);
        if ((before != null && !before.equals(place)) || OPEN.containsKey(place)) {
          throw new IOException(directory + " was replaced while it was being opened");
        }
        shared = new SharedStore(place, store, address.readOnly());
      } catch (IOException e) {
        try (store) {
          throw e;
        }
      }
      OPEN.put(shared.key, shared);
    }
    return shared.suiting(address);
  }

  private SharedStore suiting(JdbcUrl address) {
    if (address.scheme() != null && address.scheme() != store.scheme()) {
      throw new IllegalArgumentException(
          "the store's scheme is " + store.scheme() + ", not " + address.scheme());
    } else if (readOnly && !address.readOnly()) {
      throw new IllegalStateException(
          "the store is open read-only, until its connections are closed");
    }
    return this;
  }

  public Nomt store() {
    return store;
  }

  public void release() {
    synchronized (OPEN) {
      if (--connections == 0) {
        OPEN.remove(key);
        try (store) {
          Database.forget(store);
        }
      }
    }
  }
}
