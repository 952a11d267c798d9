package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Bytes;
import dev.nomt4j.allocator.internal.io.StoreFile;
import java.util.Arrays;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.agrona.collections.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * Checked, cached reads of the page file, for any number of threads. The caller must hold a {@link
 * PageVersion} that reaches whatever it reads.
 *
 * <p>Three kinds of thing are stored: single pages, which are cached in frames; nodes of any
 * length, which have first claim on the same memory; and extents, which are not cached.
 */
public final class PageStore implements AutoCloseable {
  /** The share of the cache that nodes may take from single pages. */
  private static final double MAX_NODE_SHARE = 0.55;

  private final StoreFile file;
  private final AtomicLong ownBytes;
  private final FrameCache frames;
  private final NodeCache nodes;
  private final DiskReadAhead readAhead;
  private final LongAdder hits = new LongAdder();
  private final LongAdder reads = new LongAdder();
  private volatile @Nullable Runnable onShortage;

  public PageStore(StoreFile file, UUID storeId, long cacheBytes) {
    FileHeader.check(file, FileHeader.Kind.PAGES, storeId);
    this.file = file;
    ownBytes = new AtomicLong(cacheBytes);
    frames = new FrameCache(cacheBytes);
    nodes = new NodeCache((long) (cacheBytes * MAX_NODE_SHARE));
    readAhead = new DiskReadAhead();
  }

  /** Turns an empty file into one with no pages, and syncs it. */
  public static void create(StoreFile file, UUID storeId) {
    byte[] header = new byte[PAGE_BYTES];
    FileHeader.encode(header, FileHeader.Kind.PAGES, storeId);
    file.write(0, header, 0, header.length);
    file.sync();
  }

  public PageHandle newHandle() {
    return new PageHandle(frames, PageHandle.Use.LOOKUP);
  }

  /** Returns a handle for walks and rewrites, whose pages give way to those that are looked up. */
  public PageHandle newPassingHandle() {
    return new PageHandle(frames, PageHandle.Use.PASSING);
  }

  /**
   * Returns a handle that adds nothing to the cache. It reads into a page that belongs to its
   * thread, so a thread may use only one such handle at a time.
   */
  public PageHandle newOneOffHandle() {
    return new PageHandle(frames, PageHandle.Use.ONCE);
  }

  /** Makes the handle let go of its page and hold this one. */
  public void load(long ref, PageHandle handle) {
    handle.close();
    int page = PageRef.page(ref);
    if (frames.pin(page, handle)) {
      hits.increment();
      return;
    }
    if (handle.use == PageHandle.Use.ONCE) {
      handle.holdSpare();
    } else {
      frames.claim(page, handle);
    }
    try {
      long started = System.nanoTime();
      read(ref, handle.bytes(), handle.offset(), PAGE_BYTES);
      readAhead.observe(System.nanoTime() - started);
    } catch (RuntimeException | Error e) {
      handle.close();
      throw e;
    }
    handle.publish(page);
  }

  /** Returns a node's bytes, which are shared and must not be changed. */
  public byte[] node(long ref, int length) {
    byte[] bytes = nodes.get(PageRef.page(ref));
    if (bytes == null) {
      bytes = extent(ref, length);
      cacheNode(ref, bytes);
    }
    return bytes;
  }

  /** Reads from the file, whatever is cached, into a new array. */
  public byte[] extent(long ref, int length) {
    byte[] bytes = new byte[length];
    read(ref, bytes, 0, length);
    return bytes;
  }

  public byte[] extent(Extent extent) {
    if (extent.offset() == 0) {
      return extent(extent.ref(), extent.length());
    }
    reads.increment();
    byte[] whole = new byte[(extent.endPage() - extent.firstPage()) * PAGE_BYTES];
    file.read(PageRef.position(extent.ref()), whole, 0, whole.length);
    verify(extent.ref(), whole, extent.offset(), extent.length());
    return Arrays.copyOfRange(whole, extent.offset(), extent.offset() + extent.length());
  }

