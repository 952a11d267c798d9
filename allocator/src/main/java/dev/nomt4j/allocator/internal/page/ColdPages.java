package dev.nomt4j.allocator.internal.page;

import org.agrona.collections.LongArrayList;

/** One thread's list of pages that are not cached and are about to be loaded. Reusable. */
public final class ColdPages {
  private final PageStore pages;
  private final LongArrayList refs = new LongArrayList();

  public ColdPages(PageStore pages) {
    this.pages = pages;
  }

  /** Adds a page. Keys in order meet one leaf several times in a row, so a repeat is skipped. */
  public void add(long ref) {
    if (refs.isEmpty() || refs.getLong(refs.size() - 1) != ref) {
      refs.addLong(ref);
    }
  }

  /** Reads the pages side by side if the disk is slow, and empties the list. */
  public void readAhead() {
    try {
      pages.readAhead(refs);
    } finally {
      refs.clear();
    }
  }
}
