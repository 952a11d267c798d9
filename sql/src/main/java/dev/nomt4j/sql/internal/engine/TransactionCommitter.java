package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.Head;
import dev.nomt4j.Session;
import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.query.Cancellation;
import dev.nomt4j.sql.internal.store.CommitBatch;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.table.TableBatch;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/** Commits transactions, one at a time. */
final class TransactionCommitter {
  /** Only commits from outside SQL can get in between, so a few tries are enough. */
  private static final int ATTEMPTS = 4;

  private static final long LOCK_POLL_MILLIS = 50;

  private final TableStores stores;
  private final ChangeEvents events;
  private final ReentrantLock turn = new ReentrantLock();
  private volatile @Nullable Head beyondRepair;

  TransactionCommitter(TableStores stores, ChangeEvents events) {
    this.stores = stores;
    this.events = events;
  }

  /** Runs an action while no other SQL transaction can commit. */
  void exclusively(Cancellation cancellation, Runnable action) {
    if (turn.isHeldByCurrentThread()) {
      throw SqlState.READ_ONLY.failure(
          "a listener or a hook cannot commit through another connection");
    }
    boolean interrupted = false;
    try {
      for (boolean locked = turn.tryLock(); !locked; ) {
        cancellation.check();
        try {
          locked = turn.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      try {
        action.run();
      } finally {
        turn.unlock();
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  /** Rebuilds stale indexes, unless somebody else is writing or the store cannot be written. */
  void repairIndexes() {
    Head head = stores.nomt().head();
    if (!head.equals(beyondRepair) && !turn.isHeldByCurrentThread() && turn.tryLock()) {
      try {
        stores.rebuildIndexes(false);
      } catch (IllegalStateException | SqlFailure readOnlyOrDamaged) {
        // Queries scan instead, and report any damage that they meet.
        beyondRepair = head;
      } finally {
        turn.unlock();
      }
    }
  }

  /**
   * Commits an image, in the caller's turn if it has one.
   *
   * @param fresh whether nothing can have been written to a caller's session since the image began
   */
  void commit(TransactionState image, ConnectionBase anchor, boolean fresh) {
    boolean shared = !(anchor instanceof ConnectionBase.OnSession) || writesBesideStore(image);
    if (shared && !(fresh && anchor instanceof ConnectionBase.OnHead)) {
      exclusively(new Cancellation(0), () -> commitNow(image, anchor, false));
    } else {
      commitNow(image, anchor, fresh);
    }
  }

  private static boolean writesBesideStore(TransactionState image) {
    return image.catalog() != image.base().catalog()
        || image.writtenTables().stream().anyMatch(table -> !isInStore(table.schema()));
  }

  private static boolean isInStore(String schema) {
    return schema.equals(Catalog.MAIN) || schema.equals(Catalog.LOCAL);
  }

  private void commitNow(TransactionState image, ConnectionBase anchor, boolean fresh) {
    for (int attempt = 1; ; attempt++) {
      try (CommittedState head = stores.open(() -> anchor.open(true))) {
        // A caller can write to its session, and a module can change its rows, without a trace.
        if (!image.base().isStill(head)
            || (anchor instanceof ConnectionBase.OnSession && !fresh)
            || !head.catalog().moduleSchemas().isEmpty()) {
          Conflicts.check(image, head);
        }
        TransactionState merged = image.over(head);
        if (anchor instanceof ConnectionBase.OnSession session) {
          publishToSession(merged, session);
        } else {
          publishToHead(merged);
        }
        return;
      } catch (StaleOverlayException e) {
        if (attempt == ATTEMPTS) {
          throw SqlState.CONFLICT.failure(
              "the store's head keeps moving; this transaction was rolled back, and can be retried",
              e);
        }
      }
    }
  }

  private void publishToHead(TransactionState image) {
    CommitBatch publication = publication(image);
    StoreView store = image.base().store();
    Runnable delivery = events.prepare(image, schema -> true);
    Runnable commit =
        () -> {
          stores.checkWritable();
          stores.stamp(store, publication.tables());
          store.session().commit();
        };
    // Publishing may lock readers out, and a listener to another thread's commit may be one.
    SqlAccess.get().withWriterLock(store.session(), () -> publication.run(commit));
    if (delivery != null) {
      delivery.run();
    }
  }

  private void publishToSession(TransactionState image, ConnectionBase.OnSession anchor) {
    Session session = anchor.session();
    Set<Long> written = anchor.block().writtenTables;
    CommitBatch publication = publication(image);
    Runnable withBlock = events.prepare(image, TransactionCommitter::isInStore);
    Runnable atOnce = events.prepare(image, schema -> !isInStore(schema));
    dev.nomt4j.Savepoint start = session.savepoint();
    try {
      publication.run(() -> {});
    } catch (RuntimeException e) {
      session.rollbackTo(start);
      throw e;
    } finally {
      session.release(start);
    }
    anchor.block().version = new Object();
    if (written.isEmpty() && !publication.tables().isEmpty()) {
      SqlAccess.get().beforeFreeze(session, () -> stores.stamp(anchor.open(true), written));
    }
    written.addAll(publication.tables());
    if (withBlock != null && atOnce != null) {
      SqlAccess.get().afterCommit(session, withBlock);
      atOnce.run();
    }
  }

  private static CommitBatch publication(TransactionState image) {
    Catalog before = image.base().catalog();
    Catalog after = image.catalog();
    CommitBatch publication = new CommitBatch(image.base(), after);
    for (TableDef table : before == after ? List.<TableDef>of() : before.tables()) {
      if (after.version(table) == null) {
        publication.add(new TableBatch(table, null, List.of()));
      }
    }
    for (TableDef table : before == after ? image.writtenTables() : after.tables()) {
      Iterable<RowDelta> changes = image.effectiveChanges(table);
      if (changes.iterator().hasNext() || !table.sameAs(before.version(table))) {
        publication.add(new TableBatch(before.version(table), table, changes));
      }
      if (image.tookNumbers(table)) {
        publication.add(table, image.counters(table));
      }
    }
    return publication;
  }
}
