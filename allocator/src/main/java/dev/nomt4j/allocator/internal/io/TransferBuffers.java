package dev.nomt4j.allocator.internal.io;

import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The native memory that every read and write of the JVM's stores passes through: under 12 MiB,
 * allocated as it is first needed.
 *
 * <p>Given a heap buffer, the JDK would keep a native one for each thread, as large as that
 * thread's longest transfer. Here a thread takes the first free slot from one that its id picks, so
 * it nearly always gets the same, with one uncontended atomic instruction. A long transfer that
 * finds no large buffer makes do with a small one. A thread waits only while all are in use.
 */
final class TransferBuffers {
  /** A buffer's address and capacity are multiples of this. */
  static final int ALIGNMENT_BYTES = 4096;

  static final int SMALL_SLOTS = 256;
  static final int LARGE_SLOTS = 32;
  private static final int SMALL_BYTES = 8 << 10;
  private static final int LARGE_BYTES = 256 << 10;

  /** Gives each slot's flag a cache line of its own. */
  private static final int STRIDE = 16;

  private static final long PAUSE_NANOS = 50_000;

  private final AtomicIntegerArray taken =
      new AtomicIntegerArray((SMALL_SLOTS + LARGE_SLOTS) * STRIDE);

  /** Each belongs to whoever has set its flag. The small ones come first. */
  private final @Nullable ByteBuffer[] buffers = new ByteBuffer[SMALL_SLOTS + LARGE_SLOTS];

  /** Returns a slot to {@link #release}. Its buffer may be shorter than the transfer. */
  int acquire(int lengthBytes) {
    while (true) {
      int slot = lengthBytes > SMALL_BYTES ? tryAcquire(SMALL_SLOTS, LARGE_SLOTS) : -1;
      if (slot < 0) {
        slot = tryAcquire(0, SMALL_SLOTS);
      }
      if (slot >= 0) {
        return slot;
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  ByteBuffer buffer(int slot) {
    ByteBuffer buffer = buffers[slot];
    if (buffer == null) {
      int capacity = slot < SMALL_SLOTS ? SMALL_BYTES : LARGE_BYTES;
      buffer = ByteBuffer.allocateDirect(capacity + ALIGNMENT_BYTES - 1);
      buffer = buffer.alignedSlice(ALIGNMENT_BYTES);
      buffers[slot] = buffer;
    }
    return buffer;
  }

  void release(int slot) {
    taken.setRelease(slot * STRIDE, 0);
  }

  /** Takes one of a run of slots, whose count is a power of two, or returns -1. */
  private int tryAcquire(int first, int count) {
    int home = (int) Thread.currentThread().getId();
    for (int i = 0; i < count; i++) {
      int slot = first + ((home + i) & (count - 1));
      if (taken.get(slot * STRIDE) == 0 && taken.compareAndSet(slot * STRIDE, 0, 1)) {
        return slot;
      }
    }
    return -1;
  }
}
