package dev.nomt4j;

import dev.nomt4j.internal.Engine;
import dev.nomt4j.internal.block.ChangeList;
import dev.nomt4j.internal.block.StaleOverlayErrors;
import dev.nomt4j.internal.compare.OverlayChanges;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.trie.Root;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.agrona.collections.MutableBoolean;

/**
 * A frozen block: its changes and root are final, and nothing of it is on disk until it is
 * committed. Sessions can build on it and snapshots read it, on any threads.
 *
 * <p>Overlays are known by identity, since two may have the same root. One that is neither
 * committed nor dropped stays in memory until a commit defeats it.
 */
public final class Overlay {
  /** Where a block stands. It moves only down this list, and may skip to the last. */
  public enum Status {
    /** A session that is still being written. */
    LIVE,
    /** Frozen, on a chain that starts at the head. */
    FROZEN,
    /** Committed, and not rolled back. */
    COMMITTED,
    /** Dropped by the caller, with an ancestor, by a rival's commit, or by a rollback. */
    DROPPED
  }

  private final Engine engine;
  private final FrozenOverlay frozen;

  Overlay(Engine engine, FrozenOverlay frozen) {
    this.engine = engine;
    this.frozen = frozen;
  }

  /** Returns the height that the store has once this overlay is committed. */
  public long height() {
    return frozen.height();
  }

  /**
   * Returns the root after this overlay's changes. After {@link Session#freezeAsync} it waits for
   * that, and throws whatever has kept it from being computed.
   */
  public Root root() {
    return frozen.root();
  }

  /** Returns the root before them, as the parent's {@link #root} would. */
  public Root parentRoot() {
    return frozen.parentRoot();
  }

  /**
   * Returns what this overlay wrote, with its parent's values: the state, then aux, each in key
   * order. That is what {@link Nomt#changes} lists for its height once it is committed, and from
   * then on this reads the history too.
   *
   * @throws StaleOverlayException if it was dropped
   * @throws IllegalArgumentException if it is committed, and has left the history window
   * @throws IllegalStateException if the list would take over two thirds of the heap
   */
  public List<Change> changes() {
    return ChangeList.of(this::forEachChange);
  }

  /**
   * Passes on what {@link #changes} lists, one at a time, however large the block is. It throws as
   * that does otherwise. The action runs on the caller's thread, and may use the store.
   */
  public void forEachChange(Consumer<? super Change> action) {
    Objects.requireNonNull(action);
    try (OverlayChanges changes = OverlayChanges.open(engine.overlays(), frozen, engine::lease)) {
      if (changes != null) {
        changes.forEach(action);
        return;
      }
    }
    // A rollback may give this height to another overlay before its record is found.
    MutableBoolean found = new MutableBoolean();
    engine
        .history()
        .forEachChange(
            height(),
            change -> {
              if (!found.get()) {
                ensureCommitted();
                found.set(true);
              }
              action.accept(change);
            });
    if (!found.get()) {
      ensureCommitted();
    }
  }

  /** Returns the status now. */
  public Status status() {
    return statusOf(frozen);
  }

  /** Returns how many uncommitted overlays the chain has up to and with this one. */
  public int depth() {
    return engine.overlays().tree().depthOf(frozen);
  }

  /**
   * Returns the statuses of the parent, its parent and so on, ending with the first that was
   * committed. The list is empty for an overlay that has been committed itself.
   */
  public List<Status> ancestorStatuses() {
    return frozen.ancestors().stream().map(Overlay::statusOf).toList();
  }

  /** Tells whether every ancestor is committed. */
  public boolean allAncestorsCommitted() {
    FrozenOverlay parent = frozen.parent();
    return parent == null || statusOf(parent) == Status.COMMITTED;
  }

  /** Tells whether an ancestor has been dropped, which has dropped this overlay too. */
  public boolean isOrphaned() {
    FrozenOverlay parent = frozen.parent();
    return parent != null && statusOf(parent) == Status.DROPPED;
  }

  /**
   * Checks that a session could begin on this overlay now.
   *
   * @throws StaleOverlayException with the reason, if not
   */
  public void validate() {
    engine.overlays().viewOf(frozen, "build on").close();
  }

  /**
   * Drops this overlay and its descendants, and frees their memory once no snapshot reads them.
   * Dropping twice does nothing.
   *
   * @throws IllegalStateException if it is committed
   */
  public void drop() {
    engine.drop(frozen);
  }

  @Override
  public String toString() {
    return "Overlay[height="
        + height()
        + ", root="
        + frozen.hashed()
        + ", status="
        + status()
        + "]";
  }

  FrozenOverlay frozenIn(Engine store) {
    if (store != engine) {
      throw new IllegalArgumentException(
          "the overlay of height " + height() + " is of another store, or an earlier opening");
    }
    return frozen;
  }

  private void ensureCommitted() {
    if (frozen.status() != FrozenOverlay.Status.COMMITTED) {
      throw StaleOverlayErrors.of(frozen, "list the changes of", engine.overlays().head().top());
    }
  }

  private static Status statusOf(FrozenOverlay frozen) {
    return switch (frozen.status()) {
      case FROZEN -> Status.FROZEN;
      case COMMITTED -> Status.COMMITTED;
      case DROPPED_BY_CALLER, DROPPED_WITH_ANCESTOR, DEFEATED, ROLLED_BACK, FAILED ->
          Status.DROPPED;
    };
  }
}
