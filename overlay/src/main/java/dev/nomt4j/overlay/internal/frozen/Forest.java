package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.frozen.Fork.Status;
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
 * All overlays of a store: the committed ones that have not settled into the trees, and the frozen
 * forks that branch out from the head. Readers take no lock.
 *
 * @param <B> what lies below the layers, published in the same write as they are
 */
public final class Forest<B> {
  /** The most uncommitted overlays in a row. */
  public static final int MAX_DEPTH = 4096;

  /** All that is needed to read the state of one fork. */
  public record Path<B>(B base, Chain chain, Fork top) {}

  private final KeyHash keyHash;
  private volatile Path<B> head;
  private Fork.Era era = new Fork.Era();

  /** Starts with no layers, on a base that has the given state. */
  public Forest(KeyHash keyHash, B base, long height, long keyCount, Root root) {
    this.keyHash = keyHash;
    AncestorIndex[] indexes = new AncestorIndex[Space.ALL.size()];
    for (Space space : Space.ALL) {
      indexes[space.index()] = new AncestorIndex(space, keyHash, 0);
    }
    Fork first = new Fork(height, keyCount, root, root, 0);
    first.markCommitted(era);
    head = new Path<>(base, new Chain(new Layer[0], indexes), first);
  }

  public Path<B> head() {
    return head;
  }

  /** Returns the path to a fork, or null unless it is the head or a frozen descendant of it. */
  public @Nullable Path<B> pathTo(Fork fork) {
    while (true) {
      Path<B> from = head;
      List<Layer> layers = layersAbove(from.top(), fork);
      if (layers != null) {
        Chain chain = from.chain();
        return new Path<>(from.base(), chain.extended(layers, chain.indexes()), fork);
      }
      if (isCurrent(from)) {
        return null;
      }
    }
  }

  /**
   * Adds a new fork, and takes over its layer.
   *
   * @return false, with nothing done, unless its parent is the head or a frozen fork
   * @throws IllegalStateException if the chain would be deeper than the limit
   */
  public synchronized boolean add(Fork fork) {
    Fork parent = Objects.requireNonNull(fork.parent());
    if (parent != head.top() && parent.status() != Status.FROZEN) {
      return false;
    }
    if (fork.childSequence() - head.top().childSequence() > MAX_DEPTH) {
      throw new IllegalStateException(
          "a chain is limited to " + MAX_DEPTH + " uncommitted overlays: commit some of them");
    }
    Layer layer = layer(fork);
    for (Space space : Space.ALL) {
      if (!index(space).hasRoomFor(layer)) {
        List<Layer> live = liveLayers();
        long needed = changeCount(live, space) + layer.run(space).changes().size();
        rebuildIndex(space, live, needed + needed / 4);
      }
      index(space).add(layer);
    }
    parent.children.add(fork);
    return true;
  }

  /** Drops a frozen fork and its descendants. */
  public synchronized void drop(Fork fork) {
    if (fork.status() == Status.FROZEN) {
      Objects.requireNonNull(fork.parent()).children.remove(fork);
      dropTree(fork, Status.DROPPED_BY_CALLER);
    }
  }

  /** Drops every frozen fork. */
  public synchronized void dropAll() {
    for (Fork fork : List.copyOf(head.top().children)) {
      drop(fork);
    }
  }

  /**
   * Makes a child of the head the new head, and drops its rivals. If it is lower than the head, it
   * is a rollback, which drops the committed forks above it.
   */
  public synchronized void commit(Fork fork, UnaryOperator<B> update) {
    Fork parent = head.top();
    if (!parent.children.contains(fork)) {
      throw new IllegalStateException("only a frozen child of the head can be committed");
    }
    Chain chain = head.chain();
    chain = chain.extended(List.of(layer(fork)), chain.indexes());
    Path<B> next = new Path<>(update.apply(head.base()), chain, fork);
    boolean rollback = fork.height() < parent.height();
    if (rollback) {
      era = era.end(fork.height());
    }
    head = next;
    fork.markCommitted(era);
    for (Fork rival : parent.children) {
      if (rival != fork) {
        dropTree(rival, rollback ? Status.ROLLED_BACK : Status.DEFEATED);
      }
    }
    parent.children.clear();
  }

  /** Lets go of the oldest committed layers, which the new base includes. */
  public synchronized void settle(int count, UnaryOperator<B> update) {
    Chain before = head.chain();
    head = new Path<>(update.apply(head.base()), before.withoutOldest(count), head.top());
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
    Fork old = head.top();
    if (head.chain().depth() > 0) {
      throw new IllegalStateException("the head has layers that have not settled");
    }
    Fork loaded = new Fork(height, keyCount, root, old.root(), old.childSequence());
    loaded.markCommitted(era);
    head = new Path<>(base, head.chain(), loaded);
    old.children.forEach(rival -> dropTree(rival, Status.DEFEATED));
    old.children.clear();
  }

  /** Returns the frozen forks, each after its parent. */
  public synchronized List<Fork> frozen() {
    List<Fork> forks = new ArrayList<>(head.top().children);
    for (int i = 0; i < forks.size(); i++) {
      forks.addAll(forks.get(i).children);
    }
    return forks;
  }

  @SuppressWarnings("ReferenceEquality") // The question is whether a new one has been published.
  public boolean isCurrent(Path<B> path) {
    return head == path;
  }

  private static @Nullable List<Layer> layersAbove(Fork bottom, Fork top) {
    List<Layer> layers = new ArrayList<>();
    for (Fork fork = top; fork != bottom; fork = fork.parent()) {
      Fork.Content content = fork == null ? null : fork.content();
      if (fork == null || content == null) {
        return null;
      }
      layers.add(content.layer());
    }
    Collections.reverse(layers);
    return layers;
  }

  private static void dropTree(Fork top, Status why) {
    top.markDropped(why);
    Deque<Fork> rest = new ArrayDeque<>(List.of(top));
    while (!rest.isEmpty()) {
      List<Fork> children = rest.pop().children;
      for (Fork child : children) {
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
    for (Fork fork : frozen()) {
      layers.add(layer(fork));
    }
    return layers;
  }

  private void rebuildIndex(Space space, List<Layer> live, long expectedChanges) {
    AncestorIndex index = new AncestorIndex(space, keyHash, expectedChanges);
    live.forEach(index::add);
    AncestorIndex[] indexes = head.chain().indexes().clone();
    indexes[space.index()] = index;
    head = new Path<>(head.base(), head.chain().extended(List.of(), indexes), head.top());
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

  private static Layer layer(Fork frozen) {
    return Objects.requireNonNull(frozen.content()).layer();
  }
}
