package dev.nomt4j.internal.block;

import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.archive.CommitEntry;
import dev.nomt4j.internal.archive.TailCommit;
import dev.nomt4j.internal.files.CheckpointRecord;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.LoggedState;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.internal.resident.ResidentHead;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.HashedState;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.overlay.internal.live.HeapLimit;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The in-memory half of a store: opens views of its overlay tree, and grows new overlays.
 * Thread-safe.
 */
public final class OverlayStore {
  /** When an overlay will be committed, which decides how much of its prior cells it may keep. */
  public enum Timing {
    COMMITS_NOW,
    MAY_WAIT
  }

  /** A caller who is this far ahead of hashing waits for it. */
  private static final int MAX_UNHASHED = 4;

  private final OverlayTree<StoredTrees> overlayTree;
  private final TrieUpdater updater;
  private final HashThreads hashThreads;
  private final KeyHash keyHash;
  private final ResidentHead resident;
  private final BacklogMerger merger;
  private final @Nullable Spill spill;
  private final Health health;
  private final Meters meters;
  private final boolean keepsHistory;
  private final int threshold;
  private final long budgetBytes;

  /** The overlays that are still to be hashed, even if they have been dropped. */
  private final Set<FrozenOverlay> unhashed = ConcurrentHashMap.newKeySet();

  /** The most that the trees have had, since the caches do not shrink with them. */
  private final LongAccumulator mostPages = new LongAccumulator(Math::max, 0);

  /**
   * What lies below the layers if recovery could not checkpoint. It is set before any reader comes.
   */
  private volatile @Nullable LoggedState recovered;

  public OverlayStore(
      StoreFiles files,
      Tuning tuning,
      HashThreads hashThreads,
      @Nullable Spill spill,
      Health health,
      Meters meters) {
    this.hashThreads = hashThreads;
    this.spill = spill;
    this.health = health;
    this.meters = meters;
    CheckpointRecord opened = files.opened();
    RowCache rows = new RowCache(opened.threshold(), tuning.rowCacheBytes(), files.pages()::lend);
    updater =
        new TrieUpdater(
            opened.scheme(), opened.threshold(), rows, hashThreads, HashThreads.PARALLELISM);
    keepsHistory = opened.history() > 0;
    threshold = opened.threshold();
    budgetBytes = tuning.budgetBytes();
    UUID secret = files.meta().storeId();
    keyHash =
        new KeyHash(
            secret.getMostSignificantBits() ^ System.nanoTime(), secret.getLeastSignificantBits());
    CommitPoint point = opened.point();
    StoredTrees trees =
        StoredTrees.of(files.pages(), files.writer().latest(), opened.roots(), point);
    overlayTree =
        new OverlayTree<>(
            keyHash, trees, point.head().height(), point.keyCount(), point.head().root());
    resident =
        new ResidentHead(
            opened.scheme().keyLength(),
            point.keyCount(),
            files.pages(),
            tuning.bucketBytes(),
            hashThreads,
            HashThreads.PARALLELISM);
    merger = new BacklogMerger(overlayTree, tuning.checkpointBytes() / 2, tuning.background());
  }

  public OverlayTree<StoredTrees> tree() {
    return overlayTree;
  }

  public TrieUpdater updater() {
    return updater;
  }

  /** Returns the committed layers and the trees below them, without retaining either. */
  public OverlayTree.Branch<StoredTrees> head() {
    return overlayTree.head();
  }

  public boolean isHashingOnEveryCore() {
    return hashThreads.areAllBusy();
  }

  /** Returns the head and its place in the log. */
  public CommitPoint point() {
    return overlayTree.head().base().point();
  }

  /** Returns the committed changes that are not yet in the trees. */
  public Backlog backlog() {
    return overlayTree.head().chain().backlog();
  }

  /** Returns the memory that committed changes take until a checkpoint. */
  public static long unsettledBytes(OverlayTree.Branch<StoredTrees> head) {
    return head.chain().backlog().sizeBytes() + head.base().tailBytes();
  }

  /** Makes a frozen child of the head the new head. One thread at a time moves the head. */
  public void commit(FrozenOverlay frozen, CommitPoint point) {
    resident.apply(Objects.requireNonNull(frozen.content()).layer(), frozen.keyCount());
    UnaryOperator<StoredTrees> archiving = archiving(frozen, point);
    overlayTree.commit(frozen, trees -> archiving.apply(trees.withPoint(point)));
    merger.afterCommit();
  }

  /** Replaces the head by a state that some trees hold by themselves. */
  public void restart(StoredTrees trees) {
    CommitPoint point = trees.point();
    resident.restart(head().top().childSequence(), point.keyCount());
    overlayTree.restart(trees, point.head().height(), point.keyCount(), point.head().root());
  }

