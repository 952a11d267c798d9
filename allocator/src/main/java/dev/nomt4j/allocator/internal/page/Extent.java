package dev.nomt4j.allocator.internal.page;

/**
 * Where a long value lies, in consecutive pages. It may share the first and the last with others.
 *
 * @param ref the first page, and the checksum of the value
 * @param offset where in that page the value starts: a multiple of {@link #ALIGNMENT_BYTES}
 */
public record Extent(long ref, int offset, int length) {
  public static final int ALIGNMENT_BYTES = 128;

  int firstPage() {
    return PageRef.page(ref);
  }

  /** Returns the number of the page past its last. */
  int endPage() {
    return firstPage() + PageRef.pagesFor(offset + length);
  }
}
