package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.FreeSpace.ZONE_PAGES;
import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Writes the next version of the page file, never over a page that a retained version reaches. One
 * thread at a time calls {@link #begin}, writes and frees pages, and calls {@link #commit}. Work
 * that was not committed is forgotten by the next {@code begin}.
 *
 * <p>Each version starts with one holder, the caller, who must keep the durable version retained
 * until the meta slots name its successor.
 */
public final class PageWriter {
  /**
   * A version is also synced along the way. Otherwise its last sync would hand the disk hundreds of
   * megabytes at once, and a commit's sync would wait behind them all.
   */
  private static final int MAX_UNSYNCED_BYTES = 16 << 20;

  private final PageStore pages;
  private final FreeSpace space = new FreeSpace();
  private final List<PageVersion> versions = new ArrayList<>();
  private final ZoneBuffer holes;
  private final ZoneBuffer runs;
  private final ZoneBuffer values;
  private final ExtentWriter extents;
  private final IntConsumer forget;
  private SpaceMap map;
  private PageVersion latest;
  private boolean rebuilding;
  private long unsyncedBytes;

  /** Continues from the version whose {@link PageVersion#mapRef} and length are given. */
  public PageWriter(PageStore pages, long mapRef, int mapLength) {
    this.pages = pages;
    holes = new ZoneBuffer(pages.file());
    runs = new ZoneBuffer(pages.file());
    values = new ZoneBuffer(pages.file());
    extents = new ExtentWriter(space, values);
    forget = pages::forget;
    map = SpaceMap.read(pages, mapRef, mapLength);
    latest = map.newVersion();
    versions.add(latest);
  }

  public PageStore pages() {
    return pages;
  }

  public PageVersion latest() {
    return latest;
  }

  /** Starts a version that has all the pages of the latest one. */
  public void begin() {
    start(map.used(), map.shared());
    rebuilding = false;
  }

  /** Starts a version that has no pages, for a caller that copies everything. */
  public void beginRebuild() {
    start(new long[] {FreeSpace.HEADER_PAGE}, new long[0]);
    rebuilding = true;
  }

  /**
   * Starts a rebuild that writes only past all other pages, so that they fall free in one piece.
   */
  public void beginRebuildAtEnd() {
    beginRebuild();
    // The gap lets the next copy fit below this one even if it comes out larger than the file.
    int zones = space.endPage() / ZONE_PAGES;
    space.searchFrom(zones + zones / 4 + 8);
  }

  /**
   * Lets this version's further extents share pages. That suits a version that is written in bulk:
   * a shared page is reused only when all of its extents are gone.
   */
  public void packExtents() {
    extents.setPacking(true);
  }

  /** Writes exactly one page, and keeps a copy in the cache. */
  public long writePage(byte[] page, Placement placement) {
    long ref = write(page, PAGE_BYTES, placement);
    pages.cachePage(ref, page);
    return ref;
  }

  /** Writes a node, whose array passes to the cache. */
  public long writeNode(byte[] node) {
    long ref = writeRun(node);
    pages.cacheNode(ref, node);
    return ref;
  }

  /** Writes bytes that are soon replaced, and are not cached, to pages of their own. */
  public long writeRun(byte[] bytes) {
    return write(bytes, bytes.length, Placement.RUNS);
  }

  public Extent writeExtent(byte[] bytes, int offset, int length) {
    paceWriteBack(length);
    return extents.write(bytes, offset, length);
  }

  /** Leaves a page, node or run out of the new version. */
  public void free(long ref, int length) {
    free(new Extent(ref, 0, length));
  }

  public void free(Extent extent) {
    for (int page = extent.firstPage(); page < extent.endPage(); page++) {
      if (space.free(page)) {
        holes.discard(page);
        runs.discard(page);
        extents.forget(page);
        pages.forget(page);
      }
    }
  }

  /** Makes sure that a page or node, perhaps just written, can be read. */
  public void makeReadable(long ref) {
    if (holes.isPending(PageRef.page(ref)) || runs.isPending(PageRef.page(ref))) {
      flush();
    }
  }

  /** Makes all that has been written readable. */
  public void flush() {
    holes.flush();
    runs.flush();
    values.flush();
  }

  /** Writes the space map and syncs the file. */
  public PageVersion commit() {
    SpaceMap next = map.update(space, this, !rebuilding);
    flush();
    pages.file().sync();
    unsyncedBytes = 0;
    pages.regrowFrames();
    map = next;
    latest = next.newVersion();
    versions.add(latest);
    return latest;
  }

  /** Tells whether somebody still retains a version other than the latest. */
  public boolean hasOlderVersions() {
    return versions.stream().anyMatch(version -> version != latest && version.isRetained());
  }

  /** Frees the pages, and the cache, that only released versions held. Call it between versions. */
  public void reclaim() {
    begin();
  }

  /** Gives the free pages at the end of the file back to the system. Call it between versions. */
  public void trim() {
    reclaim();
    pages.file().truncate((long) space.endPage() * PAGE_BYTES);
  }

  private void start(long[] used, long[] shared) {
    holes.moveTo(ZoneBuffer.NO_ZONE);
    runs.moveTo(ZoneBuffer.NO_ZONE);
    values.moveTo(ZoneBuffer.NO_ZONE);
    extents.setPacking(false);
    versions.removeIf(version -> !version.isRetained());
    space.hold(versions, forget);
    space.reset(used, shared, forget);
    space.searchFrom(0);
  }

  private void paceWriteBack(int nextBytes) {
    if (unsyncedBytes >= MAX_UNSYNCED_BYTES) {
      pages.file().sync();
      unsyncedBytes = 0;
    }
    unsyncedBytes += nextBytes;
  }

  private long write(byte[] bytes, int length, Placement placement) {
    paceWriteBack(length);
    int count = PageRef.pagesFor(length);
    ZoneBuffer buffer = placement == Placement.HOLES ? holes : runs;
    int page =
        count > ZONE_PAGES ? space.findFirstFit(count) : findInZone(buffer, placement, count);
    space.allocate(page, count);
    buffer.put(page, 0, bytes, 0, length);
    if (count > ZONE_PAGES) {
      buffer
          .flush(); // Its first page, by which it is asked for, does not show that any is pending.
    }
    return PageRef.of(page, Bytes.crc32c(bytes, 0, length));
  }

  private int findInZone(ZoneBuffer buffer, Placement placement, int count) {
    int page = buffer.zone() == ZoneBuffer.NO_ZONE ? -1 : space.findRun(buffer.zone(), count);
    // A rebuild stays out of the holes in the copy that it replaces, which is to fall free.
    return page >= 0
        ? page
        : space.findRun(space.findZone(rebuilding ? Placement.RUNS : placement, count), count);
  }
}