  public StateView viewOfHead() {
    while (true) {
      health.ensureOpen();
      StateView view = StateView.tryOpen(keyHash, overlayTree.head(), recovered, resident);
      if (view != null) {
        return view;
      }
    }
  }

  /**
   * Opens a view of a frozen overlay, or of the head if the overlay is committed at the head's
   * height.
   *
   * @throws dev.nomt4j.StaleOverlayException for any other
   */
  public StateView viewOf(FrozenOverlay frozen, String action) {
    while (true) {
      health.ensureOpen();
      OverlayTree.Branch<StoredTrees> head = overlayTree.head();
      FrozenOverlay.Status status = frozen.status();
      boolean committed = status == FrozenOverlay.Status.COMMITTED;
      OverlayTree.Branch<StoredTrees> branch =
          committed && frozen.height() == head.top().height() ? head : overlayTree.branchTo(frozen);
      if (branch != null) {
        StateView view = StateView.tryOpen(keyHash, branch, recovered, resident);
        if (view != null) {
          return view;
        }
      } else if (status != FrozenOverlay.Status.FROZEN && overlayTree.isCurrent(head)) {
        throw StaleOverlayErrors.of(frozen, action, head.top());
      }
      // Otherwise a commit has just been published, and the statuses are about to follow.
      Thread.onSpinWait();
    }
  }

  /** Tells whether a session that was begun on an overlay may still freeze. */
  public boolean canBuildOn(FrozenOverlay parent) {
    // In this order, since a commit publishes the head before it changes the status.
    return parent.status() == FrozenOverlay.Status.FROZEN || parent == overlayTree.head().top();
  }

  /**
   * Waits until the parent of a session is hashed.
   *
   * @throws dev.nomt4j.StaleOverlayException if it can no longer be built on
   */
  public void awaitParent(FrozenOverlay parent) {
    parent.hashed().await();
    ensureCanBuildOn(parent);
  }

  /** Waits for all hashing that callers have not waited for, since it reads the store's files. */
  public void awaitHashing() {
    for (FrozenOverlay overlay : unhashed) {
      overlay.hashed().await();
    }
  }

  public PendingBlock newBlock(FrozenOverlay parent) {
    LiveOverlay live = new LiveOverlay(spill, heapLimit());
    live.inherit(parent.gaps());
    return new PendingBlock(updater, keyHash, live);
  }

  /**
   * Returns a block for changes that were once accepted. It has no limit, so its caller must watch
   * its size.
   */
  public PendingBlock newBlockForReplay() {
    return new PendingBlock(updater, keyHash, LiveOverlay.forReplay());
  }

  public KeyHash keyHash() {
    return keyHash;
  }

  /** Returns the most keys of a subtree that has no trie page. */
  public int threshold() {
    return threshold;
  }

  /**
   * Makes a logged state the head of a store that will take no commit.
   *
   * @param lowestChanged the lowest height that its records change
   */
  public void recoverTo(LoggedState state, CommitPoint point, long lowestChanged) {
    StoredTrees trees = head().base().withPoint(point);
    Archive archive = trees.archive();
    restart(archive == null ? trees : trees.withArchive(archive.withUnknownFrom(lowestChanged)));
    recovered = state;
  }

  public Root previewRoot(PendingBlock block, StateView parent) {
    return block.previewTrie(parent, priorBytes(Timing.MAY_WAIT)).root();
  }

  /** Returns a pending block's trie, until the block changes. */
  public TrieSource previewTrie(PendingBlock block, StateView parent) {
    return block.previewTrie(parent, priorBytes(Timing.MAY_WAIT));
  }

  /**
   * Hashes a pending block, whose parent has been hashed, and adds it to the overlay tree.
   *
   * @param parentTrie the parent, or a source that has some of its reads at hand
   * @throws dev.nomt4j.StaleOverlayException if the parent can no longer be built on
   */
  public FrozenOverlay freeze(
      PendingBlock block,
      StateView parent,
      TrieSource parentTrie,
      long height,
      Timing timing,
      List<Runnable> afterCommit) {
    long started = System.nanoTime();
    ensureCanBuildOn(parent.top());
    block.root(parentTrie, priorBytes(timing));
    FrozenOverlay frozen = block.freeze(parent, height, afterCommit);
    Layer layer = add(frozen, timing);
    noteFrozen(height, layer, started);
    return frozen;
  }

