package dev.nomt4j.allocator.internal.page;

import java.util.concurrent.atomic.AtomicInteger;

/**
 * The pages that one checkpoint reaches. None of them is reused while the version is retained, and
 * no other page is held back by it, however old it grows.
 */
public final class PageVersion {
  final long[] reached;
  private final long mapRef;
  private final int mapLength;
  private final int formatVersion;
  private final AtomicInteger holders = new AtomicInteger(1);

  PageVersion(long[] reached, long mapRef, int mapLength, int formatVersion) {
    this.reached = reached;
    this.mapRef = mapRef;
    this.mapLength = mapLength;
    this.formatVersion = formatVersion;
  }

  /** Returns the pointer to this version's {@link SpaceMap}, to be kept in the meta slots. */
  public long mapRef() {
    return mapRef;
  }

  public int mapLength() {
    return mapLength;
  }

  /** Returns the lowest format version that a reader of these pages must know. */
  public int formatVersion() {
    return formatVersion;
  }

  /** Adds a holder, unless the last one has gone and the pages may have been reused. */
  public boolean tryRetain() {
    for (int count = holders.get(); count > 0; count = holders.get()) {
      if (holders.compareAndSet(count, count + 1)) {
        return true;
      }
    }
    return false;
  }

  public void release() {
    if (holders.decrementAndGet() < 0) {
      throw new IllegalStateException("a page version was released more often than retained");
    }
  }

  public long pageCount() {
    long count = 0;
    for (long zone : reached) {
      count += Long.bitCount(zone);
    }
    return count;
  }

  boolean isRetained() {
    return holders.get() > 0;
  }
}
