package dev.nomt4j.internal.friend;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.trie.Root;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The way in to some package-private methods of the public classes. */
public final class SqlAccess {
  private static volatile @Nullable Door door;

  /** The other side, which {@link Session} installs. */
  public interface Door {
    Root subtreeHash(Snapshot snapshot, byte[] prefix, int bits);

    Root subtreeHash(Session session, byte[] prefix, int bits);

    void beforeFreeze(Session session, Runnable action);

    void afterCommit(Session session, Runnable action);

    void withWriterLock(Session session, Runnable action);

    Head amend(Session session);

    boolean readOnly(Nomt store);
  }

  private SqlAccess() {}

  public static void install(Door other) {
    door = other;
  }

  /** Returns the hash of the trie node for the keys that start with some bits of a prefix. */
  public static Root subtreeHash(Snapshot snapshot, byte[] prefix, int bits) {
    return door().subtreeHash(snapshot, prefix, bits);
  }

  /** As for a snapshot, with the session's writes. Freezing reuses the hashing if it can. */
  public static Root subtreeHash(Session session, byte[] prefix, int bits) {
    return door().subtreeHash(session, prefix, bits);
  }

  /** Runs an action, which may read and write the session, whenever it starts to freeze. */
  public static void beforeFreeze(Session session, Runnable action) {
    door().beforeFreeze(session, action);
  }

  /**
   * Runs an action, as a commit listener would be, once the session's overlay is committed. A
   * rollback to an earlier savepoint forgets it.
   */
  public static void afterCommit(Session session, Runnable action) {
    door().afterCommit(session, action);
  }

  /**
   * Commits a session on the head that has written only aux, and keeps the height. Like a commit,
   * it defeats other sessions and overlays; unlike one, listeners do not hear of it.
   */
  public static Head amend(Session session) {
    return door().amend(session);
  }

  /**
   * Runs an action, which may commit, while no other thread commits to the session's store. A
   * caller that commits under a lock which listeners also need must take that lock inside this.
   */
  public static void withWriterLock(Session session, Runnable action) {
    door().withWriterLock(session, action);
  }

  /** Tells whether a store was opened read-only. */
  public static boolean readOnly(Nomt store) {
    return door().readOnly(store);
  }

  private static Door door() {
    if (door == null) {
      try {
        MethodHandles.lookup().ensureInitialized(Session.class);
      } catch (IllegalAccessException e) {
        throw new IllegalStateException(e);
      }
    }
    return Objects.requireNonNull(door);
  }
}
