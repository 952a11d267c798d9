package dev.nomt4j.internal;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.commit.ArchiveBuild;
import dev.nomt4j.internal.commit.CheckpointPacer;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.commit.CommitQueue;
import dev.nomt4j.internal.commit.CommitRecordWriter;
import dev.nomt4j.internal.commit.Committer;
import dev.nomt4j.internal.commit.Listeners;
import dev.nomt4j.internal.commit.PageLock;
import dev.nomt4j.internal.commit.Pruner;
import dev.nomt4j.internal.commit.Recovery;
import dev.nomt4j.internal.commit.Rollback;
import dev.nomt4j.internal.commit.WriterLock;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.maintenance.Compaction;
import dev.nomt4j.internal.maintenance.Import;
import dev.nomt4j.internal.maintenance.TreeCopier;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.internal.sync.SyncInstaller;
import dev.nomt4j.internal.sync.SyncJournal;
import dev.nomt4j.internal.sync.SyncRun;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import java.util.concurrent.CompletableFuture;

/** Everything that changes a store's files, one operation at a time. Readers never come here. */
public final class Writer {
  private final StoreFiles files;
  private final OverlayStore overlays;
  private final LogWriter log;
  private final WriterLock writerLock;
  private final Health health;
  private final boolean syncCommits;

  private final PageLock pageLock;
  private final Checkpointer checkpointer;
  private final CheckpointPacer pacer;
  private final Committer committer;
  private final Rollback rollback;
  private final TreeCopier copier;
  private final Compaction compaction;
  private final Pruner pruner;
  private final History history;
  private final long replayBytes;
  private final SyncInstaller syncInstaller;
  private final CommitQueue queue = new CommitQueue(this::commitQueued);

  Writer(
      StoreFiles files,
      OverlayStore overlays,
      History history,
      LogWriter log,
      Leases leases,
      WriterLock writerLock,
      Listeners listeners,
      Settings settings,
      Tuning tuning,
      Health health,
      Meters meters) {
    this.files = files;
    this.overlays = overlays;
    this.log = log;
    this.writerLock = writerLock;
    this.health = health;
    syncCommits = settings.syncCommits();

    pageLock = new PageLock(health);
    checkpointer = new Checkpointer(files, overlays, log, leases, tuning);
    pacer = new CheckpointPacer(checkpointer, pageLock, overlays, tuning, health, meters);
    var records = new CommitRecordWriter(log, overlays, files.history(), tuning.segmentBytes());
    committer = new Committer(overlays, log, records, pacer, listeners, health, meters);
    rollback =
        new Rollback(
            files,
            overlays,
            history,
            committer,
            checkpointer,
            pacer,
            pageLock,
            tuning.replayBytes());
    pruner =
        new Pruner(
            overlays,
            history,
            committer,
            checkpointer,
            pageLock,
            files.history(),
            tuning.background());
    this.history = history;
    replayBytes = tuning.replayBytes();
    copier = new TreeCopier(files.pages(), tuning.shape(), overlays.updater());
    compaction = new Compaction(files, overlays, leases, copier, log, checkpointer);
    syncInstaller =
        new SyncInstaller(files, overlays, pageLock, checkpointer, committer, tuning.replayBytes());
  }

  /** Stores what recovery could not hold in memory. If that fails, the store takes no writes. */
  void finish(Recovery recovery) {
    if (recovery.hasOverflow()) {
      pageLock.runUnattended(() -> recovery.storeOverflow(checkpointer));
    }
    SyncJournal.deleteIfOutdated(files, head());
  }

  /** Builds or drops the archive, as the options ask, and goes on with any pruning. */
  void settleArchive(Settings settings) {
    boolean has = overlays.head().base().archive() != null;
    boolean wanted = settings.wantsArchive(files.opened().isArchive());
    if (has && wanted) {
      pruner.resume();
    } else if (has) {
      pageLock.run(compaction::dropArchive);
    } else if (wanted) {
      pacer.checkpointNow();
      pageLock.run(() -> ArchiveBuild.run(files, overlays, history, checkpointer, replayBytes));
    }
  }

