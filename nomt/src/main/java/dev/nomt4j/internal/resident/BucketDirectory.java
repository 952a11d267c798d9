package dev.nomt4j.internal.resident;

import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.trie.internal.page.TriePage;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Finds the one slot that may name a key's bucket. A key's leading bits index a table directly, and
 * there are so many of them that a bucket of hashed keys has a handful of entries. Where keys
 * cluster, a slot holds a node of eight more slots, for the next three bits. Thread-safe.
 *
 * <pre>
 * word:  0                                    no bucket
 *        address                              a bucket
 *        PENDING | address                    a bucket that is still being vouched for
 *        NODE | leading bits (30) | slot (31)   a node, for good
 * </pre>
 *
 * <p>If the table is smaller than the bits ask for, subtrees share its slots, and buckets and nodes
 * say whose they are.
 */
final class BucketDirectory {
  static final long NO_PLACE = -1;
  static final long PENDING = 1L << Slabs.ADDRESS_BITS;

  private static final VarHandle WORD = MethodHandles.arrayElementVarHandle(long[].class);
  private static final long NODE = PENDING << 1;
  private static final int SLOT_BITS = 31;
  private static final int MAX_TOP_BITS = 30;
  private static final int CHUNK_BITS = 12;

  /** A bucket of hashed keys has from an eighth of this many, on average. */
  private static final int MAX_MEAN_ENTRIES = Bucket.MAX_ENTRIES / 2;

  final int topBits;
  private final long[] top;
  private final AtomicReferenceArray<long @Nullable []> chunks;
  private final AtomicInteger nodeSlots = new AtomicInteger();
  private final PageStore pages;
  private final AtomicLong lentBytes = new AtomicLong();
  private volatile boolean retired;

  BucketDirectory(long keyCount, PageStore pages, long capacityBytes) {
    this.pages = pages;
    topBits = topBitsFor(keyCount);
    top =
        new long
            [(int)
                Math.min(
                    1L << topBits,
                    Long.highestOneBit(Math.max(1, Math.min(capacityBytes / 200, 1 << 27))))];
    chunks =
        new AtomicReferenceArray<>(
            (int) Math.min(1 << 17, 1 + ((capacityBytes / 8 / Long.BYTES) >> CHUNK_BITS)));
    borrow(top.length);
  }

  static boolean isNode(long word) {
    return word >= NODE;
  }

  static boolean isBucket(long word) {
    return word > 0 && word < PENDING;
  }

  static int slot(long place) {
    return (int) place;
  }

  static int depth(long place) {
    return (int) (place >>> Integer.SIZE);
  }

  /** Returns the slot of one of a node's children. */
  static int child(long node, int child) {
    return ((int) node & Integer.MAX_VALUE) + child;
  }

  static int owner(long node) {
    return (int) (node >>> SLOT_BITS) & ((1 << MAX_TOP_BITS) - 1);
  }

  /** Tells whether a state of so many keys has outgrown this directory, or shrunk far below it. */
  boolean misfits(long keyCount) {
    return topBitsFor(keyCount) > topBits || topBitsFor(2 * keyCount) < topBits;
  }

  boolean sharesSlots() {
    return top.length < 1L << topBits;
  }

  boolean isFull() {
    return nodeSlots.get() >>> CHUNK_BITS >= chunks.length();
  }

  int prefix(byte[] key, int offset) {
    return (int)
        (Integer.toUnsignedLong(Integer.reverseBytes(Bytes.getInt(key, offset)))
            >>> (Integer.SIZE - topBits));
  }

  int topSlot(int prefix) {
    return prefix & (top.length - 1);
  }

  /** Tells whether two keys have one bucket. If not, they share none that is there already. */
  boolean mayShareBucket(byte[] keys, int first, int second) {
    return prefix(keys, first) == prefix(keys, second)
        && locate(keys, first) == locate(keys, second);
  }

  /**
   * Returns a key's slot and the depth of its subtree, or {@link #NO_PLACE} if another's node is in
   * the way.
   */
  long locate(byte[] key, int offset) {
    int prefix = prefix(key, offset);
    int slot = topSlot(prefix);
    int depth = topBits;
    for (long word = get(slot); isNode(word); word = get(slot), depth += TriePage.BITS) {
      if (owner(word) != prefix) {
        return NO_PLACE;
      }
      slot = child(word, TriePage.child(key, offset, depth / TriePage.BITS));
    }
    return (long) depth << Integer.SIZE | slot;
  }

  long get(int slot) {
    return slot < top.length
        ? (long) WORD.getVolatile(top, slot)
        : (long) WORD.getVolatile(chunk(slot), inChunk(slot));
  }

  /** Loads a slot of the table with no order, so that many such loads overlap. */
  long touch(byte[] key, int offset) {
    return top[topSlot(prefix(key, offset))];
  }

  boolean replace(int slot, long expected, long word) {
    return slot < top.length
        ? WORD.compareAndSet(top, slot, expected, word)
        : WORD.compareAndSet(chunk(slot), inChunk(slot), expected, word);
  }

  /** Makes a slot a node, unless there is no room, and tells whether it is one now. */
  boolean split(int slot, int prefix) {
    long old = get(slot);
    if (isNode(old) || isFull()) {
      return isNode(old);
    }
    int first = nodeSlots.getAndAdd(TriePage.CHILDREN);
    int chunk = first >>> CHUNK_BITS;
    if (chunk >= chunks.length()) {
      return false;
    }
    if (chunks.get(chunk) == null && chunks.compareAndSet(chunk, null, new long[1 << CHUNK_BITS])) {
      borrow(1 << CHUNK_BITS);
    }
    return replace(slot, old, NODE | (long) prefix << SLOT_BITS | (top.length + first));
  }

  /** Gives the memory back to the page cache. Readers who are still here do no harm. */
  void retire() {
    retired = true;
    pages.lend(-lentBytes.getAndSet(0));
  }

  private void borrow(int words) {
    lentBytes.addAndGet((long) words * Long.BYTES);
    pages.lend((long) words * Long.BYTES);
    if (retired) {
      retire();
    }
  }

  private long[] chunk(int slot) {
    return Objects.requireNonNull(chunks.get((slot - top.length) >>> CHUNK_BITS));
  }

  private int inChunk(int slot) {
    return (slot - top.length) & ((1 << CHUNK_BITS) - 1);
  }

  private static int topBitsFor(long keyCount) {
    int bits = 0;
    while (bits < MAX_TOP_BITS && keyCount >> bits > MAX_MEAN_ENTRIES) {
      bits += TriePage.BITS;
    }
    return bits;
  }
}
