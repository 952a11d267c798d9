package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.block.Parts;
import dev.nomt4j.internal.files.CheckpointRecord;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Settles committed layers into the trees and makes that durable, off the committer's thread. This
 * object's monitor guards the page writer.
 *
 * <p><em>Pressure</em> is the backlog, in checkpoints' worth. At 1 a checkpoint starts. From 2 the
 * committer is slowed in proportion, and at 2.5 it waits. While there is time to spare, a
 * checkpoint stands aside for blocks that are being hashed on every core, and so runs in the gaps
 * between them.
 */
public final class Checkpointer {
  private static final double HURRY_FROM = 1.75;
  private static final double SLOW_FROM = 2;
  private static final double WAIT_FROM = 2.5;

  /**
   * Hashing reads each key's neighbours, in every version that the layers hold. So a state of few
   * keys, whose tree is also cheap to rewrite, settles long before the budget asks for it.
   */
  private static final int KEYS_PER_CHANGE = 4;

  private static final long MIN_TOLERATED_CHANGES = 1 << 18;

  private static final int KEYS_BETWEEN_PAUSES = 256;
  private static final long PAUSE_NANOS = 500_000;

  private final Parts parts;
  private final OverlayTree<StoredTrees> overlayTree;
  private final PageWriter writer;
  private final LogWriter log;
  private final AtomicBoolean running = new AtomicBoolean();
  private volatile CheckpointRecord durable;

  /** How long the last checkpoint took for each unit of pressure. */
  private volatile double nanosPerPressure;

  private volatile double lastPressure;

  /** Set while a caller waits for the checkpoint under way. */
  private volatile boolean awaited;

  public Checkpointer(Parts parts, LogWriter log) {
    this.parts = parts;
    this.overlayTree = parts.overlays().overlayTree;
    this.writer = parts.files().writer();
    this.log = log;
    durable = parts.files().opened();
  }

  /**
   * Called after each commit. A failure is left for the next write to report: the commit stands.
   */
  void keepUp() {
    double pressure = pressure(overlayTree.head());
    double added = Math.max(0, pressure - lastPressure);
    lastPressure = pressure;
    if (pressure < 1) {
      return;
    }
    long started = System.nanoTime();
    if (!parts.tuning().background() || pressure >= WAIT_FROM) {
      relieve(parts.tuning().background() ? WAIT_FROM : 1);
    } else {
      startThread();
      if (pressure <= SLOW_FROM) {
        return;
      }
      LockSupport.parkNanos((long) (4 * (pressure - SLOW_FROM) * added * nanosPerPressure));
    }
    parts.meters().throttleNanos.add(System.nanoTime() - started);
  }

  /** Settles everything that is committed, on the caller's thread. */
  public void checkpoint() {
    awaited = true;
    synchronized (this) {
      try {
        parts.health().ensureSound();
        settle();
      } catch (RuntimeException | Error e) {
        parts.health().fail(e);
        throw e;
      } finally {
        awaited = false;
      }
    }
  }

  /**
   * Makes the trees that the page writer has just written the durable ones. Until the meta slots
   * name them, the old ones stay retained, so a crash finds whichever the slots name intact.
   */
  public synchronized StoredTrees makeDurable(List<TreeRoot> roots, CommitPoint point) {
    PageVersion version = writer.commit();
    StoredTrees trees = StoredTrees.of(writer.pages(), version, roots, point);
    CheckpointRecord next =
        durable.next(trees, parts.files().segments().retire(point.logEnd(), point.oldest()));
    parts.files().meta().write(next.encode());
    durable = next;
    return trees;
  }

  /** Swaps in durable trees for the old ones and the oldest layers. The head may have moved on. */
  public synchronized void replaceTrees(List<TreeRoot> roots, CommitPoint point, int layers) {
    PageVersion old = writer.latest();
    StoredTrees trees = makeDurable(roots, point);
    overlayTree.checkpointed(layers, current -> trees.withPoint(current.point()));
    old.release();
    parts.files().segments().deleteRetired();
  }

