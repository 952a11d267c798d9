package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.frozen.FrozenOverlay.Status;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * All overlays of a store: the committed ones that are not yet in the trees, and the frozen
 * overlays that branch out from the head. Readers take no lock.
 *
 * @param <B> what lies below the layers, published in the same write as they are
 */
public final class OverlayTree<B> {
  /** The most uncommitted overlays in a row. */
  public static final int MAX_DEPTH = 4096;

  private static final int SMALL_INDEX_CHANGES = 1 << 16;

  /** All that is needed to read the state of one overlay. */
  public record Branch<B>(B base, Chain chain, FrozenOverlay top) {}

  private final KeyHash keyHash;
  private volatile Branch<B> head;
  private FrozenOverlay.RollbackEpoch epoch = new FrozenOverlay.RollbackEpoch();
  private final AtomicInteger frozenCount = new AtomicInteger();
  private final RecentChains recent = new RecentChains();

  /** Starts with no layers, on a base that has the given state. */
  public OverlayTree(KeyHash keyHash, B base, long height, long keyCount, Root root) {
    this.keyHash = keyHash;
    AncestorIndex[] indexes = new AncestorIndex[Space.ALL.size()];
    for (Space space : Space.ALL) {
      indexes[space.index()] = new AncestorIndex(space, keyHash, 0);
    }
    FrozenOverlay first = new FrozenOverlay(height, keyCount, root, root, 0);
    first.markCommitted(epoch);
    head = new Branch<>(base, new Chain(new Backlog(keyHash), 0, indexes), first);
  }

  public Branch<B> head() {
    return head;
  }

  /**
   * Returns the branch to an overlay, or null unless it is the head or a frozen descendant of it.
   */
  public @Nullable Branch<B> branchTo(FrozenOverlay overlay) {
    while (true) {
      // First, so that the indexes of the head that is read next know all the others' pages.
      int late = unhashedDepth(overlay);
      Branch<B> from = head;
      Chain chain = recent.chainTo(overlay, from, late);
      if (chain != null) {
        return new Branch<>(from.base(), chain, overlay);
      }
      if (isCurrent(from)) {
        return null;
      }
    }
  }

  /**
   * Adds a new overlay, and takes over its layer.
   *
   * @param readable whether anybody may read it before it is committed
   * @return false, with nothing done, unless its parent is the head or a frozen overlay
   * @throws IllegalStateException if the chain would be deeper than the limit
   */
  public synchronized boolean add(FrozenOverlay overlay, boolean readable) {
    FrozenOverlay parent = Objects.requireNonNull(overlay.parent());
    if (parent != head.top() && parent.status() != Status.FROZEN) {
      return false;
    }
    if (overlay.childSequence() - head.top().childSequence() > MAX_DEPTH) {
      throw new IllegalStateException(
          "a chain is limited to " + MAX_DEPTH + " uncommitted overlays: commit some of them");
    }
    if (readable) {
      for (Space space : Space.ALL) {
        addToIndex(space, layer(overlay));
      }
    }
    parent.attach(overlay);
    frozenCount.incrementAndGet();
    return true;
  }

  /** Gives its trie pages to the layer of an overlay that was added before it was hashed. */
  public synchronized void addTrie(FrozenOverlay overlay, Layer layer, Changes pages) {
    if (overlay.status() == Status.FROZEN && !index(Space.TRIE).hasRoomFor(pages.size())) {
      growIndex(Space.TRIE, pages.size());
    }
    layer.setTrie(pages);
    if (overlay.status() == Status.FROZEN) {
      index(Space.TRIE).add(layer);
    }
  }

  /** Returns how many overlays in a row, from one downwards, are still to be hashed. */
  public static int unhashedDepth(FrozenOverlay top) {
    int depth = 0;
    for (FrozenOverlay overlay = top;
        overlay != null && !overlay.hashed().isDone();
        overlay = overlay.parent()) {
      depth++;
    }
    return depth;
  }

  /** Drops a frozen overlay and its descendants. */
  public void drop(FrozenOverlay overlay) {
    drop(overlay, Status.DROPPED_BY_CALLER);
  }

  public synchronized void drop(FrozenOverlay overlay, Status why) {
    if (overlay.status() == Status.FROZEN) {
      dropTree(overlay, why);
    }
  }

  /** Drops every frozen overlay. */
  public synchronized void dropAll() {
    dropChildren(head.top(), Status.DROPPED_BY_CALLER);
  }

  /**
   * Makes a child of the head the new head, and drops its rivals. If it is lower than the head, it
   * is a rollback, which drops the committed overlays above it.
   */
  public synchronized void commit(FrozenOverlay overlay, UnaryOperator<B> update) {
    FrozenOverlay parent = head.top();
    if (overlay.status() != Status.FROZEN || overlay.parent() != parent) {
      throw new IllegalStateException("only a frozen child of the head can be committed");
    }
    Layer layer = layer(overlay);
    Chain chain =
        new Chain(head.chain().backlog().with(layer), layer.sequence, head.chain().indexes());
    Branch<B> next = new Branch<>(update.apply(head.base()), chain, overlay);
    boolean rollback = overlay.height() < parent.height();
    if (rollback) {
      epoch = epoch.end(overlay.height());
    }
    head = next;
    overlay.markCommitted(epoch);
    parent.detach(overlay);
    frozenCount.decrementAndGet();
    layer.summary = null;
    dropChildren(parent, rollback ? Status.ROLLED_BACK : Status.DEFEATED);
  }

