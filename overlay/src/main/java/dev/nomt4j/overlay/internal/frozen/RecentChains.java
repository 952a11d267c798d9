package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.overlay.internal.layer.Layer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Makes chains. It remembers a few deep ones, from which the next is copied rather than gathered
 * overlay by overlay, so rival forks can grow in turn. Threads may race here: it is only a cache.
 */
final class RecentChains {
  private static final int SLOTS = 8;

  /** So few layers are quickly gathered again. */
  private static final int MIN_DEPTH = 16;

  private final AtomicReferenceArray<Chain> slots = new AtomicReferenceArray<>(SLOTS);
  private int nextSlot;

  RecentChains() {
    clear();
  }

  /** Returns the chain to an overlay, or null unless it is a head or a frozen descendant of it. */
  @Nullable Chain chainTo(FrozenOverlay top, OverlayTree.Branch<?> head, int late) {
    FrozenOverlay bottom = head.top();
    List<Layer> more = new ArrayList<>();
    for (FrozenOverlay overlay = top; overlay != bottom; overlay = overlay.parent()) {
      FrozenOverlay.Content content = overlay == null ? null : overlay.content();
      if (overlay == null || content == null) {
        return null;
      }
      for (int slot = 0; slot < SLOTS; slot++) {
        Chain known = slots.get(slot);
        int end = known.placeOf(content.layer()) + 1;
        long start = end - (overlay.childSequence() - bottom.childSequence());
        // A chain is of use if it passes through this overlay and through the head.
        if (end > 0 && start >= 0 && start < end && bottom.isParentOf(known.layer((int) start))) {
          Collections.reverse(more);
          Chain chain = head.chain().extended(known, (int) start, end, more, late);
          return more.isEmpty()
              ? chain
              : remember(chain, known.depth() - end < MIN_DEPTH ? slot : -1);
        }
      }
      more.add(content.layer());
    }
    Collections.reverse(more);
    return remember(head.chain().extended(Chain.NONE, 0, 0, more, late), -1);
  }

  /** Lets go of the chains that have a layer. It allocates nothing. */
  void forget(Layer layer) {
    for (int slot = 0; slot < SLOTS; slot++) {
      if (slots.get(slot).placeOf(layer) >= 0) {
        slots.set(slot, Chain.NONE);
      }
    }
  }

  void clear() {
    for (int slot = 0; slot < SLOTS; slot++) {
      slots.set(slot, Chain.NONE);
    }
  }

  /** Keeps a deep chain in the slot of one that it outdates, or with -1 in the next. */
  private Chain remember(Chain chain, int outdated) {
    if (chain.depth() >= MIN_DEPTH) {
      slots.set(
          outdated >= 0 ? outdated : Math.floorMod(nextSlot++, SLOTS), chain.withoutBacklog());
    }
    return chain;
  }
}