  /** Commits an overlay on another thread. If that fails, the overlay is dropped. */
  public CompletableFuture<Head> commitAsync(FrozenOverlay frozen) {
    if (writerLock.isHeldByCaller()) {
      throw new IllegalStateException("a commit listener cannot change the store");
    }

    return queue.add(frozen);
  }

  /**
   * Makes the queued commits, and takes no more. A listener, who will be refused, changes nothing.
   */
  void closeQueue() {
    if (!writerLock.isHeldByCaller()) {
      queue.close();
      queue.awaitEarlier();
    }
  }

  public Head commit(FrozenOverlay frozen) {
    awaitQueue();
    frozen.root(); // Hashing is awaited outside the lock.
    return writerLock.change(() -> committer.commit(frozen, syncCommits));
  }

  /** Commits an overlay that no caller has a handle on, and so must not be left frozen. */
  public Head commitOrDrop(FrozenOverlay frozen) {
    try {
      return commit(frozen);
    } catch (RuntimeException e) {
      overlays.tree().drop(frozen);
      throw e;
    }
  }

  public Head rollback(int commits) {
    if (commits < 0) {
      throw new IllegalArgumentException("cannot roll back " + commits + " commits");
    }
    awaitQueue();
    return writerLock.change(() -> commits == 0 ? head() : rollback.to(head().height() - commits));
  }

  public long prune(long height) {
    awaitQueue();
    return writerLock.change(() -> pruner.prune(height));
  }

  public void sync() {
    awaitQueue();
    health.ensureWritable();
    try {
      log.sync();
    } catch (RuntimeException e) {
      health.ensureOpen();
      health.fail(e);
      throw e;
    }
  }

  public void checkpoint() {
    maintain(
        () -> {
          pacer.checkpointNow();
          pruner.finish();
        });
  }

  public Head compact() {
    return maintain(
        () -> {
          pacer.checkpointNow();
          pageLock.run(compaction::compact);
        });
  }

  public Head rebuildTrie() {
    return maintain(() -> pageLock.run(compaction::rebuild));
  }

  public Import beginImport() {
    awaitQueue();
    return writerLock.change(
        () -> {
          pacer.checkpointNow();
          return new Import(
              files, overlays, copier, writerLock, pageLock, checkpointer, committer, health);
        });
  }

  public SyncRun resumeSync(Head target) {
    awaitQueue();
    return writerLock.change(
        () -> {
          pacer.checkpointNow();
          return new SyncRun(files, head(), target, writerLock, syncInstaller);
        });
  }

  /**
   * Seals the log with a last checkpoint. The caller has the writer lock and has closed the store.
   */
  void close() {
    pageLock.awaitIdle();
    if (writerLock.reservation() instanceof SyncRun sync) {
      sync.close();
    }
    if (!health.isQuiet()) {
      pacer.checkpointNow();
      if (writerLock.reservation() != null) {
        pageLock.run(files.writer()::trim); // An import was left open.
      }
    }
  }

  /** Lets the commits that were asked for earlier go first. A listener cannot wait for them. */
  public void awaitQueue() {
    if (!writerLock.isHeldByCaller()) {
      queue.awaitEarlier();
    }
  }

  /** Tells whether any commit that was asked for is still to be made. */
  public boolean hasQueuedCommits() {
    return queue.hasUnmade();
  }

  private Head commitQueued(FrozenOverlay frozen) {
    try {
      frozen.root();
      return writerLock.change(() -> committer.commit(frozen, syncCommits));
    } catch (RuntimeException | Error e) {
      overlays.tree().drop(frozen, FrozenOverlay.Status.FAILED);
      throw e;
    }
  }

  private Head maintain(Runnable work) {
    awaitQueue();
    return writerLock.change(
        () -> {
          work.run();
          return head();
        });
  }

  private Head head() {
    return overlays.point().head();
  }
}
