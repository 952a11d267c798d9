package dev.nomt4j.allocator.internal.page;

import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A cache of nodes of any length, each an immutable array that readers share without a pin. Reads
 * take no lock. A clock evicts by weight.
 *
 * <p>A slot's tag and its node lie in two arrays, so that a lookup follows no pointer on the way.
 * The tag changes whenever the node does, and a reader who sees it twice has the right node.
 *
 * <pre>
 * tag:  first page (32 bits) | serial number of the insertion (32); 0 while the slot is empty
 * </pre>
 */
final class NodeCache {
  private static final int WAYS = 8;
  private static final int MIN_SLOTS = 8 * WAYS;

  /**
   * One hot node too many in a set is read again and again, so a full set doubles the table too.
   */
  private static final int MAX_SLOTS_PER_NODE = 32;

  private static final int OVERHEAD_BYTES = 64;

  private final long capacityBytes;

  /** Kept dense, since every lookup passes through it: it doubles when a quarter is in use. */
  private volatile Table table = new Table(MIN_SLOTS);

  private int count;
  private long sizeBytes;
  private int hand;
  private int serial;

  NodeCache(long capacityBytes) {
    this.capacityBytes = capacityBytes;
  }

  byte @Nullable [] get(int page) {
    Table slots = table;
    int first = slots.firstOfSet(page);
    for (int slot = first; slot < first + WAYS; slot++) {
      long tag = slots.tags.get(slot);
      if (tag >>> 32 == page) {
        byte[] node = slots.nodes.get(slot);
        if (!slots.used[slot]) {
          slots.used[slot] = true;
        }
        return slots.tags.get(slot) == tag ? node : null;
      }
    }
    return null;
  }

  synchronized long sizeBytes() {
    return sizeBytes;
  }

  synchronized void put(int page, byte[] node) {
    forget(page);
    while (count > 0 && sizeBytes + node.length > capacityBytes) {
      int slot = hand++ & (table.used.length - 1);
      if (table.used[slot]) {
        table.used[slot] = false;
      } else {
        evict(slot);
      }
    }
    int slots = table.used.length;
    if (count >= slots / 4 || (table.freeSlot(page) < 0 && count >= slots / MAX_SLOTS_PER_NODE)) {
      table = table.doubled();
    }
    int slot = table.freeSlot(page);
    if (slot < 0) {
      slot = table.firstOfSet(page) + (hand++ & (WAYS - 1));
      evict(slot);
    }
    table.fill(slot, (long) page << 32 | Integer.toUnsignedLong(serial++), node);
    count++;
    sizeBytes += node.length + OVERHEAD_BYTES;
  }

  synchronized void forget(int page) {
    int first = table.firstOfSet(page);
    for (int slot = first; slot < first + WAYS; slot++) {
      if (table.tags.get(slot) >>> 32 == page) {
        evict(slot);
      }
    }
  }

  private void evict(int slot) {
    byte[] node = table.nodes.get(slot);
    if (node != null) {
      table.tags.set(slot, 0);
      table.nodes.set(slot, null);
      count--;
      sizeBytes -= node.length + OVERHEAD_BYTES;
    }
  }

  private static final class Table {
    final AtomicLongArray tags;
    final AtomicReferenceArray<byte @Nullable []> nodes;

    /** Hints, so races on them are harmless. */
    final boolean[] used;

    Table(int slots) {
      tags = new AtomicLongArray(slots);
      nodes = new AtomicReferenceArray<>(slots);
      used = new boolean[slots];
    }

    /** Mixes twice, since nodes lie at even distances, which one product would pile up. */
    int firstOfSet(int page) {
      long spread = page * 0x9E3779B97F4A7C15L;
      long hash = ((spread ^ spread >>> 32) * 0x9E3779B97F4A7C15L) >>> 32;
      return (int) ((hash * used.length) >>> 32) & -WAYS;
    }

    /** Returns the first empty slot of a page's set, or -1. */
    int freeSlot(int page) {
      int first = firstOfSet(page);
      for (int slot = first; slot < first + WAYS; slot++) {
        if (tags.get(slot) == 0) {
          return slot;
        }
      }
      return -1;
    }

    void fill(int slot, long tag, byte[] node) {
      used[slot] = true;
      nodes.set(slot, node);
      tags.set(slot, tag);
    }

    /** Each set splits in two, so every node finds room. */
    Table doubled() {
      Table larger = new Table(2 * used.length);
      for (int slot = 0; slot < used.length; slot++) {
        byte[] node = nodes.get(slot);
        if (node != null) {
          larger.fill(larger.freeSlot((int) (tags.get(slot) >>> 32)), tags.get(slot), node);
        }
      }
      return larger;
    }
  }
}
