package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.Extent.ALIGNMENT_BYTES;
import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;

/**
 * Places extents, each in the lowest free pages that fit it.
 *
 * <p>While it packs, an extent that would waste over a sixteenth of its length leaves its last page
 * <em>open</em>, and the next extent starts there.
 */
final class ExtentWriter {
  /** Reading from an offset takes a copy, which a longer extent would not repay. */
  private static final int MAX_PACKED_BYTES = 256 << 10;

  private static final int WASTE_DIVISOR = 16;
  private static final int NO_PAGE = -1;

  private final FreeSpace space;
  private final ZoneBuffer buffer;
  private boolean packing;
  private int openPage = NO_PAGE;
  private int openOffset;

  ExtentWriter(FreeSpace space, ZoneBuffer buffer) {
    this.space = space;
    this.buffer = buffer;
  }

  /** Says whether extents share pages from now on. None of those before is joined. */
  void setPacking(boolean packs) {
    packing = packs;
    openPage = NO_PAGE;
  }

  Extent write(byte[] bytes, int from, int length) {
    return joinOpenPage(length)
        ? put(openPage, openOffset, bytes, from, length)
        : writeAligned(bytes, from, length);
  }

  /** Takes note that a page has fallen free. */
  void forget(int page) {
    buffer.discard(page);
    if (page == openPage) {
      openPage = NO_PAGE;
    }
  }

  private Extent writeAligned(byte[] bytes, int from, int length) {
    int count = PageRef.pagesFor(length);
    int page = space.findFirstFit(count);
    space.allocate(page, count);
    return put(page, 0, bytes, from, length);
  }

  /** Takes the rest of the open page, and as many pages after it as are needed, if it can. */
  private boolean joinOpenPage(int length) {
    if (openPage == NO_PAGE || length > MAX_PACKED_BYTES) {
      return false;
    }
    int further = PageRef.pagesFor(openOffset + length) - 1;
    if (!space.isFree(openPage + 1, further) || !space.tryShare(openPage)) {
      return false;
    }
    space.allocate(openPage + 1, further);
    return true;
  }

  private Extent put(int page, int offset, byte[] bytes, int from, int length) {
    buffer.put(page, offset, bytes, from, length);
    Extent extent = new Extent(PageRef.of(page, Bytes.crc32c(bytes, from, length)), offset, length);
    int usedBytes = (offset + length - 1) % PAGE_BYTES + 1;
    openOffset = (usedBytes + ALIGNMENT_BYTES - 1) / ALIGNMENT_BYTES * ALIGNMENT_BYTES;
    boolean wasteful = PAGE_BYTES - usedBytes > length / WASTE_DIVISOR && openOffset < PAGE_BYTES;
    openPage = packing && wasteful ? extent.endPage() - 1 : NO_PAGE;
    return extent;
  }
}
