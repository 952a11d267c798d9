package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.FreeSpace.ZONE_PAGES;
import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.StoreFile;
import java.util.Arrays;

/** Gathers the new pages of one zone, so that neighbours reach the file in one write. */
final class ZoneBuffer {
  static final int NO_ZONE = -1;

  private final StoreFile file;
  private byte[] bytes = {};
  private int zone = NO_ZONE;
  private long pending;

  ZoneBuffer(StoreFile file) {
    this.file = file;
  }

  int zone() {
    return zone;
  }

  void moveTo(int newZone) {
    flush();
    zone = newZone;
  }

  /**
   * Puts bytes at an offset in a page, padded with zeros to whole pages, and moves to the zone in
   * which they end. What comes before the offset must have been the last thing put.
   */
  void put(int page, int offset, byte[] source, int from, int length) {
    if (bytes.length == 0) {
      bytes = new byte[ZONE_PAGES * PAGE_BYTES];
    }
    int at = page % ZONE_PAGES * PAGE_BYTES + offset;
    for (int done = 0, target = page / ZONE_PAGES; done < length; target++, at = 0) {
      if (target != zone) {
        moveTo(target);
      }
      int piece = Math.min(length - done, bytes.length - at);
      int first = at / PAGE_BYTES;
      int end = PageRef.pagesFor(at + piece);
      System.arraycopy(source, from + done, bytes, at, piece);
      Arrays.fill(bytes, at + piece, end * PAGE_BYTES, (byte) 0);
      pending |= -1L >>> (ZONE_PAGES - (end - first)) << first;
      done += piece;
    }
  }

  boolean isPending(int page) {
    return page / ZONE_PAGES == zone && (pending & 1L << page) != 0;
  }

  void discard(int page) {
    if (isPending(page)) {
      pending &= ~(1L << page);
    }
  }

  void flush() {
    while (pending != 0) {
      int first = Long.numberOfTrailingZeros(pending);
      int count = Long.numberOfTrailingZeros(~(pending >>> first));
      pending &= ~(-1L >>> (ZONE_PAGES - count) << first);
      long position = ((long) zone * ZONE_PAGES + first) * PAGE_BYTES;
      file.write(position, bytes, first * PAGE_BYTES, count * PAGE_BYTES);
    }
  }
}