  /**
   * Tells whether a page is cached, and if so points the handle at it. Nothing is pinned, so the
   * bytes are good only to {@link CacheLinePrefetch touch}.
   */
  public boolean peek(long ref, PageHandle handle) {
    handle.close();
    return frames.peek(PageRef.page(ref), handle);
  }

  /** Starts to load the cache's own records of some pages, for {@link #peek} and {@link #load}. */
  public void touchRecords(long[] refs, int count) {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += frames.touchSet(PageRef.page(refs[i]));
    }
    CacheLinePrefetch.use(sum);
  }

  /** Returns how much more could be lent before single pages are down to their least. */
  public long spareBytes() {
    return ownBytes.get() - nodes.sizeBytes() - frames.minBytes();
  }

  /** Gives some of the cache's memory to another cache, or if negative, takes it back. */
  public void lend(long bytes) {
    ownBytes.addAndGet(-bytes);
    fitFrames();
  }

  /**
   * Names what is run whenever a cache has grown past what could be {@linkplain #spareBytes
   * spared}. It runs on that cache's thread, and must not wait.
   */
  public void onShortage(Runnable giveBack) {
    onShortage = giveBack;
  }

  public StoreDamagedException damaged(long ref, String problem) {
    return file.damaged(PageRef.position(ref), problem);
  }

  /** Returns how many loads of single pages the cache has answered. */
  public long cacheHits() {
    return hits.sum();
  }

  /** Returns how many pages, nodes and extents have been read from the file. */
  public long reads() {
    return reads.sum();
  }

  public long fileBytes() {
    return file.size();
  }

  @Override
  public void close() {
    file.close();
  }

  void readAhead(LongArrayList refs) {
    readAhead.load(this, refs);
  }

  StoreFile file() {
    return file;
  }

  void cachePage(long ref, byte[] bytes) {
    try (PageHandle handle = newPassingHandle()) {
      frames.claim(PageRef.page(ref), handle);
      System.arraycopy(bytes, 0, handle.bytes(), handle.offset(), PAGE_BYTES);
      handle.publish(PageRef.page(ref));
    }
  }

  void cacheNode(long ref, byte[] bytes) {
    nodes.put(PageRef.page(ref), bytes);
    fitFrames();
  }

  /** Gives single pages what nodes no longer need. Call it when those are at their peak. */
  void regrowFrames() {
    frames.growTo(ownBytes.get() - nodes.sizeBytes());
  }

  void forget(int page) {
    frames.forget(page);
    nodes.forget(page);
  }

  private void fitFrames() {
    frames.shrinkTo(ownBytes.get() - nodes.sizeBytes());
    Runnable giveBack = onShortage;
    if (giveBack != null && spareBytes() < 0) {
      giveBack.run();
    }
  }

  private void read(long ref, byte[] bytes, int offset, int length) {
    reads.increment();
    long position = PageRef.position(ref);
    int whole = length - length % PAGE_BYTES;
    if (whole == length) {
      file.read(position, bytes, offset, length);
    } else {
      // Direct I/O takes whole pages only. Short runs still cost one read.
      int inPlace = length > FreeSpace.ZONE_PAGES * PAGE_BYTES ? whole : 0;
      byte[] rest = new byte[whole + PAGE_BYTES - inPlace];
      file.read(position, bytes, offset, inPlace);
      file.read(position + inPlace, rest, 0, rest.length);
      System.arraycopy(rest, 0, bytes, offset + inPlace, length - inPlace);
    }
    verify(ref, bytes, offset, length);
  }

  private void verify(long ref, byte[] bytes, int offset, int length) {
    int found = Bytes.crc32c(bytes, offset, length);
    if (found != PageRef.checksum(ref)) {
      throw damaged(
          ref,
          "page %d has checksum %08x, expected %08x"
              .formatted(PageRef.page(ref), found, PageRef.checksum(ref)));
    }
  }
}
