package dev.nomt4j;

import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.trie.Root;
import java.util.function.Consumer;

/** This package's side of {@link SqlAccess}. */
final class SqlAccessProvider implements SqlAccess {
  @Override
  public Root subtreeHash(Snapshot snapshot, byte[] prefix, int bits) {
    return snapshot.subtreeHash(prefix, bits);
  }

  @Override
  public Root subtreeHash(Session session, byte[] prefix, int bits) {
    return session.subtreeHash(prefix, bits);
  }

  @Override
  public void beforeFreeze(Session session, Runnable action) {
    session.beforeFreeze(action);
  }

  @Override
  public void afterCommit(Session session, Runnable action) {
    session.afterCommit(action);
  }

  @Override
  public void withWriterLock(Session session, Runnable action) {
    session.withWriterLock(action);
  }

  @Override
  public void awaitQueuedCommits(Nomt store) {
    store.awaitQueuedCommits();
  }

  @Override
  public Head amend(Session session) {
    return session.amend();
  }

  @Override
  public boolean readOnly(Nomt store) {
    return store.isReadOnly();
  }

  @Override
  public void watchState(Session session, Consumer<byte[]> watcher) {
    session.watchState(watcher);
  }
}
