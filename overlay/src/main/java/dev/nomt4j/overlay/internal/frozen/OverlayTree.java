package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.frozen.FrozenOverlay.Status;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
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

  /** All that is needed to read the state of one overlay. */
  public record Branch<B>(B base, Chain chain, FrozenOverlay top) {}

  private final KeyHash keyHash;
  private volatile Branch<B> head;
  private FrozenOverlay.RollbackEpoch epoch = new FrozenOverlay.RollbackEpoch();

  /** Starts with no layers, on a base that has the given state. */
  public OverlayTree(KeyHash keyHash, B base, long height, long keyCount, Root root) {
    this.keyHash = keyHash;
    AncestorIndex[] indexes = new AncestorIndex[Space.ALL.size()];
    for (Space space : Space.ALL) {
      indexes[space.index()] = new AncestorIndex(space, keyHash, 0);
    }
    FrozenOverlay first = new FrozenOverlay(height, keyCount, root, root, 0);
    first.markCommitted(epoch);
    head = new Branch<>(base, new Chain(new Layer[0], indexes), first);
  }

  public Branch<B> head() {
    return head;
  }

  /**
   * Returns the branch to an overlay, or null unless it is the head or a frozen descendant of it.
   */
  public @Nullable Branch<B> branchTo(FrozenOverlay overlay) {
    while (true) {
      Branch<B> from = head;
      List<Layer> layers = layersAbove(from.top(), overlay);
      if (layers != null) {
        Chain chain = from.chain();
        return new Branch<>(from.base(), chain.extended(layers, chain.indexes()), overlay);
      }
      if (isCurrent(from)) {
        return null;
      }
    }
  }

  /**
   * Adds a new overlay, and takes over its layer.
   *
   * @return false, with nothing done, unless its parent is the head or a frozen overlay
   * @throws IllegalStateException if the chain would be deeper than the limit
   */
  public synchronized boolean add(FrozenOverlay overlay) {
    FrozenOverlay parent = Objects.requireNonNull(overlay.parent());
    if (parent != head.top() && parent.status() != Status.FROZEN) {
      return false;
    }
    if (overlay.childSequence() - head.top().childSequence() > MAX_DEPTH) {
      throw new IllegalStateException(
          "a chain is limited to " + MAX_DEPTH + " uncommitted overlays: commit some of them");
    }
    Layer layer = layer(overlay);
    for (Space space : Space.ALL) {
      if (!index(space).hasRoomFor(layer)) {
        List<Layer> live = liveLayers();
        long needed = changeCount(live, space) + layer.run(space).changes().size();
        rebuildIndex(space, live, needed + needed / 4);
      }
      index(space).add(layer);
    }
    parent.children.add(overlay);
    return true;
  }

  /** Drops a frozen overlay and its descendants. */
  public synchronized void drop(FrozenOverlay overlay) {
    if (overlay.status() == Status.FROZEN) {
      Objects.requireNonNull(overlay.parent()).children.remove(overlay);
      dropTree(overlay, Status.DROPPED_BY_CALLER);
    }
  }

  /** Drops every frozen overlay. */
  public synchronized void dropAll() {
    for (FrozenOverlay overlay : List.copyOf(head.top().children)) {
      drop(overlay);
    }
  }

  /**
   * Makes a child of the head the new head, and drops its rivals. If it is lower than the head, it
   * is a rollback, which drops the committed overlays above it.
   */
  public synchronized void commit(FrozenOverlay overlay, UnaryOperator<B> update) {
    FrozenOverlay parent = head.top();
    if (!parent.children.contains(overlay)) {
      throw new IllegalStateException("only a frozen child of the head can be committed");
    }
    Chain chain = head.chain();
    chain = chain.extended(List.of(layer(overlay)), chain.indexes());
    Branch<B> next = new Branch<>(update.apply(head.base()), chain, overlay);
    boolean rollback = overlay.height() < parent.height();
    if (rollback) {
      epoch = epoch.end(overlay.height());
    }
    head = next;
    overlay.markCommitted(epoch);
    for (FrozenOverlay rival : parent.children) {
      if (rival != overlay) {
        dropTree(rival, rollback ? Status.ROLLED_BACK : Status.DEFEATED);
      }
    }
    parent.children.clear();
  }

  /** Lets go of the oldest committed layers, which the new base includes. */
  public synchronized void checkpointed(int count, UnaryOperator<B> update) {
    Chain before = head.chain();
    head = new Branch<>(update.apply(head.base()), before.withoutOldest(count), head.top());
    for (int place = 0; place < count; place++) {
      before.layer(place).release();
    }
    List<Layer> live = liveLayers();
    for (Space space : Space.ALL) {
      long known = index(space).versionCount();
      if (2 * known > 3 * changeCount(live, space)) {
        // As much will come again, so a smaller table would only have to grow.
        rebuildIndex(space, live, known);
      }
    }
  }

  /** Replaces a head that has no layers by a state that was loaded straight into a new base. */
  public synchronized void restart(B base, long height, long keyCount, Root root) {
    FrozenOverlay old = head.top();
    if (head.chain().depth() > 0) {
      throw new IllegalStateException("the head has layers that are not in the trees");
    }
    FrozenOverlay loaded =
        new FrozenOverlay(height, keyCount, root, old.root(), old.childSequence());
    loaded.markCommitted(epoch);
    head = new Branch<>(base, head.chain(), loaded);
    old.children.forEach(rival -> dropTree(rival, Status.DEFEATED));
    old.children.clear();
  }

  /** Returns the frozen overlays, each after its parent. */
  public synchronized List<FrozenOverlay> frozen() {
    List<FrozenOverlay> overlays = new ArrayList<>(head.top().children);
    for (int i = 0; i < overlays.size(); i++) {
      overlays.addAll(overlays.get(i).children);
    }
    return overlays;
  }

  @SuppressWarnings("ReferenceEquality") // The question is whether a new one has been published.
  public boolean isCurrent(Branch<B> branch) {
    return head == branch;
  }

  private static @Nullable List<Layer> layersAbove(FrozenOverlay bottom, FrozenOverlay top) {
    List<Layer> layers = new ArrayList<>();
    for (FrozenOverlay overlay = top; overlay != bottom; overlay = overlay.parent()) {
      FrozenOverlay.Content content = overlay == null ? null : overlay.content();
      if (overlay == null || content == null) {
        return null;
      }
      layers.add(content.layer());
    }
    Collections.reverse(layers);
    return layers;
  }

  private static void dropTree(FrozenOverlay top, Status why) {
    top.markDropped(why);
    Deque<FrozenOverlay> rest = new ArrayDeque<>(List.of(top));
    while (!rest.isEmpty()) {
      List<FrozenOverlay> children = rest.pop().children;
      for (FrozenOverlay child : children) {
        child.markDropped(Status.DROPPED_WITH_ANCESTOR);
        rest.push(child);
      }
      children.clear();
    }
  }

  /** Returns every layer that a new reader may need, each after its ancestors. */
  private List<Layer> liveLayers() {
    List<Layer> layers = new ArrayList<>();
    for (int place = 0; place < head.chain().depth(); place++) {
      layers.add(head.chain().layer(place));
    }
    for (FrozenOverlay overlay : frozen()) {
      layers.add(layer(overlay));
    }
    return layers;
  }

  private void rebuildIndex(Space space, List<Layer> live, long expectedChanges) {
    AncestorIndex index = new AncestorIndex(space, keyHash, expectedChanges);
    live.forEach(index::add);
    AncestorIndex[] indexes = head.chain().indexes().clone();
    indexes[space.index()] = index;
    head = new Branch<>(head.base(), head.chain().extended(List.of(), indexes), head.top());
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
