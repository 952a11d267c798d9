package dev.nomt4j.sql.internal.plan.window;

import dev.nomt4j.sql.internal.plan.aggregate.Accumulator;
import dev.nomt4j.sql.internal.plan.aggregate.Aggregation;
import dev.nomt4j.sql.internal.work.Reservation;
import dev.nomt4j.sql.internal.work.ValueSizes;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * An aggregate of any run of some slots, each with a row or empty, in logarithmic time. A node is
 * worked out when it is first needed, and again after a slot beneath it has changed.
 */
final class SegmentTree {
  /** What the nodes take for each slot. */
  private static final int SLOT_BYTES = 6 * ValueSizes.OBJECT_BYTES;

  private final Supplier<Accumulator> accumulators;
  private final IntFunction<@Nullable Object @Nullable []> slots;
  private final int size;

  /** Node 1 is the root, node n has the children 2n and 2n + 1, and this is the first leaf. */
  private final int firstLeaf;

  /** The nodes above the leaves. */
  private final @Nullable Accumulator[] nodes;

  SegmentTree(
      int size,
      IntFunction<@Nullable Object @Nullable []> slots,
      Aggregation call,
      WorkMeter work,
      Reservation memory) {
    memory.add((long) size * SLOT_BYTES);
    this.size = size;
    this.slots = slots;
    this.accumulators =
        () -> {
          work.poll();
          return call.function().start(work, memory);
        };
    this.firstLeaf = Integer.highestOneBit(Math.max(1, 2 * size - 1));
    this.nodes = new Accumulator[firstLeaf];
  }

  void changed(int slot) {
    for (int node = (firstLeaf + slot) / 2; node > 0 && nodes[node] != null; node /= 2) {
      nodes[node] = null;
    }
  }

  void addAll(Accumulator target) {
    addNode(target, 1);
  }

  /** Adds the rows of a run of slots to an accumulator, in their order. */
  void addRun(Accumulator target, int from, int to) {
    for (int at = firstLeaf + from; at < firstLeaf + to; ) {
      int span = Math.min(Integer.lowestOneBit(at), Integer.highestOneBit(firstLeaf + to - at));
      addNode(target, at / span);
      at += span;
    }
  }

  private void addNode(Accumulator target, int node) {
    if (node >= firstLeaf) {
      @Nullable Object[] row = node - firstLeaf < size ? slots.apply(node - firstLeaf) : null;
      if (row != null) {
        target.add(row);
      }
      return;
    }
    Accumulator known = nodes[node];
    if (known == null) {
      known = accumulators.get();
      addNode(known, 2 * node);
      addNode(known, 2 * node + 1);
      nodes[node] = known;
    }
    ((Accumulator.Mergeable) target).merge(known);
  }
}
