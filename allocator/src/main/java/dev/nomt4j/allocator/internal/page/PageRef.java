package dev.nomt4j.allocator.internal.page;

/**
 * A pointer to a run of pages, packed in a {@code long}: the first page's number in the high half,
 * and the CRC32C of the run's content in the low half. Because the pointer holds the checksum, a
 * write that was lost or misplaced is caught like one that was damaged.
 */
public final class PageRef {
  public static final int PAGE_BYTES = 4096;

  /** Points nowhere: page 0 is the file's header. */
  public static final long NONE = 0;

  private PageRef() {}

  public static long of(int page, int checksum) {
    return (long) page << 32 | Integer.toUnsignedLong(checksum);
  }

  public static int page(long ref) {
    return (int) (ref >>> 32);
  }

  static int checksum(long ref) {
    return (int) ref;
  }

  public static long position(long ref) {
    return (long) page(ref) * PAGE_BYTES;
  }

  /** Returns the number of pages that hold so many bytes. */
  public static int pagesFor(int lengthBytes) {
    return (lengthBytes + PAGE_BYTES - 1) / PAGE_BYTES;
  }
}
