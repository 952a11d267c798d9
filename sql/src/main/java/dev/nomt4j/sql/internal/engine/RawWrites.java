package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.store.KeyLayout;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.SqlFailure;
import java.util.function.Consumer;

/**
 * Notices what a program writes to SQL's keys, by itself, in a session that SQL is connected to. A
 * table that is written so loses its indexes until they are rebuilt. A session that leaves the
 * catalog broken, or a key that is no table's, cannot be frozen.
 */
final class RawWrites implements Consumer<byte[]> {
  private final TableStores stores;
  private final KeyLayout layout;
  private final ConnectionBase.OnSession base;
  private boolean seen;

  RawWrites(TableStores stores, ConnectionBase.OnSession base) {
    this.stores = stores;
    this.layout = stores.layout(StorageTier.STATE);
    this.base = base;
  }

  @Override
  public void accept(byte[] key) {
    ConnectionBase.SessionWrites writes = base.writes();
    if (writes.bySql || !layout.covers(key)) {
      return;
    }
    writes.version = new Object();
    writes.rawWrites.incrementAndGet();
    int table = layout.tableOf(key);
    if (table == 0) {
      // What SQL has written here is not stamped yet, so a changed definition would go unnoticed.
      writes.writtenTables.stream()
          .filter(identity -> identity <= Integer.MAX_VALUE)
          .forEach(identity -> distrust(identity.intValue()));
    } else {
      distrust(table);
    }
    if (!seen) {
      seen = true;
      SqlAccess.get().beforeFreeze(base.session(), this::check);
    }
  }

  /** This is in the session too, so a rollback to a savepoint undoes it with the write. */
  private void distrust(int table) {
    base.session().aux().delete(layout.summaryKey(table));
  }

  private void check() {
    try {
      stores.checkCatalog(base.open(false));
    } catch (SqlFailure e) {
      throw new IllegalStateException(
          "this session has written to SQL's keys directly, and " + e.reason(), e);
    }
  }
}
