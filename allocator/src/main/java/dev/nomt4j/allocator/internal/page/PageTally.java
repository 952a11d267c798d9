package dev.nomt4j.allocator.internal.page;

import java.util.BitSet;

/** The pages that a check of the trees has reached, to be compared with the stored space map. */
public final class PageTally {
  private final PageStore pages;
  private final BitSet reached = new BitSet();
  private final SharedPages shared = new SharedPages();

  public PageTally(PageStore pages) {
    this.pages = pages;
  }

  /** Adds a leaf or a node, whose pages nothing else may reach. */
  public void add(long ref, int length) {
    int first = PageRef.page(ref);
    for (int page = first; page < first + PageRef.pagesFor(length); page++) {
      add(page, false);
    }
  }

  public void add(Extent extent) {
    for (int page = extent.firstPage(); page < extent.endPage(); page++) {
      add(page, page == extent.firstPage() || page == extent.endPage() - 1);
    }
  }

  public int pageCount() {
    return reached.cardinality();
  }

  /** Throws unless a version's space map, as read from the file, says what has been added. */
  public void compareWith(PageVersion version) {
    SpaceMap map = SpaceMap.read(pages, version.mapRef(), version.mapLength());
    BitSet differing = BitSet.valueOf(map.used());
    differing.xor(reached);
    int page = differing.nextSetBit(1);
    if (page >= 0) {
      throw damaged(
          page,
          reached.get(page) ? "is in use, but recorded as free" : "is neither reached nor free");
    }
    SharedPages recorded = new SharedPages(map.shared());
    page = shared.mismatch(recorded);
    if (page >= 0) {
      throw damaged(
          page,
          "has %d extents, but is recorded with %d"
              .formatted(shared.count(page) + 1, recorded.count(page) + 1));
    }
  }

  private void add(int page, boolean mayBeShared) {
    if (reached.get(page) && !(mayBeShared && shared.tryJoin(page))) {
      throw damaged(page, "is reached twice");
    }
    reached.set(page);
  }

  private RuntimeException damaged(int page, String problem) {
    return pages.damaged(PageRef.of(page, 0), "page " + page + " " + problem);
  }
}