  private void startThread() {
    if (running.compareAndSet(false, true)) {
      Thread thread = new Thread(this::runInBackground, "nomt4j-checkpoint");
      thread.setDaemon(true);
      thread.start();
    }
  }

  private void runInBackground() {
    try {
      relieve(1);
    } finally {
      running.set(false);
    }
  }

  private synchronized void relieve(double threshold) {
    Health health = parts.health();
    if (!health.isClosed() && health.isSound() && pressure(overlayTree.head()) >= threshold) {
      try {
        settle();
      } catch (RuntimeException | Error e) {
        health.failInBackground(e);
      }
    }
  }

  private void settle() {
    OverlayTree.Branch<StoredTrees> head = overlayTree.head();
    Chain chain = head.chain();
    if (chain.depth() == 0) {
      return;
    }
    long started = System.nanoTime();
    double pressure = pressure(head);
    log.sync(); // The meta slots must never point past the durable end of the log.
    parts.leases().closeLeaked();
    writer.begin();
    TreeShape shape = parts.tuning().shapeFor(head.base().version().pageCount());
    List<TreeRoot> roots = new ArrayList<>();
    for (Space space : Space.ALL) {
      roots.add(apply(space, chain.runs(space), head.base().tree(space).root(), shape));
    }
    replaceTrees(roots, head.base().point(), chain.depth());
    long nanos = System.nanoTime() - started;
    nanosPerPressure = nanos / Math.max(pressure, 1);
    parts.meters().checkpoints.increment();
    parts.meters().checkpointNanos.add(nanos);
    Diagnostics.checkpointed(head.top().height(), chain.depth(), nanos);
  }

  private TreeRoot apply(Space space, List<SortedRun> runs, TreeRoot root, TreeShape shape) {
    TreeWriter tree = new TreeWriter(writer, root, shape, placement(space), this::giveWay);
    int count = 0;
    for (RunMerge merge = new RunMerge(runs, new byte[0], null, false); merge.next(); ) {
      if (++count % KEYS_BETWEEN_PAUSES == 0) {
        giveWay();
      }
      Changes changes = merge.run().changes();
      int index = merge.index();
      int key = changes.keyOffset(index);
      int keyLength = changes.keyLength(index);
      if (changes.cellLength(index) == Changes.ABSENT) {
        tree.delete(changes.bytes(), key, keyLength);
      } else {
        merge
            .run()
            .cell(
                index,
                index,
                (i, cell, at, length) ->
                    tree.put(changes.bytes(), key, keyLength, cell, at, length));
      }
    }
    return tree.finish();
  }

  private void giveWay() {
    while (parts.overlays().hashThreads.areAllBusy()
        && parts.tuning().background()
        && lastPressure < HURRY_FROM
        && !awaited
        && !parts.health().isClosed()) {
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  /** Most trie leaves are replaced by every checkpoint, and most others are not. */
  public static Placement placement(Space space) {
    return space == Space.TRIE ? Placement.RUNS : Placement.HOLES;
  }

  private double pressure(OverlayTree.Branch<StoredTrees> head) {
    long logBytes = head.base().point().logEnd() - durable.point().logEnd();
    Chain chain = head.chain();
    Tuning tuning = parts.tuning();
    double ofBytes = (double) Math.max(chain.sizeBytes(), logBytes) / tuning.checkpointBytes();
    double ofLayers = (double) chain.depth() / tuning.checkpointLayers();
    long tolerated = Math.max(MIN_TOLERATED_CHANGES, head.top().keyCount() / KEYS_PER_CHANGE);
    // Settling early is only for speed, so it never holds a commit back.
    double ofChanges = Math.min(HURRY_FROM, (double) chain.stateChanges() / tolerated);
    return Math.max(Math.max(ofBytes, ofLayers), ofChanges);
  }
}
