package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.Footprint;

/**
 * How much heap one block may take. One that needs more would run the JVM out of memory, on
 * whichever thread asked next.
 */
public final class HeapLimit {
  public static final HeapLimit NONE = new HeapLimit(0, 0, Long.MAX_VALUE);

  private static final long HEAP_BYTES = Runtime.getRuntime().maxMemory();
  private static final long TWO_THIRDS_BYTES = HEAP_BYTES / 3 * 2;

  /** What the JVM itself needs, and a collector that moves objects. */
  private static final long RESERVE_BYTES = (6 << 20) + HEAP_BYTES / 16;

  // The log's and the page writer's, which are outside the budget.
  private static final int BUFFERS = 8;
  private static final int BUFFER_BYTES = 256 << 10;

  // The trie pages that hashing makes, twice while they are merged: for a change, and at most for a
  // key of the state.
  private static final int PAGE_BYTES_PER_CHANGE = 600;
  private static final int PAGE_BYTES_PER_KEY = 5;

  private final long storeBytes;
  private final long storeKeys;

  /** So much is always allowed, even if the store's budget is the whole heap. */
  private final long leastBytes;

  private HeapLimit(long storeBytes, long storeKeys, long leastBytes) {
    this.storeBytes = storeBytes;
    this.storeKeys = storeKeys;
    this.leastBytes = leastBytes;
  }

  /** Returns the limit beside a store that may take so much, and whose state has so many keys. */
  public static HeapLimit beside(long storeBytes, long storeKeys) {
    return new HeapLimit(storeBytes, storeKeys, HEAP_BYTES / 8);
  }

  /** Estimates the store's trie pages that so many changes to the state will replace. */
  long pageBytes(int changes) {
    return Math.min((long) PAGE_BYTES_PER_CHANGE * changes, PAGE_BYTES_PER_KEY * storeKeys);
  }

  /**
   * Returns how much a block may still grow at least, or a negative number if it does not fit.
   *
   * @param flatBytes the estimate for its few long arrays
   * @param blobBytes the footprint of its long cells
   * @param passingBytes what one value takes besides, on its way in or out
   */
  long spareBytes(long flatBytes, long blobBytes, long passingBytes) {
    long bytes = flatBytes + blobBytes;
    long spare = leastBytes - passingBytes - bytes;
    return spare >= 0 ? spare : mostBytes(blobBytes, passingBytes) - bytes;
  }

  IllegalStateException refusal(long blobBytes, long passingBytes) {
    long bytes =
        Math.max(0, Math.max(leastBytes - passingBytes, mostBytes(blobBytes, passingBytes)));
    return new IllegalStateException(
        "a block is limited to two thirds of the heap, and to what the memory budget and a copy of"
            + " its longest value leave, %d MiB here: ".formatted(bytes >> 20)
            + "raise -Xmx, split the block, or let long values spill");
  }

  /** The estimate cannot know that the free heap is in pieces too short for a longer array. */
  public static IllegalStateException fragmented(OutOfMemoryError cause) {
    return new IllegalStateException(
        "a block is limited to two thirds of the heap, and to the longest piece of it that is free: raise -Xmx, or split the block",
        cause);
  }

  private long mostBytes(long blobBytes, long passingBytes) {
    long othersBytes = RESERVE_BYTES + BUFFERS * Footprint.ofArray(BUFFER_BYTES) + storeBytes;
    long most =
        Math.min(TWO_THIRDS_BYTES, Footprint.usableHeapBytes() - othersBytes - passingBytes);
    // Long arrays fit only the old generation. They are five sixths of their estimate, at most.
    return Footprint.hasFixedGenerations()
        ? Math.min(most, (TWO_THIRDS_BYTES - storeBytes) / 5 * 6 + blobBytes)
        : most;
  }
}
