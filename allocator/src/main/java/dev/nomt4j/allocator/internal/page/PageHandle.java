package dev.nomt4j.allocator.internal.page;

import org.jspecify.annotations.Nullable;

/**
 * One thread's reusable hold on a single page. While it holds a cached page, that page is pinned
 * and is read in place.
 */
public final class PageHandle implements AutoCloseable {
  private static final byte[] NO_BYTES = {};
  static final int UNPINNED = -1;

  /** What a handle's pages are worth to the cache. */
  enum Use {
    /** They are likely to be wanted again. */
    LOOKUP,

    /** They are only passed through, and so are not worth keeping for its sake. */
    PASSING,

    /** The caller keeps what it needs of them, so a page that is not cached stays so. */
    ONCE
  }

  /** It stays in the processor's cache, whereas filling an evicted frame takes 64 misses. */
  private static final ThreadLocal<byte[]> THREADS_PAGE =
      ThreadLocal.withInitial(() -> new byte[PageRef.PAGE_BYTES]);

  final Use use;

  private final FrameCache cache;
  private byte[] bytes = NO_BYTES;
  private int offset;
  private int frame = UNPINNED;
  private byte @Nullable [] spare;

  PageHandle(FrameCache cache, Use use) {
    this.use = use;
    this.cache = cache;
  }

  /** Returns the array that holds the page. It must not be changed. */
  public byte[] bytes() {
    return bytes;
  }

  public int offset() {
    return offset;
  }

  /** Trades the pin for a private copy, so that the handle need never be closed. */
  public void detach() {
    if (frame != UNPINNED) {
      System.arraycopy(bytes, offset, spare(), 0, PageRef.PAGE_BYTES);
      close();
      holdSpare();
    }
  }

  /** Lets the page go. The handle can be used again. */
  @Override
  public void close() {
    if (frame != UNPINNED) {
      cache.unpin(frame);
      frame = UNPINNED;
    }
  }

  void hold(int pinnedFrame, byte[] slab, int slabOffset) {
    frame = pinnedFrame;
    bytes = slab;
    offset = slabOffset;
  }

  void holdSpare() {
    hold(UNPINNED, spare(), 0);
  }

  /** Offers the freshly filled frame, if this handle has one, to other threads. */
  void publish(int page) {
    if (frame != UNPINNED) {
      cache.publish(frame, page, this);
    }
  }

  private byte[] spare() {
    if (spare == null) {
      spare = use == Use.ONCE ? THREADS_PAGE.get() : new byte[PageRef.PAGE_BYTES];
    }
    return spare;
  }
}