  /**
   * Returns the head, whose backlog stays apart from later commits until it is {@link
   * #checkpointed}.
   */
  public synchronized Branch<B> seal() {
    setBacklog(head.base(), head.chain().backlog().allSealed());
    return head;
  }

  /** Lets go of the sealed backlog, which the new base includes. */
  public synchronized void checkpointed(UnaryOperator<B> update) {
    Backlog before = head.chain().backlog();
    setBacklog(update.apply(head.base()), before.withoutSealed());
    recent.clear();
    before.releaseSealed();
    List<Layer> live = liveLayers();
    for (Space space : Space.ALL) {
      long needed = changeCount(live, space);
      if (index(space).versionCount() > 2 * withHeadroom(needed)) {
        rebuildIndex(space, live, withHeadroom(needed));
      }
    }
  }

  /** Changes the base in a way that leaves its state as it is. */
  public synchronized void updateBase(UnaryOperator<B> update) {
    setBacklog(update.apply(head.base()), head.chain().backlog());
  }

  /** Puts the result of a merge in the place of its runs, if they are still there. */
  public synchronized void merged(Backlog.Merge merge) {
    setBacklog(head.base(), head.chain().backlog().with(merge));
  }

  /**
   * Replaces the head, with any backlog that it has, by a state that a new base holds by itself. If
   * that is lower, it is a rollback.
   */
  public synchronized void restart(B base, long height, long keyCount, Root root) {
    FrozenOverlay old = head.top();
    FrozenOverlay loaded =
        new FrozenOverlay(height, keyCount, root, old.root(), old.childSequence());
    Branch<B> next =
        new Branch<>(
            base,
            new Chain(new Backlog(keyHash), old.childSequence(), head.chain().indexes()),
            loaded);
    boolean rollback = height < old.height();
    if (rollback) {
      epoch = epoch.end(height);
    }
    loaded.markCommitted(epoch);
    head = next;
    recent.clear();
    dropChildren(old, rollback ? Status.ROLLED_BACK : Status.DEFEATED);
  }

  public int frozenCount() {
    return frozenCount.get();
  }

  /** Returns how many uncommitted overlays an overlay's chain has, itself included. */
  public int depthOf(FrozenOverlay overlay) {
    long depth = overlay.childSequence() - head.top().childSequence();
    return overlay.status() == Status.FROZEN && depth > 0
        ? (int) depth
        : overlay.ancestors().size();
  }

  @SuppressWarnings("ReferenceEquality") // The question is whether a new one has been published.
  public boolean isCurrent(Branch<B> branch) {
    return head == branch;
  }

  private void dropChildren(FrozenOverlay parent, Status why) {
    while (parent.firstChild != null) {
      dropTree(parent.firstChild, why);
    }
  }

  /** Marks parents before their children, and allocates nothing, so it cannot stop halfway. */
  private void dropTree(FrozenOverlay top, Status why) {
    recent.forget(layer(top));
    top.markDropped(why);
    for (FrozenOverlay at = top; ; ) {
      if (at.firstChild != null) {
        at = at.firstChild;
        at.markDropped(Status.DROPPED_WITH_ANCESTOR);
        continue;
      }
      FrozenOverlay parent = Objects.requireNonNull(at.parent());
      parent.detach(at);
      frozenCount.decrementAndGet();
      if (at == top) {
        return;
      }
      at = parent;
    }
  }

  /** Returns every frozen layer, each after its ancestors. */
  private List<Layer> liveLayers() {
    List<Layer> layers = new ArrayList<>();

    List<FrozenOverlay> parents = new ArrayList<>(List.of(head.top()));
    for (int i = 0; i < parents.size(); i++) {
      for (FrozenOverlay child = parents.get(i).firstChild;
          child != null;
          child = child.nextSibling) {
        parents.add(child);
        layers.add(layer(child));
      }
    }
    return layers;
  }

  private void setBacklog(B base, Backlog backlog) {
    head = new Branch<>(base, head.chain().withBacklog(backlog), head.top());
  }

  private void addToIndex(Space space, Layer layer) {
    if (!index(space).hasRoomFor(layer)) {
      growIndex(space, layer.run(space).changes().size());
    }
    index(space).add(layer);
  }

  private void growIndex(Space space, int moreChanges) {
    List<Layer> live = liveLayers();
    rebuildIndex(space, live, withHeadroom(changeCount(live, space) + moreChanges));
  }

  /** A small index soon fills with committed layers, and has room for more of them. */
  private static long withHeadroom(long changes) {
    return changes + Math.max(changes / 4, Math.min(3 * changes, SMALL_INDEX_CHANGES));
  }

  private void rebuildIndex(Space space, List<Layer> live, long expectedChanges) {
    AncestorIndex index = new AncestorIndex(space, keyHash, expectedChanges);
    live.forEach(index::add);
    AncestorIndex[] indexes = head.chain().indexes().clone();
    indexes[space.index()] = index;
    head =
        new Branch<>(
            head.base(),
            new Chain(head.chain().backlog(), head.top().childSequence() - 1, indexes),
            head.top());
  }

  private AncestorIndex index(Space space) {
    return head.chain().indexes()[space.index()];
  }

  private static long changeCount(List<Layer> layers, Space space) {
    long count = 0;
    for (Layer layer : layers) {
      count += layer.run(space).changes().size();
    }
    return count;
  }

  private static Layer layer(FrozenOverlay frozen) {
    return Objects.requireNonNull(frozen.content()).layer();
  }
}
