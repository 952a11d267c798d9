package dev.nomt4j.internal.resident;

import dev.nomt4j.allocator.internal.page.PageStore;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.concurrent.locks.ReentrantLock;
import org.agrona.BitUtil;
import org.jspecify.annotations.Nullable;

/**
 * The memory that buckets lie in: a queue of large arrays that the collector never has to trace.
 * Buckets are appended to the newest, and room is made by letting go of the oldest. No byte is used
 * twice, so whoever still holds an array can finish reading it. Thread-safe, and no reader waits.
 *
 * <pre>
 * address:  slab number (36 bits) | offset / 8 (19) | cache lines worth loading at once (6)
 * </pre>
 */
final class Slabs {
  static final long NONE = 0;
  static final int ADDRESS_BITS = 61;

  /**
   * With its array header, the largest just fits in 4 MiB, and so wastes no part of a heap region.
   */
  private static final int MAX_SLAB_BYTES = (4 << 20) - 64;

  private static final int MIN_SLAB_BYTES = Bucket.MAX_BYTES;
  private static final int LINE_BITS = 6;
  private static final int OFFSET_BITS = 19;
  private static final int LINE_BYTES = 64;
  private static final int MAX_LINES = 12;

  private static final class Slab {
    final long number;
    final byte[] bytes;
    final AtomicInteger usedBytes = new AtomicInteger();
    final AtomicInteger garbageBytes = new AtomicInteger();

    Slab(long number, int sizeBytes) {
      this.number = number;
      bytes = new byte[sizeBytes];
    }
  }

  private final PageStore pages;
  private final long capacityBytes;
  private final int largestBytes;
  private final AtomicReferenceArray<@Nullable Slab> ring;
  private final ReentrantLock lock = new ReentrantLock();
  private final AtomicLong garbageBytes = new AtomicLong();
  private volatile Slab newest = new Slab(0, 0);
  private volatile boolean lacksRoom;
  private volatile boolean retired;
  private final AtomicLong lentBytes = new AtomicLong();

  // The lock guards these.
  private long oldestNumber = 1;
  private long heldBytes;

  /**
   * Borrows from a page cache what that can spare, up to a capacity, and an eighth of it in any
   * case.
   */
  Slabs(PageStore pages, long capacityBytes) {
    this.pages = pages;
    this.capacityBytes = capacityBytes;
    // A small cache has slabs that every collector can move.
    largestBytes =
        capacityBytes >= 100 << 20
            ? MAX_SLAB_BYTES
            : (int) Math.max(MIN_SLAB_BYTES, Math.min(capacityBytes / 32, 250 << 10));
    ring =
        new AtomicReferenceArray<>(
            Integer.highestOneBit((int) (capacityBytes / largestBytes) + 64) * 2);
  }

  static int offset(long address) {
    return ((int) (address >>> LINE_BITS) & ((1 << OFFSET_BITS) - 1)) * Long.BYTES;
  }

  /** Returns the array that an address points into, or null if that has gone. */
  byte @Nullable [] bytes(long address) {
    Slab slab = slab(address);
    return slab == null ? null : slab.bytes;
  }

  /** Starts to load a bucket into the processor's cache. The caller must use the result. */
  static int touch(byte[] bytes, long address) {
    int sum = 0;
    int at = offset(address);
    for (int lines = (int) address & ((1 << LINE_BITS) - 1); lines > 0; lines--, at += LINE_BYTES) {
      sum += bytes[Math.min(at, bytes.length - 1)];
    }
    return sum;
  }

  /** Tells whether buckets have had to go for want of memory. */
  boolean lacksRoom() {
    return lacksRoom;
  }

  /**
   * Returns the address of some new bytes, or {@link #NONE} if there are none to be had just now.
   *
   * @param waits whether to wait while another thread adds a slab. A commit does, or it would lose
   *     every bucket that it rebuilds meanwhile
   */
  long allocate(int length, boolean waits) {
    int size = BitUtil.align(length, Long.BYTES);
    while (true) {
      Slab slab = newest;
      int offset = slab.usedBytes.get();
      if (offset + size > slab.bytes.length) {
        if (!addSlab(slab, waits)) {
          return NONE;
        }
      } else if (slab.usedBytes.compareAndSet(offset, offset + size)) {
        int lines = Math.min(MAX_LINES, (length + LINE_BYTES - 2) / LINE_BYTES + 1);
        return (slab.number << OFFSET_BITS | offset / Long.BYTES) << LINE_BITS | lines;
      }
    }
  }

  /** Notes that a bucket has been replaced. */
  void discard(long address, int length) {
    Slab slab = slab(address);
    if (slab != null) {
      slab.garbageBytes.addAndGet(length);
      garbageBytes.addAndGet(length);
    }
  }

  /**
   * Gives the memory back to the page cache, and takes no more. Readers who are still here do no
   * harm.
   */
  void retire() {
    retired = true;
    pages.lend(-lentBytes.getAndSet(0));
  }

  /** Lets go of what the page cache can no longer spare, unless a thread is making room already. */
  void giveBack() {
    if (!lock.isHeldByCurrentThread() && lock.tryLock()) {
      try {
        makeRoom(0, newest.number);
      } finally {
        lock.unlock();
      }
    }
  }

  private void borrow(long bytes) {
    pages.lend(bytes);
    lentBytes.addAndGet(bytes);
    heldBytes += bytes;
    if (retired) {
      retire();
    }
  }

  private @Nullable Slab slab(long address) {
    long number = (address & ((1L << ADDRESS_BITS) - 1)) >>> (OFFSET_BITS + LINE_BITS);
    Slab slab = ring.get((int) number & (ring.length() - 1));
    return slab != null && slab.number == number ? slab : null;
  }

  private boolean addSlab(Slab full, boolean waits) {
    if (retired) {
      return false;
    } else if (waits) {
      lock.lock();
    } else if (!lock.tryLock()) {
      return false;
    }
    try {
      if (newest == full) {
        int size = (int) Math.max(MIN_SLAB_BYTES, Math.min(largestBytes, heldBytes / 4));
        makeRoom(size, full.number);
        Slab slab = new Slab(full.number + 1, size);
        borrow(size);
        ring.set((int) slab.number & (ring.length() - 1), slab);
        newest = slab;
      }
      return true;
    } catch (OutOfMemoryError e) {
      return false; // A cache can do without.
    } finally {
      lock.unlock();
    }
  }

  /**
   * The oldest slab takes its live buckets with it. Under random changes they are a fiftieth of it
   * when three quarters of all is garbage, but a fifth when half is.
   */
  private boolean isMostlyGarbage() {
    return garbageBytes.get() > heldBytes - heldBytes / 4;
  }

  private void makeRoom(int size, long newestNumber) {
    while (oldestNumber < newestNumber) {
      boolean tooLarge =
          heldBytes + size > capacityBytes
              || (heldBytes + size > capacityBytes / 8 && pages.spareBytes() < size);
      if (!tooLarge && !isMostlyGarbage() && newestNumber - oldestNumber + 1 < ring.length()) {
        return;
      }
      if (tooLarge) {
        lacksRoom = true;
      }
      Slab oldest =
          Objects.requireNonNull(ring.getAndSet((int) oldestNumber++ & (ring.length() - 1), null));
      garbageBytes.addAndGet(-oldest.garbageBytes.get());
      borrow(-oldest.bytes.length);
    }
  }
}
