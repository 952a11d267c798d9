package dev.nomt4j.internal.block;

import dev.nomt4j.internal.files.Base;
import dev.nomt4j.internal.files.Checkpoint;
import dev.nomt4j.internal.files.Mark;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.monitor.Diagnostics;
import dev.nomt4j.internal.monitor.Health;
import dev.nomt4j.internal.monitor.Meters;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.frozen.Forest;
import dev.nomt4j.overlay.internal.frozen.Fork;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Priors;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The in-memory half of a store: opens views of its forest, and grows new forks. Thread-safe. */
public final class Overlays {
  public final Forest<Base> forest;
  public final TrieUpdater updater;
  public final HashThreads hashThreads;
  private final KeyHash keyHash;
  private final @Nullable Spill spill;
  private final Health health;
  private final Meters meters;
  private final boolean keepsHistory;

  public Overlays(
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
    Checkpoint opened = files.opened();
    RowCache rows = new RowCache(opened.threshold(), tuning.rowCacheBytes(), files.pages()::lend);
    updater =
        new TrieUpdater(
            opened.scheme(), opened.threshold(), rows, hashThreads, HashThreads.PARALLELISM);
    keepsHistory = opened.history() > 0;
    UUID secret = files.meta().storeId();
    keyHash =
        new KeyHash(
            secret.getMostSignificantBits() ^ System.nanoTime(), secret.getLeastSignificantBits());
    Mark mark = opened.mark();
    Base base = Base.of(files.pages(), files.writer().latest(), opened.roots(), mark);
    forest = new Forest<>(keyHash, base, mark.head().height(), mark.keyCount(), mark.head().root());
  }

  /** Returns the head and its place in the log. */
  public Mark mark() {
    return forest.head().base().mark();
  }

  public View viewOfHead() {
    while (true) {
      health.ensureOpen();
      View view = View.tryOpen(keyHash, forest.head());
      if (view != null) {
        return view;
      }
    }
  }

  /**
   * Opens a view of a frozen fork, or of the head if the fork is committed at the head's height.
   *
   * @throws dev.nomt4j.StaleOverlayException for any other
   */
  public View viewOf(Fork fork, String action) {
    while (true) {
      health.ensureOpen();
      Forest.Path<Base> head = forest.head();
      Fork.Status status = fork.status();
      boolean committed = status == Fork.Status.COMMITTED;
      Forest.Path<Base> path =
          committed && fork.height() == head.top().height() ? head : forest.pathTo(fork);
      if (path != null) {
        View view = View.tryOpen(keyHash, path);
        if (view != null) {
          return view;
        }
      } else if (status != Fork.Status.FROZEN && forest.isCurrent(head)) {
        throw Staleness.of(fork, action, head.top());
      }
      // Otherwise a commit has just been published, and the statuses are about to follow.
      Thread.onSpinWait();
    }
  }

  /** Tells whether a session that was begun on a fork may still freeze. */
  public boolean canBuildOn(Fork parent) {
    return parent == forest.head().top() || parent.status() == Fork.Status.FROZEN;
  }

  public Draft newDraft() {
    return new Draft(updater, keyHash, new LiveOverlay(spill));
  }

  public Draft newDraftForReplay() {
    return new Draft(updater, keyHash, LiveOverlay.forReplay(spill));
  }

  public Root previewRoot(Draft draft, View parent) {
    return draft.root(parent, priorBytes(false));
  }

  /** Returns a new view of a draft's state, which the caller must close. */
  public View previewState(Draft draft, View parent) {
    return draft.previewState(parent, priorBytes(false));
  }

  /**
   * Hashes a draft and adds it to the forest.
   *
   * @param commitsNow whether the fork will be committed at once
   * @throws dev.nomt4j.StaleOverlayException if the parent can no longer be built on
   */
  public Fork freeze(
      Draft draft, View parent, long height, boolean commitsNow, List<Runnable> afterCommit) {
    long started = System.nanoTime();
    if (!canBuildOn(parent.top())) {
      throw Staleness.ofSession(parent.top(), forest.head().top());
    }
    Fork fork = draft.freeze(parent, height, priorBytes(commitsNow), afterCommit);
    var layer = Objects.requireNonNull(fork.content()).layer();
    boolean added = false;
    try {
      added = forest.add(fork);
    } finally {
      if (!added) {
        layer.release();
      }
    }
    if (!added) {
      throw Staleness.ofSession(parent.top(), forest.head().top());
    }
    long nanos = System.nanoTime() - started;
    meters.freezeNanos.add(nanos);
    Diagnostics.frozen(height, layer.sizeBytes(), nanos);
    return fork;
  }

  private int priorBytes(boolean commitsNow) {
    return !keepsHistory ? 0 : commitsNow ? Cell.MAX_BARE_BYTES : Priors.WAITING_BYTES;
  }
}
