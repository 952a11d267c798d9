package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.Head;
import dev.nomt4j.Session;
import dev.nomt4j.StaleOverlayException;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableCounters;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.ReadSet;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.store.CommitBatch;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.store.StoreView;
import dev.nomt4j.sql.internal.store.TableStores;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.Cancellation;
import dev.nomt4j.sql.table.TableBatch;
import java.util.List;
import java.util.Map;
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
  private final ReentrantLock commitLock = new ReentrantLock();
  private volatile @Nullable Head beyondRepair;

  TransactionCommitter(TableStores stores, ChangeEvents events) {
    this.stores = stores;
    this.events = events;
  }

  /** Runs an action after the store's queued commits, while no other SQL transaction can commit. */
  void exclusively(Cancellation cancellation, Runnable action) {
    if (commitLock.isHeldByCurrentThread()) {
      throw SqlState.READ_ONLY.failure(
          "a listener or a hook cannot commit through another connection");
    }
    SqlAccess.get().awaitQueuedCommits(stores.nomt());
    boolean interrupted = false;
    try {
      for (boolean locked = commitLock.tryLock(); !locked; ) {
        cancellation.check();
        try {
          locked = commitLock.tryLock(LOCK_POLL_MILLIS, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
      try {
        action.run();
      } finally {
        commitLock.unlock();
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
    if (!head.equals(beyondRepair) && !commitLock.isHeldByCurrentThread() && commitLock.tryLock()) {
      try {
        stores.rebuildIndexes(false);
      } catch (IllegalStateException | SqlFailure readOnlyOrDamaged) {
        // Queries scan instead, and report any damage that they meet.
        beyondRepair = head;
      } finally {
        commitLock.unlock();
      }
    }
  }

  /**
   * Commits a transaction state, under the commit lock, which the caller may already hold.
   *
   * @param reads those that must still hold; null for a lone statement, which nothing can have
   *     overtaken in a caller's session
   */
  void commit(TransactionState txState, ConnectionBase base, @Nullable ReadSet reads) {
    boolean shared = !(base instanceof ConnectionBase.OnSession) || writesBesideStore(txState);
    if (shared && !(reads == null && base instanceof ConnectionBase.OnHead)) {
      exclusively(
          new Cancellation(0),
          () -> commitNow(txState, base, reads == null ? new ReadSet() : reads));
    } else {
      commitNow(txState, base, reads);
    }
  }

  private static boolean writesBesideStore(TransactionState txState) {
    return txState.catalog() != txState.committed().catalog()
        || txState.writtenTables().stream().anyMatch(table -> !isInStore(table.schema()));
  }

  private static boolean isInStore(String schema) {
    return schema.equals(Catalog.MAIN) || schema.equals(Catalog.LOCAL);
  }

  private void commitNow(TransactionState txState, ConnectionBase base, @Nullable ReadSet reads) {
    for (int attempt = 1; ; attempt++) {
      try (CommittedState head = stores.open(() -> base.open(true))) {
        // A caller can write to its session, and a module can change its rows, without a trace.
        if (!txState.committed().isStill(head)
            || (base instanceof ConnectionBase.OnSession && reads != null)
            || !head.catalog().moduleSchemas().isEmpty()) {
          Conflicts.check(txState, head, reads);
        }
        TransactionState merged = txState.over(head);
        if (base instanceof ConnectionBase.OnSession session) {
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

  private void publishToHead(TransactionState txState) {
    CommitBatch batch = batchOf(txState);
    Map<SequenceDef, TableCounters> unsaved = stores.sharedCounters().unsaved();
    unsaved.forEach(
        (sequence, state) -> {
          if (txState.catalog().has(sequence) && txState.sharesNumbers(sequence)) {
            batch.add(sequence, sequence.further(state, txState.committed().counters(sequence)));
          }
        });
    StoreView store = txState.committed().store();
    Runnable delivery = events.prepare(txState, schema -> true);
    Runnable commit =
        () -> {
          stores.checkWritable();
          stores.stamp(store, batch.tables());
          store.session().commit();
        };
    // Publishing may lock readers out, and a listener to another thread's commit may be one.
    SqlAccess.get().withWriterLock(store.session(), () -> batch.run(commit));
    stores.sharedCounters().saved(unsaved);
    for (SequenceDef sequence : txState.catalog().sequences()) {
      if (txState.tookNumbers(sequence) && !txState.sharesNumbers(sequence)) {
        stores.sharedCounters().forget(sequence);
      }
    }
    if (delivery != null) {
      delivery.run();
    }
  }

  private void publishToSession(TransactionState txState, ConnectionBase.OnSession base) {
    Session session = base.session();
    Set<Long> written = base.writes().writtenTables;
    CommitBatch batch = batchOf(txState);
    Runnable withSession = events.prepare(txState, TransactionCommitter::isInStore);
    Runnable atOnce = events.prepare(txState, schema -> !isInStore(schema));
    dev.nomt4j.Savepoint start = session.savepoint();
    base.writes().bySql = true;
    try {
      batch.run(() -> {});
    } catch (RuntimeException e) {
      session.rollbackTo(start);
      throw e;
    } finally {
      base.writes().bySql = false;
      session.release(start);
    }
    base.writes().version = new Object();
    if (written.isEmpty() && !batch.tables().isEmpty()) {
      SqlAccess.get().beforeFreeze(session, () -> stores.stamp(base.open(true), written));
    }
    written.addAll(batch.tables());
    if (withSession != null && atOnce != null) {
      SqlAccess.get().afterCommit(session, withSession);
      atOnce.run();
    }
  }

  private static CommitBatch batchOf(TransactionState txState) {
    Catalog before = txState.committed().catalog();
    Catalog after = txState.catalog();
    CommitBatch batch = new CommitBatch(txState.committed(), after);
    for (TableDef table : before == after ? List.<TableDef>of() : before.tables()) {
      if (after.version(table) == null) {
        batch.add(new TableBatch(table, null, List.of()));
      }
    }
    for (TableDef table : before == after ? txState.writtenTables() : after.tables()) {
      Iterable<RowDelta> changes = txState.effectiveChanges(table);
      if (changes.iterator().hasNext() || !table.sameAs(before.version(table))) {
        batch.add(new TableBatch(before.version(table), table, changes));
      }
    }
    for (Relation.Numbered source : txState.numberSources()) {
      TableCounters own = txState.counters(source);
      batch.add(
          source,
          txState.sharesNumbers(source)
              ? source.further(own, txState.committed().counters(source))
              : own);
    }
    return batch;
  }
}
