package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A lock-free, set-associative cache of single pages, in slabs that the collector never has to
 * trace, copy or replace.
 *
 * <p>Page {@code p} belongs to set {@code p % sets} and prefers way {@code p / sets}. Page numbers
 * are dense, so a file smaller than the cache maps onto it one to one, and slabs are allocated only
 * as far as the file reaches. Each frame has one word of state:
 *
 * <pre>
 * page number (32 bits; 0 while empty or being filled) | recently used (1) | pins (31)
 * </pre>
 */
final class FrameCache {
  private static final int WAYS = 16;
  private static final int MIN_WAYS = 2;

  /** With its array header, a slab just fits in 4 MiB and so wastes no part of a heap region. */
  private static final int MAX_SLAB_FRAMES = 1023;

  /**
   * The slab of a small cache, just under 256 KiB, which every collector can move. Larger ones
   * would cut a small heap into pieces too short for a block's arrays.
   */
  private static final int MOVABLE_SLAB_FRAMES = 63;

  private static final long USED = 1L << 31;
  private static final long PINS = USED - 1;

  private final int sets;
  private final int slabFrames;
  private final int slabsPerWay;
  private final AtomicLongArray states;
  private final AtomicReferenceArray<byte @Nullable []> slabs;

  /** The hand of each set's clock. A hint, so races on it are harmless. */
  private final byte[] hands;

  private volatile int ways = WAYS;

  FrameCache(long capacityBytes) {
    int wanted = (int) Math.max(1, Math.min(capacityBytes / PAGE_BYTES / WAYS, 1 << 26));
    int most = wanted > 2 * MAX_SLAB_FRAMES ? MAX_SLAB_FRAMES : MOVABLE_SLAB_FRAMES;
    int fewestSlabs = (wanted + most - 1) / most;
    // Whole slabs where rounding to them costs little; otherwise the slabs shrink.
    slabFrames = fewestSlabs > 4 ? most : wanted / fewestSlabs;
    slabsPerWay = wanted / slabFrames;
    sets = slabsPerWay * slabFrames;
    states = new AtomicLongArray(sets * WAYS);
    hands = new byte[sets];
    slabs = new AtomicReferenceArray<>(slabsPerWay * WAYS);
  }

  /** Pins a page in the handle, if it is cached. */
  boolean pin(int page, PageHandle handle) {
    int frame = find(page);
    if (frame < 0) {
      return false;
    }
    for (long state = states.get(frame); state >>> 32 == page; state = states.get(frame)) {
      if (states.compareAndSet(frame, state, (state + 1) | markOf(handle))) {
        return hold(frame, slabs.get(slabIndex(frame)), handle);
      }
    }
    return false;
  }

  /** Gives the handle somewhere to put a page: an evicted frame or, if all are pinned, its own. */
  void claim(int page, PageHandle handle) {
    int live = ways;
    int first = page % sets * WAYS;
    int home = page / sets;
    for (int i = 0; i < live; i++) {
      int frame = first + (home + i) % live;
      if (states.get(frame) == 0 && take(frame, 0, handle)) {
        return;
      }
    }
    int set = page % sets;
    for (int i = 0; i < 2 * live; i++) {
      int way = hands[set] % live;
      hands[set] = (byte) (way + 1);
      long state = states.get(first + way);
      if ((state & USED) != 0) {
        states.compareAndSet(first + way, state, state & ~USED);
      } else if ((state & PINS) == 0 && take(first + way, state, handle)) {
        return;
      }
    }
    handle.holdSpare();
  }

  void publish(int frame, int page, PageHandle handle) {
    states.set(frame, (long) page << 32 | markOf(handle) | 1);
  }

  void unpin(int frame) {
    states.getAndDecrement(frame);
  }

  /** Drops every copy of a page that no reader can reach any more. */
  void forget(int page) {
    for (int frame = find(page); frame >= 0; frame = find(page)) {
      long state = states.get(frame);
      if (state >>> 32 == page) {
        states.compareAndSet(frame, state, state & PINS);
      }
    }
  }

  /** Returns a word from each cache line of the states of a page's set. */
  int touchSet(int page) {
    int first = page % sets * WAYS;
    return (int) (states.get(first) + states.get(first + WAYS / 2) + states.get(first + WAYS - 1));
  }

  /** Shows a cached page to the handle without pinning it, so its bytes may be any other's. */
  boolean peek(int page, PageHandle handle) {
    int frame = find(page);
    byte[] slab = frame < 0 ? null : slabs.get(slabIndex(frame));
    if (slab != null) {
      handle.hold(PageHandle.UNPINNED, slab, slabOffset(frame));
    }
    return slab != null;
  }

  long minBytes() {
    return (long) MIN_WAYS * sets * PAGE_BYTES;
  }

  /** Gives up whole ways until the cache fits. Pinned pages stay readable. */
  synchronized void shrinkTo(long capacityBytes) {
    while (ways > MIN_WAYS && (long) ways * sets * PAGE_BYTES > capacityBytes) {
      int retired = ways - 1;
      ways = retired;
      for (int i = 0; i < slabsPerWay; i++) {
        slabs.set(retired * slabsPerWay + i, null);
      }
    }
  }

  /** Takes ways back, empty, as far as they fit and nobody still reads what they held before. */
  synchronized void growTo(long capacityBytes) {
    while (ways < WAYS && (ways + 1L) * sets * PAGE_BYTES <= capacityBytes) {
      int way = ways;
      for (int frame = way; frame < sets * WAYS; frame += WAYS) {
        long state = states.get(frame);
        if ((state & PINS) != 0 || !states.compareAndSet(frame, state, 0)) {
          return;
        }
      }
      ways = way + 1;
    }
  }

  private static long markOf(PageHandle handle) {
    return handle.use == PageHandle.Use.LOOKUP ? USED : 0;
  }

  private int find(int page) {
    int live = ways;
    int first = page % sets * WAYS;
    int home = first + page / sets;
    if (home < first + live && states.get(home) >>> 32 == page) {
      return home;
    }
    for (int frame = first; frame < first + live; frame++) {
      if (states.get(frame) >>> 32 == page) {
        return frame;
      }
    }
    return -1;
  }

  private boolean take(int frame, long state, PageHandle handle) {
    // Allocating comes first, so that running out of memory leaves no pin behind.
    return (slabs.get(slabIndex(frame)) != null || allocateSlab(frame) != null)
        && states.compareAndSet(frame, state, 1)
        && hold(frame, slabs.get(slabIndex(frame)), handle);
  }

  /** Takes a slab that was read under the pin, since only that keeps its way from starting anew. */
  private boolean hold(int frame, byte @Nullable [] slab, PageHandle handle) {
    if (slab == null) {
      unpin(frame);
    } else {
      handle.hold(frame, slab, slabOffset(frame));
    }
    return slab != null;
  }

  private synchronized byte @Nullable [] allocateSlab(int frame) {
    int index = slabIndex(frame);
    if (frame % WAYS < ways && slabs.get(index) == null) {
      slabs.set(index, new byte[slabFrames * PAGE_BYTES]);
    }
    return slabs.get(index);
  }

  private int slabIndex(int frame) {
    return frame % WAYS * slabsPerWay + frame / WAYS / slabFrames;
  }

  private int slabOffset(int frame) {
    return frame / WAYS % slabFrames * PAGE_BYTES;
  }
}
