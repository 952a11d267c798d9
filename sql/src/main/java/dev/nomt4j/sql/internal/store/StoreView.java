package dev.nomt4j.sql.internal.store;

import dev.nomt4j.KeyReader;
import dev.nomt4j.KeyWriter;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.trie.Root;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** A snapshot or a session, with what has been learnt of it. */
public final class StoreView implements AutoCloseable {
  /** What is true of every view of one state. */
  public static final class Facts {
    /** Stands for the state by its identity. */
    final Object version;

    final Set<String> trustedStamps;
    final Map<StorageTier, Catalog.Section> sections = new ConcurrentHashMap<>();
    final Map<Long, TableSummary> summaries = new ConcurrentHashMap<>();

    private final AtomicInteger rawWrites;
    private int rawWritesSeen;

    public Facts(Object version) {
      this(version, ConcurrentHashMap.newKeySet(), new AtomicInteger());
    }

    /** Takes a session's count of the writes that have bypassed SQL. */
    public Facts(Object version, Set<String> trustedStamps, AtomicInteger rawWrites) {
      this.version = version;
      this.trustedStamps = trustedStamps;
      this.rawWrites = rawWrites;
      this.rawWritesSeen = rawWrites.get();
    }

    /** Returns what is known of a table, unless a write has bypassed SQL since. */
    @Nullable TableSummary summary(TableDef table) {
      if (rawWritesSeen != rawWrites.get()) {
        rawWritesSeen = rawWrites.get();
        summaries.clear();
      }
      return summaries.get(table.identity());
    }

    /** Returns a copy for a session, whose writes will make it differ. */
    Facts copy() {
      Facts copy = new Facts(version);
      copy.sections.putAll(sections);
      copy.summaries.putAll(summaries);
      return copy;
    }
  }

  private final KeyReader state;
  private final boolean owned;
  private final Facts facts;

  /** Takes a snapshot or a session, which it closes only if it is owned. */
  public StoreView(KeyReader state, boolean owned, Facts facts) {
    this.state = state;
    this.owned = owned;
    this.facts = facts;
  }

  Facts facts() {
    return facts;
  }

  /** Counts the writes to a session's tables that have bypassed SQL. */
  public int rawWrites() {
    return facts.rawWrites.get();
  }

  KeyReader state() {
    return state;
  }

  KeyReader aux() {
    return state instanceof Session session ? session.aux() : ((Snapshot) state).aux();
  }

  /** Returns the space that a tier keeps its rows in. */
  KeyReader space(KeyLayout layout) {
    return layout.inState() ? state : aux();
  }

  public Session session() {
    return (Session) state;
  }

  KeyWriter writer(KeyLayout layout) {
    return layout.inState() ? session() : session().aux();
  }

  public long height() {
    return state instanceof Session session ? session.parentHeight() : ((Snapshot) state).height();
  }

  public Root root() {
    return state instanceof Session session ? session.parentRoot() : ((Snapshot) state).root();
  }

  byte[] subtreeHash(byte[] prefix) {
    int bits = 8 * prefix.length;
    return (state instanceof Session session
            ? SqlAccess.get().subtreeHash(session, prefix, bits)
            : SqlAccess.get().subtreeHash((Snapshot) state, prefix, bits))
        .toBytes();
  }

  @Override
  public void close() {
    if (owned && state instanceof Session session) {
      session.close();
    } else if (owned) {
      ((Snapshot) state).close();
    }
  }
}
