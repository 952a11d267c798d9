package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.store.TableStores;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;

/** What a connection sits on: the store's head, a caller's session, or a caller's snapshot. */
public sealed interface ConnectionBase {
  StoreView open(boolean writing);

  record OnHead(TableStores stores) implements ConnectionBase {
    @Override
    public StoreView open(boolean writing) {
      return stores.head(writing);
    }
  }

  record OnSnapshot(Snapshot snapshot, StoreView.Facts facts) implements ConnectionBase {
    public OnSnapshot(Snapshot snapshot) {
      this(snapshot, new StoreView.Facts(snapshot.head()));
    }

    @Override
    public StoreView open(boolean writing) {
      return new StoreView(snapshot, false, facts);
    }
  }

  record OnSession(Session session, SessionWrites writes) implements ConnectionBase {
    @Override
    public StoreView open(boolean writing) {
      return new StoreView(
          session,
          false,
          new StoreView.Facts(writes.version, writes.trustedStamps, writes.rawWrites));
    }
  }

  /** What all of the connections on one session share. It must not refer to the session. */
  final class SessionWrites {
    /** Replaced by every SQL commit into the session. */
    Object version = new Object();

    /** Whether it is SQL that is writing to the session just now. */
    boolean bySql;

    /** Counts the writes to SQL's keys that were not SQL's. */
    final AtomicInteger rawWrites = new AtomicInteger();

    final Set<Long> writtenTables = new HashSet<>();

    /** Checking a stamp hashes the whole session, so it is done once. */
    final Set<String> trustedStamps = new HashSet<>();
  }
}
