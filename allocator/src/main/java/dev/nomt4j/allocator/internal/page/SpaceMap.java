package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.Arrays;

/**
 * The stored record of which pages are in use.
 *
 * <pre>
 * index (an extent):  one u64 page pointer per chunk
 * chunk (a page):     one bit for each of 32,768 pages, lowest first; 1 is in use
 * </pre>
 *
 * <p>A checkpoint rewrites only the chunks that changed. The map's own pages are recorded as free,
 * so writing it does not change it; they are known from the index.
 */
final class SpaceMap {
  private static final int CHUNK_ZONES = PAGE_BYTES / Long.BYTES;

  private final long[] used;
  private final long[] chunkRefs;
  private final long indexRef;

  private SpaceMap(long[] used, long[] chunkRefs, long indexRef) {
    this.used = used;
    this.chunkRefs = chunkRefs;
    this.indexRef = indexRef;
  }

  /** Reads a map. {@link PageRef#NONE} stands for that of a new file. */
  static SpaceMap read(PageStore pages, long indexRef, int indexLength) {
    if (indexRef == PageRef.NONE) {
      return new SpaceMap(new long[] {FreeSpace.HEADER_PAGE}, new long[0], indexRef);
    }
    long[] chunkRefs = decode(pages.extent(indexRef, indexLength));
    long[] used = new long[chunkRefs.length * CHUNK_ZONES];
    for (int i = 0; i < chunkRefs.length; i++) {
      long[] chunk = decode(pages.extent(chunkRefs[i], PAGE_BYTES));
      System.arraycopy(chunk, 0, used, i * CHUNK_ZONES, CHUNK_ZONES);
    }
    return new SpaceMap(used, chunkRefs, indexRef);
  }

  /** Writes the map of {@code zones}, sharing unchanged chunks with this one if allowed. */
  SpaceMap update(long[] zones, PageWriter writer, boolean share) {
    long[] refs = new long[(zones.length + CHUNK_ZONES - 1) / CHUNK_ZONES];
    long[] next = Arrays.copyOf(zones, refs.length * CHUNK_ZONES);
    for (int i = 0; i < refs.length; i++) {
      int from = i * CHUNK_ZONES;
      int to = from + CHUNK_ZONES;
      refs[i] =
          share && i < chunkRefs.length && Arrays.equals(used, from, to, next, from, to)
              ? chunkRefs[i]
              : write(writer, Arrays.copyOfRange(next, from, to));
    }
    return new SpaceMap(next, refs, write(writer, refs));
  }

  /** Returns one word per zone. It must not be changed. */
  long[] used() {
    return used;
  }

  /** Returns a version that reaches the pages in use, and the map's own. */
  PageVersion newVersion() {
    int indexLength = chunkRefs.length * Long.BYTES;
    long[] reached = used.clone();
    for (long ref : chunkRefs) {
      reached = mark(reached, PageRef.page(ref));
    }
    for (int i = 0; i < PageRef.pagesFor(indexLength); i++) {
      reached = mark(reached, PageRef.page(indexRef) + i);
    }
    return new PageVersion(reached, indexRef, indexLength);
  }

  private static long[] mark(long[] zones, int page) {
    int zone = page / FreeSpace.ZONE_PAGES;
    long[] marked = zone < zones.length ? zones : Arrays.copyOf(zones, zone + 1);
    marked[zone] |= 1L << page;
    return marked;
  }

  private static long write(PageWriter writer, long[] words) {
    byte[] bytes = new byte[words.length * Long.BYTES];
    for (int i = 0; i < words.length; i++) {
      Bytes.putLong(bytes, i * Long.BYTES, words[i]);
    }
    return writer.writeExtent(bytes, 0, bytes.length);
  }

  private static long[] decode(byte[] bytes) {
    long[] words = new long[bytes.length / Long.BYTES];
    for (int i = 0; i < words.length; i++) {
      words[i] = Bytes.getLong(bytes, i * Long.BYTES);
    }
    return words;
  }
}