  /**
   * Adds a pending block to the overlay tree at once, and has another thread hash it.
   *
   * @throws dev.nomt4j.StaleOverlayException if the parent can no longer be built on
   */
  public FrozenOverlay freezeAsync(
      PendingBlock block, StateView parent, List<Runnable> afterCommit) {
    if (OverlayTree.unhashedDepth(parent.top()) >= MAX_UNHASHED) {
      parent.top().hashed().await();
    }
    ensureCanBuildOn(parent.top());
    FrozenOverlay.Content content =
        block.freezeUnhashed(parent, priorBytes(Timing.COMMITS_NOW), afterCommit);
    LateHashing hashing = new LateHashing(parent.again(), content);
    boolean added = false;
    try {
      add(hashing.overlay, Timing.MAY_WAIT);
      added = true;
    } finally {
      if (!added) {
        hashing.parent.close();
      }
    }
    unhashed.add(hashing.overlay);
    PipelineThreads.runOrDo(hashing.overlay.hashed()::await);
    return hashing.overlay;
  }

  /** Returns what a commit does to the archive, with the slow part done outside any lock. */
  private UnaryOperator<StoredTrees> archiving(FrozenOverlay frozen, CommitPoint point) {
    if (head().base().archive() == null) {
      return UnaryOperator.identity();
    }
    long before = head().top().height();
    long height = frozen.height();
    if (height < before) {
      return trees ->
          trees.withArchive(Objects.requireNonNull(trees.archive()).rolledBackTo(height));
    }
    TailCommit commit =
        TailCommit.of(
            height,
            new CommitEntry(point.lastRecord(), frozen.parentRoot()),
            height == before,
            Objects.requireNonNull(frozen.content()).layer(),
            threshold);
    return trees -> trees.withArchive(Objects.requireNonNull(trees.archive()).with(commit));
  }

  private void ensureCanBuildOn(FrozenOverlay parent) {
    if (!canBuildOn(parent)) {
      throw StaleOverlayErrors.ofSession(parent, overlayTree.head().top());
    }
  }

  /** Adds an overlay to the tree and returns its layer, or else lets go of that. */
  private Layer add(FrozenOverlay frozen, Timing timing) {
    Layer layer = Objects.requireNonNull(frozen.content()).layer();
    boolean added = false;
    try {
      added = overlayTree.add(frozen, timing == Timing.MAY_WAIT);
    } finally {
      if (!added) {
        layer.release();
      }
    }
    if (!added) {
      throw StaleOverlayErrors.ofSession(
          Objects.requireNonNull(frozen.parent()), overlayTree.head().top());
    }
    return layer;
  }

  private void noteFrozen(long height, Layer layer, long startedNanos) {
    long nanos = System.nanoTime() - startedNanos;
    meters.freezeNanos.add(nanos);
    Diagnostics.frozen(height, layer.sizeBytes(), nanos);
  }

  /** The hashing of an overlay that is already in the tree. If it fails, the overlay is dropped. */
  private final class LateHashing implements Callable<HashedState.Result> {
    final StateView parent;
    final FrozenOverlay overlay;
    private final FrozenOverlay.Content content;

    LateHashing(StateView parent, FrozenOverlay.Content content) {
      this.parent = parent;
      this.content = content;
      overlay = new FrozenOverlay(parent.top(), parent.top().height() + 1, this, content);
    }

    @Override
    public HashedState.Result call() {
      try (parent) {
        long keysBefore = parent.top().keyCount();
        long started = System.nanoTime();
        Changes changes = content.layer().run(Space.STATE).changes();
        TrieUpdater.Result trie = updater.update(changes, parent, content.priors());
        overlayTree.addTrie(overlay, content.layer(), trie.pages());
        noteFrozen(overlay.height(), content.layer(), started);
        return new HashedState.Result(
            trie.root(), keysBefore + content.priors().keysAdded(changes));
      } catch (RuntimeException | Error e) {
        overlayTree.drop(overlay, FrozenOverlay.Status.FAILED);
        throw e;
      } finally {
        unhashed.remove(overlay);
      }
    }
  }

  /** Counts only as much of the budget as the store can fill: a small one has little to cache. */
  private HeapLimit heapLimit() {
    OverlayTree.Branch<StoredTrees> head = overlayTree.head();
    mostPages.accumulate(head.base().version().pageCount());
    long storedBytes = mostPages.get() * PageRef.PAGE_BYTES;
    long storeBytes = Math.min(budgetBytes, 2 * storedBytes + unsettledBytes(head));
    return HeapLimit.beside(storeBytes, head.top().keyCount());
  }

  private int priorBytes(Timing timing) {
    return !keepsHistory
        ? 0
        : timing == Timing.COMMITS_NOW ? Cell.MAX_BARE_BYTES : PriorCells.WAITING_BYTES;
  }
}
