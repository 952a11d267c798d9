package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.FreeSpace.ZONE_PAGES;
import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.ArrayList;
import java.util.Arrays;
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
  private final PageStore pages;
  private final FreeSpace space = new FreeSpace();
  private final List<PageVersion> versions = new ArrayList<>();
  private final ZoneBuffer holes;
  private final ZoneBuffer runs;
  private final IntConsumer forget;
  private SpaceMap map;
  private PageVersion latest;
  private boolean rebuilding;

  /** Continues from the version whose {@link PageVersion#mapRef} and length are given. */
  public PageWriter(PageStore pages, long mapRef, int mapLength) {
    this.pages = pages;
    holes = new ZoneBuffer(pages.file());
    runs = new ZoneBuffer(pages.file());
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
    start(map.used());
    rebuilding = false;
  }

  /** Starts a version that has no pages, for a caller that copies everything. */
  public void beginRebuild() {
    start(new long[] {FreeSpace.HEADER_PAGE});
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

  /** Writes exactly one page, and keeps a copy in the cache. */
  public long writePage(byte[] page, Placement placement) {
    long ref = write(page, 0, PAGE_BYTES, placement);
    pages.cachePage(ref, page);
    return ref;
  }

  /** Writes a node, whose array passes to the cache. */
  public long writeNode(byte[] node) {
    long ref = writeExtent(node, 0, node.length);
    pages.cacheNode(ref, node);
    return ref;
  }

  public long writeExtent(byte[] bytes, int offset, int length) {
    return write(bytes, offset, length, Placement.RUNS);
  }

  /** Leaves a page, node or extent out of the new version. */
  public void free(long ref, int length) {
    int first = PageRef.page(ref);
    for (int page = first; page < first + PageRef.pagesFor(length); page++) {
      if (space.free(page)) {
        holes.discard(page);
        runs.discard(page);
        pages.forget(page);
      }
    }
  }

  /** Makes sure that something, perhaps just written, can be read. */
  public void makeReadable(long ref) {
    if (holes.isPending(PageRef.page(ref)) || runs.isPending(PageRef.page(ref))) {
      flush();
    }
  }

  /** Makes all that has been written readable. */
  public void flush() {
    holes.flush();
    runs.flush();
  }

  /** Writes the space map and syncs the file. */
  public PageVersion commit() {
    SpaceMap next = map.update(space.used(), this, !rebuilding);
    flush();
    pages.file().sync();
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

  private void start(long[] used) {
    holes.moveTo(ZoneBuffer.NO_ZONE);
    runs.moveTo(ZoneBuffer.NO_ZONE);
    versions.removeIf(version -> !version.isRetained());
    space.hold(versions, forget);
    space.reset(used, forget);
    space.searchFrom(0);
  }

  private long write(byte[] bytes, int offset, int length, Placement placement) {
    int count = PageRef.pagesFor(length);
    int page;
    if (count > ZONE_PAGES) {
      page = space.findLongRun(count);
      space.allocate(page, count);
      writeThrough((long) page * PAGE_BYTES, bytes, offset, length);
    } else {
      ZoneBuffer buffer = placement == Placement.HOLES ? holes : runs;
      page = buffer.zone() == ZoneBuffer.NO_ZONE ? -1 : space.findRun(buffer.zone(), count);
      if (page < 0) {
        // A rebuild stays out of the holes in the copy that it replaces, which is to fall free.
        buffer.moveTo(space.findZone(rebuilding ? Placement.RUNS : placement, count));
        page = space.findRun(buffer.zone(), count);
      }
      space.allocate(page, count);
      buffer.put(page, bytes, offset, length);
    }
    return PageRef.of(page, Bytes.crc32c(bytes, offset, length));
  }

  private void writeThrough(long position, byte[] bytes, int offset, int length) {
    int whole = length - length % PAGE_BYTES;
    pages.file().write(position, bytes, offset, whole);
    if (whole < length) {
      byte[] tail = Arrays.copyOfRange(bytes, offset + whole, offset + length);
      pages.file().write(position + whole, Arrays.copyOf(tail, PAGE_BYTES), 0, PAGE_BYTES);
    }
  }
}
