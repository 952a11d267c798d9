package dev.nomt4j.internal;

import dev.nomt4j.Change;
import dev.nomt4j.CheckReport;
import dev.nomt4j.CommitListener;
import dev.nomt4j.Head;
import dev.nomt4j.Stats;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.internal.block.Draft;
import dev.nomt4j.internal.block.HashThreads;
import dev.nomt4j.internal.block.History;
import dev.nomt4j.internal.block.Overlays;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.commit.Recovery;
import dev.nomt4j.internal.commit.Turn;
import dev.nomt4j.internal.files.Base;
import dev.nomt4j.internal.files.Closer;
import dev.nomt4j.internal.files.Layout;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.maintenance.Backup;
import dev.nomt4j.internal.maintenance.StoreCheck;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.monitor.Readings;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.chronicle.ChronicleSpill;
import dev.nomt4j.overlay.internal.frozen.Forest;
import dev.nomt4j.overlay.internal.frozen.Fork;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** An open store: puts the parts together, and takes them apart again. Thread-safe. */
public final class Engine implements AutoCloseable {
  private static final Runnable NOTHING = new Nothing();

  private final Closer closer;
  private final Parts parts;

  private final Turn turn = new Turn();
  private final List<CommitListener> listeners = new CopyOnWriteArrayList<>();
  private final @Nullable Writer writer;

  private Engine(
      Volume volume, Settings settings, Tuning tuning, @Nullable Spill spill, Closer closer) {
    this.closer = closer;
    StoreFiles files = StoreFiles.open(volume, settings, tuning, closer);
    if (spill != null) {
      closer.add(spill);
    }

    HashThreads threads = closer.add(new HashThreads());
    Health health = new Health(volume.location(), settings.readOnly());
    Meters meters = new Meters();
    Overlays overlays = new Overlays(files, tuning, threads, spill, health, meters);
    parts = new Parts(files, overlays, closer.add(new Leases()), tuning, health, meters);
    long logEnd = Recovery.replay(parts);
    if (settings.readOnly()) {
      writer = null;
    } else {
      LogWriter log = closer.add(LogWriter.resume(files.segments(), logEnd));
      files.segments().deleteRetired();
      writer = new Writer(parts, turn, log, listeners, settings.syncCommits());
    }
  }

  /** Opens or creates a store on the disk, and recovers it. */
  public static Engine open(Path directory, Settings settings, Tuning tuning) {
    Spill spill =
        settings.spill()
            ? new ChronicleSpill(directory, Layout.SPILL_PREFIX, settings.memoryBudgetBytes() / 4)
            : null;
    return open(new DiskVolume(directory), settings, tuning, spill);
  }

  /** Opens or creates a store on any volume, and recovers it. */
  public static Engine open(
      Volume volume, Settings settings, Tuning tuning, @Nullable Spill spill) {
    Closer closer = new Closer();
    try {
      return new Engine(volume, settings, tuning, spill, closer);
    } catch (RuntimeException | Error e) {
      try (closer) {
        throw e;
      }
    }
  }

  public Scheme scheme() {
    return parts.scheme();
  }

  public Overlays overlays() {
    return parts.overlays();
  }

  public Head head() {
    parts.health().ensureOpen();
    return overlays().mark().head();
  }

  public long oldestHeight() {
    parts.health().ensureOpen();
    return overlays().mark().oldest(parts.history());
  }

  /**
   * Returns the writer.
   *
   * @throws IllegalStateException if the store is closed or read-only
   */
  public Writer writer() {
    parts.health().ensureWritable();
    return Objects.requireNonNull(writer);
  }

  /** Hands a view to a caller's snapshot. */
  public Lease lease(View view) {
    return new Lease(parts.leases(), "snapshot", view, NOTHING);
  }

  /** Hands a view and a draft to a caller's session. */
  public Lease lease(View view, Draft draft) {
    return new Lease(parts.leases(), "session", view, draft::close);
  }

  public View viewAt(long height) {
    return new History(parts).viewAt(height);
  }

  public List<Change> changes(long height) {
    parts.health().ensureOpen();
    return new History(parts).changes(height);
  }

  /** Drops a frozen fork. It waits for a commit under way, which may be of that very fork. */
  public void drop(Fork fork) {
    turn.begin("drop an overlay");
    try {
      if (fork.status() == Fork.Status.COMMITTED) {
        throw new IllegalStateException(
            "the overlay of height " + fork.height() + " is committed: only a rollback drops it");
      }
      overlays().forest.drop(fork);
    } finally {
      turn.end();
    }
  }

  /** Runs an action, which may commit, while no other thread commits or calls listeners. */
  public void inTurn(Runnable action) {
    turn.hold(action);
  }

  public boolean isReadOnly() {
    return writer == null;
  }

  public List<CommitListener> listeners() {
    return listeners;
  }

  public Head backup(Volume target) {
    return Backup.write(parts, target);
  }

  public CheckReport check() {
    return StoreCheck.run(parts);
  }

  public Stats stats() {
    parts.health().ensureOpen();
    Leases leases = parts.leases();
    leases.closeLeaked();
    Meters meters = parts.meters();
    Directory directory = parts.files().directory();
    PageStore pages = parts.files().pages();
    Forest.Path<Base> head = overlays().forest.head();
    long fileBytes = pages.fileBytes();
    return new Readings(
        head.top().keyCount(),
        parts.history(),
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
        Math.max(0, head.base().mark().logEnd() - parts.files().segments().first()),
        overlays().forest.frozen().size(),
        head.chain().depth(),
        head.chain().sizeBytes(),
        leases.openCount(),
        leases.leakedCount(),
        leases.oldestAge());
  }

  @Override
  public void close() {
    turn.begin("close the store");
    try (closer) {
      if (!parts.health().isClosed()) {
        parts.health().close();
        parts.leases().close();
        overlays().forest.dropAll();
        if (writer != null) {
          writer.close();
        }
      }
    } finally {
      turn.end();
    }
  }

  /** Not a lambda: the first of those would cost a short process a tenth of its time. */
  private static final class Nothing implements Runnable {
    @Override
    public void run() {}
  }
}
