package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.EmptyRange;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.trie.Root;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A frozen overlay's identity, status and place among the others. Any thread may query it; only its
 * {@link OverlayTree} changes it. Once committed or dropped, it holds no changes.
 */
public final class FrozenOverlay {
  private static final AtomicLong IDS = new AtomicLong();

  /** Where an overlay stands, and if it was dropped, why. */
  public enum Status {
    FROZEN,
    COMMITTED,
    DROPPED_BY_CALLER,
    DROPPED_WITH_ANCESTOR,
    DEFEATED,
    ROLLED_BACK,
    FAILED;

    public boolean isDropped() {
      return this != FROZEN && this != COMMITTED;
    }
  }

  /** What an overlay changes, what that replaces, and what is to be done once it is committed. */
  public record Content(Layer layer, PriorCells priors, List<Runnable> afterCommit) {}

  /**
   * The time between two rollbacks. A committed overlay finds out from here whether one has undone
   * it, so the overlay tree needs no list of the overlays it has committed.
   */
  static final class RollbackEpoch {
    /** A later epoch, and the lowest height that the rollbacks in between went back to. */
    private record Link(RollbackEpoch later, long keptHeight) {}

    private volatile @Nullable Link link;

    /** Notes a rollback to a height, and returns the epoch that it starts. */
    RollbackEpoch end(long height) {
      RollbackEpoch following = new RollbackEpoch();
      link = new Link(following, height);
      return following;
    }

    /**
     * Tells whether a rollback since has gone below a height. Each call halves the way for the
     * next. Threads may race, as any link that they write is true.
     */
    boolean hasUndone(long height) {
      RollbackEpoch at = this;
      for (Link step = at.link; step != null; step = at.link) {
        Link next = step.later.link;
        if (next != null) {
          step = new Link(next.later, Math.min(step.keptHeight, next.keptHeight));
          at.link = step;
        }
        if (step.keptHeight < height) {
          return true;
        }
        at = step.later;
      }
      return false;
    }
  }

  private final long id = IDS.incrementAndGet();
  private final long height;
  private final HashedState hashed;
  private final HashedState parentHashed;
  private final long sequence;
  private final List<EmptyRange> gaps;

  // The frozen overlays that build on this one, as a list that takes no memory to change. The
  // overlay tree's monitor guards it.
  @Nullable FrozenOverlay firstChild;
  @Nullable FrozenOverlay nextSibling;
  private @Nullable FrozenOverlay previousSibling;

  private volatile Status status = Status.FROZEN;
  private volatile @Nullable FrozenOverlay parent;
  private volatile @Nullable Content content;
  private volatile @Nullable RollbackEpoch epoch;

  /** Makes an overlay that no overlay tree knows yet. */
  public FrozenOverlay(
      FrozenOverlay parent, long height, long keyCount, Root root, Content content) {
    this(parent, height, new HashedState(root, keyCount), content);
  }

  /**
   * Makes such an overlay before it is hashed. The work must end in {@link OverlayTree#addTrie}.
   */
  public FrozenOverlay(
      FrozenOverlay parent, long height, Callable<HashedState.Result> hashing, Content content) {
    this(parent, height, new HashedState(hashing), content);
  }

  private FrozenOverlay(FrozenOverlay parent, long height, HashedState hashed, Content content) {
    this.height = height;
    this.hashed = hashed;
    parentHashed = parent.hashed;
    sequence = parent.sequence + 1;
    this.parent = parent;
    this.content = content;
    gaps = content.layer().gaps;
    content.layer().parentId = parent.id;
  }

  FrozenOverlay(long height, long keyCount, Root root, Root parentRoot, long sequence) {
    this.height = height;
    hashed = new HashedState(root, keyCount);
    parentHashed = new HashedState(parentRoot, 0);
    this.sequence = sequence;
    gaps = List.of();
  }

  public long height() {
    return height;
  }

  /** Returns the number of keys in the state. */
  public long keyCount() {
    return hashed.get().keyCount();
  }

  /**
   * Returns the root. Like the key count, it may have to wait for hashing, and throws if that
   * fails.
   */
  public Root root() {
    return hashed.get().root();
  }

  public HashedState hashed() {
    return hashed;
  }

  public Root parentRoot() {
    return parentHashed.get().root();
  }

  /** Returns a few ranges that are empty in its state, and took scans long to pass. */
  public List<EmptyRange> gaps() {
    return gaps;
  }

  /** Returns the sequence number that a child's layer must have. */
  public long childSequence() {
    return sequence + 1;
  }

  public Status status() {
    Status known = status;
    return known == Status.COMMITTED && Objects.requireNonNull(epoch).hasUndone(height)
        ? Status.ROLLED_BACK
        : known;
  }

  /** Returns the parent, or null once this overlay has been committed. */
  public @Nullable FrozenOverlay parent() {
    return parent;
  }

  /** Returns the content, or null unless this overlay is frozen. */
  public @Nullable Content content() {
    return content;
  }

  /** Returns the parent, its parent and so on, up to the first that has been committed. */
  public List<FrozenOverlay> ancestors() {
    List<FrozenOverlay> ancestors = new ArrayList<>();
    for (FrozenOverlay overlay = parent; overlay != null; overlay = overlay.parent) {
      ancestors.add(overlay);
    }
    return ancestors;
  }

  boolean isParentOf(Layer layer) {
    return layer.parentId == id;
  }

  void attach(FrozenOverlay child) {
    child.nextSibling = firstChild;
    if (firstChild != null) {
      firstChild.previousSibling = child;
    }
    firstChild = child;
  }

  void detach(FrozenOverlay child) {
    if (child.previousSibling == null) {
      firstChild = child.nextSibling;
    } else {
      child.previousSibling.nextSibling = child.nextSibling;
    }
    if (child.nextSibling != null) {
      child.nextSibling.previousSibling = child.previousSibling;
    }
    child.previousSibling = null;
    child.nextSibling = null;
  }

  void markCommitted(RollbackEpoch current) {
    epoch = current;
    status = Status.COMMITTED;
    parent = null;
    content = null;
  }

  void markDropped(Status why) {
    Content held = content;
    status = why;
    content = null;
    if (held != null) {
      held.layer().release();
    }
  }
}
