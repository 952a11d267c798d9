package dev.nomt4j.internal.friend;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.trie.Root;
import java.util.function.Consumer;

/** The package-private methods of the store's public classes that the SQL layer may call. */
public interface SqlAccess {
  /** Returns the store's implementation. */
  static SqlAccess get() {
    return InstalledSqlAccess.get();
  }

  /** Takes the implementation. {@link Session} calls this as its class is initialized. */
  static void install(SqlAccess provider) {
    InstalledSqlAccess.set(provider);
  }

  /** Returns the hash of the trie node for the keys that start with some bits of a prefix. */
  Root subtreeHash(Snapshot snapshot, byte[] prefix, int bits);

  /** As for a snapshot, with the session's writes. Freezing reuses the hashing if it can. */
  Root subtreeHash(Session session, byte[] prefix, int bits);

  /** Runs an action, which may read and write the session, whenever it starts to freeze. */
  void beforeFreeze(Session session, Runnable action);

  /**
   * Runs an action, as a commit listener would be, once the session's overlay is committed. A
   * rollback to an earlier savepoint forgets it.
   */
  void afterCommit(Session session, Runnable action);

  /**
   * Commits a session on the head that has written only aux, and keeps the height. Like a commit,
   * it defeats other sessions and overlays; unlike one, listeners do not hear of it. It never waits
   * for queued commits, and is stale if there are any.
   */
  Head amend(Session session);

  /**
   * Runs an action, which may commit, while no other thread commits to the session's store. A
   * caller that commits under a lock which listeners also need must take that lock inside this.
   */
  void withWriterLock(Session session, Runnable action);

  /**
   * Waits for the commits that {@link Nomt#commitAsync} has been asked for, as a commit inside
   * {@link #withWriterLock} cannot. The caller must hold no lock that their actions may need.
   */
  void awaitQueuedCommits(Nomt store);

  /**
   * Tells a watcher the key of each later put and delete in a session's state. It may write aux.
   */
  void watchState(Session session, Consumer<byte[]> watcher);

  /** Tells whether a store was opened read-only. */
  boolean readOnly(Nomt store);
}
