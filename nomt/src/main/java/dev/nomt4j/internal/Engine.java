package dev.nomt4j.internal;

import dev.nomt4j.CheckReport;
import dev.nomt4j.Head;
import dev.nomt4j.Stats;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.internal.block.HashThreads;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.commit.Listeners;
import dev.nomt4j.internal.commit.Recovery;
import dev.nomt4j.internal.commit.WriterLock;
import dev.nomt4j.internal.files.OpenResources;
import dev.nomt4j.internal.files.ScratchFile;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.maintenance.Backup;
import dev.nomt4j.internal.maintenance.StoreCheck;
import dev.nomt4j.internal.maintenance.TreeCopier;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.monitor.StatsRecord;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.chronicle.ChronicleSpill;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An open store: puts its pieces together, and takes them apart again. Thread-safe. */
public final class Engine implements AutoCloseable {
  private static final Runnable NOTHING = new Nothing();

  private final OpenResources resources;
  private final StoreFiles files;
  private final Tuning tuning;
  private final Health health;
  private final Meters meters = new Meters();
  private final OverlayStore overlays;
  private final History history;
  private final Leases leases;
  private final WriterLock writerLock;
  private final Listeners listeners = new Listeners();
  private final @Nullable Writer writer;

  private Engine(Volume volume, Settings settings, Tuning tuning, OpenResources resources) {
    this.resources = resources;
    this.tuning = tuning;
    files = StoreFiles.open(volume, settings, tuning, resources);
    Spill spill = settings.spill() ? resources.add(newSpill(files, settings)) : null;

    HashThreads threads = new HashThreads();
    health = new Health(volume.location(), settings.readOnly());
    writerLock = new WriterLock(health);
    overlays = new OverlayStore(files, tuning, threads, spill, health, meters);
    leases = resources.add(new Leases());
    history = new History(files.segments(), overlays, files.history(), tuning.replayBytes());
    Recovery recovery = new Recovery(files, overlays, tuning.replayBytes());
    if (settings.readOnly()) {
      recovery.moveWindow(false);
      writer = null;
    } else {
      LogWriter log = resources.add(LogWriter.resume(files.segments(), recovery.secure()));
      recovery.moveWindow(true);
      files.segments().deleteRetired();
      writer =
          new Writer(
              files,
              overlays,
              history,
              log,
              leases,
              writerLock,
              listeners,
              settings,
              tuning,
              health,
              meters);
      writer.finish(recovery);
      writer.settleArchive(settings);
    }
    if (recovery.hasOverflow()) {
      recovery.readOverflowInPlace(resources);
    }
  }

  /** Opens or creates a store on the disk, and recovers it. */
  public static Engine open(Path directory, Settings settings, Tuning tuning) {
    return open(new DiskVolume(directory), settings, tuning);
  }

  /** Opens or creates a store on any volume, and recovers it. */
  public static Engine open(Volume volume, Settings settings, Tuning tuning) {
    if (settings.spill()) {
      ChronicleSpill.checkRuntime();
    }
    OpenResources resources = new OpenResources();
    try {
      return new Engine(volume, settings, tuning, resources);
    } catch (RuntimeException | Error e) {
      try (resources) {
        throw e;
      }
    }
  }

  private static Spill newSpill(StoreFiles files, Settings settings) {
    return new ChronicleSpill(ScratchFile.in(files.directory()), settings.memoryBudgetBytes() / 4);
  }

  public Scheme scheme() {
    return files.scheme();
  }

  public OverlayStore overlays() {
    return overlays;
  }

  public Head head() {
    health.ensureOpen();
    return overlays.point().head();
  }

  public long oldestHeight() {
    health.ensureOpen();
    return overlays.point().oldest(files.history());
  }

  public boolean isArchive() {
    health.ensureOpen();
    return overlays.head().base().archive() != null;
  }

  /**
   * Returns the writer.
   *
   * @throws IllegalStateException if the store is closed or read-only
   */
  public Writer writer() {
    health.ensureWritable();
    return Objects.requireNonNull(writer);
  }

  /** Hands a view to a caller's snapshot. */
  public Lease lease(StateView view) {
    return new Lease(leases, "snapshot", view, NOTHING);
  }

  /** Hands a view and a pending block to a caller's session. */
  public Lease lease(StateView view, PendingBlock block) {
    return new Lease(leases, "session", view, block::close);
  }

  public History history() {
    health.ensureOpen();
    return history;
  }

  /** Drops a frozen overlay. It waits for a commit under way, which may be of that very overlay. */
  public void drop(FrozenOverlay frozen) {
    writerLock.begin("drop an overlay");
    try {
      if (frozen.status() == FrozenOverlay.Status.COMMITTED) {
        throw new IllegalStateException(
            "the overlay of height " + frozen.height() + " is committed: only a rollback drops it");
      }
      overlays.tree().drop(frozen);
    } finally {
      writerLock.end();
    }
  }

  /** Runs an action, which may commit, while no other thread commits or calls listeners. */
  public void withWriterLock(Runnable action) {
    writerLock.hold(action);
  }

  /** Lets the commits that were asked for earlier go first. */
  public void awaitQueuedCommits() {
    if (writer != null) {
      writer.awaitQueue();
    }
  }

  public boolean isReadOnly() {
    return writer == null;
  }

  public Listeners listeners() {
    return listeners;
  }

  public Head backup(Volume target) {
    return Backup.write(
        files, overlays, new TreeCopier(files.pages(), tuning.shape(), overlays.updater()), target);
  }

  public CheckReport check() {
    return StoreCheck.run(files, overlays);
  }

  public Stats stats() {
    health.ensureOpen();
    leases.closeLeaked();
    Directory directory = files.directory();
    PageStore pages = files.pages();
    OverlayTree.Branch<StoredTrees> head = overlays.tree().head();
    long fileBytes = pages.fileBytes();
    return new StatsRecord(
        head.top().keyCount(),
        files.history(),
        meters.commits.sum(),
        meters.freezeNanos.sum(),
        meters.logNanos.sum(),
        meters.syncNanos.sum(),
        meters.throttleNanos.sum(),
        meters.checkpoints.sum(),
        meters.checkpointNanos.sum(),
        pages.cacheHits(),
        pages.reads(),
        directory.bytesRead(),
        directory.bytesWritten(),
        fileBytes,
        Math.max(0, fileBytes - head.base().version().pageCount() * PageRef.PAGE_BYTES),
        Math.max(0, head.base().point().logEnd() - files.segments().first()),
        overlays.tree().frozenCount(),
        head.chain().backlog().depth(),
        OverlayStore.unsettledBytes(head),
        leases.openCount(),
        leases.leakedCount(),
        leases.oldestAge());
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.closeQueue();
    }
    writerLock.begin("close the store");
    try (resources) {
      if (!health.isClosed()) {
        health.close();
        leases.close();
        overlays.tree().dropAll();
        overlays.awaitHashing();
        if (writer != null) {
          writer.close();
        }
      }
    } finally {
      writerLock.end();
    }
  }

  /** Not a lambda: the first of those would cost a short process a tenth of its time. */
  private static final class Nothing implements Runnable {
    @Override
    public void run() {}
  }
}
