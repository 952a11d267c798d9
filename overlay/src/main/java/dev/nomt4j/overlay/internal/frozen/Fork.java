package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Priors;
import dev.nomt4j.trie.Root;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A frozen overlay's identity, status and place among the others. Any thread may query it; only its
 * {@link Forest} changes it. Once committed or dropped, it holds no data.
 */
public final class Fork {
  /** Where a fork stands, and if it was dropped, why. */
  public enum Status {
    FROZEN,
    COMMITTED,
    DROPPED_BY_CALLER,
    DROPPED_WITH_ANCESTOR,
    DEFEATED,
    ROLLED_BACK;

    public boolean isDropped() {
      return this != FROZEN && this != COMMITTED;
    }
  }

  /** What a fork changes, what that replaces, and what is to be done once it is committed. */
  public record Content(Layer layer, Priors priors, List<Runnable> afterCommit) {}

  /**
   * The time between two rollbacks. A committed fork finds out from here whether one has undone it,
   * so the forest needs no list of the forks it has committed.
   */
  static final class Era {
    /** The height that the rollback which ended this era went back to. */
    private long keptHeight;

    private volatile @Nullable Era next;

    /** Notes a rollback to a height, and returns the era that it starts. */
    Era end(long height) {
      Era following = new Era();
      keptHeight = height;
      next = following;
      return following;
    }
  }

  private final long height;
  private final long keyCount;
  private final Root root;
  private final Root parentRoot;
  private final long sequence;

  /** The frozen forks that build on this one. The forest's lock guards it. */
  final List<Fork> children = new ArrayList<>(0);

  private volatile Status status = Status.FROZEN;
  private volatile @Nullable Fork parent;
  private volatile @Nullable Content content;
  private volatile @Nullable Era era;

  /** Makes a fork that no forest knows yet. */
  public Fork(Fork parent, long height, long keyCount, Root root, Content content) {
    this(height, keyCount, root, parent.root, parent.sequence + 1);
    this.parent = parent;
    this.content = content;
  }

  Fork(long height, long keyCount, Root root, Root parentRoot, long sequence) {
    this.height = height;
    this.keyCount = keyCount;
    this.root = root;
    this.parentRoot = parentRoot;
    this.sequence = sequence;
  }

  public long height() {
    return height;
  }

  /** Returns the number of keys in the state. */
  public long keyCount() {
    return keyCount;
  }

  public Root root() {
    return root;
  }

  public Root parentRoot() {
    return parentRoot;
  }

  /** Returns the sequence number that a child's layer must have. */
  public long childSequence() {
    return sequence + 1;
  }

  public Status status() {
    Status known = status;
    for (Era at = era; known == Status.COMMITTED && at != null; ) {
      Era next = at.next;
      if (next != null && at.keptHeight < height) {
        return Status.ROLLED_BACK;
      }
      at = next;
    }
    return known;
  }

  /** Returns the parent, or null once this fork has been committed. */
  public @Nullable Fork parent() {
    return parent;
  }

  /** Returns the content, or null unless this fork is frozen. */
  public @Nullable Content content() {
    return content;
  }

  /** Returns the parent, its parent and so on, up to the first that has been committed. */
  public List<Fork> ancestors() {
    List<Fork> ancestors = new ArrayList<>();
    for (Fork fork = parent; fork != null; fork = fork.parent) {
      ancestors.add(fork);
    }
    return ancestors;
  }

  void markCommitted(Era current) {
    era = current;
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
