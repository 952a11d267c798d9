package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.Arrays;

/**
 * The stored record of which pages are in use, and by how many extents.
 *
 * <pre>
 * index (a run):    a u64 pointer to each page of the bitmap; then, from format version 2 and only
 *                   if a page is shared, a u64 0 and a pointer to each page of the counts
 * page of bitmap:   one bit for each of 32,768 pages, lowest first; 1 is in use
 * page of counts:   two bits for each of 16,384 pages: see {@link SharedPages}
 * </pre>
 *
 * <p>A checkpoint rewrites only the pages that changed. The map's own pages are recorded as free,
 * so writing it does not change it; they are known from the index.
 */
final class SpaceMap {
  private static final int PAGE_WORDS = PAGE_BYTES / Long.BYTES;

  private final PagedWords used;
  private final PagedWords shared;
  private final long indexRef;

  private SpaceMap(PagedWords used, PagedWords shared, long indexRef) {
    this.used = used;
    this.shared = shared;
    this.indexRef = indexRef;
  }

  /** Reads a map. {@link PageRef#NONE} stands for that of a new file. */
  static SpaceMap read(PageStore pages, long indexRef, int indexLength) {
    if (indexRef == PageRef.NONE) {
      return new SpaceMap(PagedWords.of(FreeSpace.HEADER_PAGE), PagedWords.of(), indexRef);
    }
    long[] index = decode(pages.extent(indexRef, indexLength));
    int end = (int) Arrays.stream(index).takeWhile(ref -> ref != PageRef.NONE).count();
    return new SpaceMap(
        PagedWords.read(pages, index, 0, end),
        PagedWords.read(pages, index, Math.min(end + 1, index.length), index.length),
        indexRef);
  }

  /** Writes the map of what is in use now, keeping this one's unchanged pages if allowed. */
  SpaceMap update(FreeSpace space, PageWriter writer, boolean keep) {
    long[] zones = space.used(); // Before the map takes pages for itself.
    PagedWords nextShared = shared.update(space.shared(), writer, keep);
    PagedWords nextUsed = used.update(zones, writer, keep);
    return new SpaceMap(nextUsed, nextShared, write(writer, index(nextUsed, nextShared)));
  }

  /** Returns one word per zone. It must not be changed. */
  long[] used() {
    return used.words;
  }

  /** Returns the words of the {@link SharedPages}. They must not be changed. */
  long[] shared() {
    return shared.words;
  }

  /** Returns a version that reaches the pages in use, and the map's own. */
  PageVersion newVersion() {
    long[] index = index(used, shared);
    int indexLength = index.length * Long.BYTES;
    long[] reached = used.words.clone();
    for (long ref : index) {
      reached = mark(reached, PageRef.page(ref));
    }
    for (int i = 0; i < PageRef.pagesFor(indexLength); i++) {
      reached = mark(reached, PageRef.page(indexRef) + i);
    }
    int format =
        shared.refs.length > 0 ? FileHeader.SHARED_PAGES_VERSION : FileHeader.FIRST_VERSION;
    return new PageVersion(reached, indexRef, indexLength, format);
  }

  private static long[] index(PagedWords used, PagedWords shared) {
    if (shared.refs.length == 0) {
      return used.refs;
    }
    long[] index = Arrays.copyOf(used.refs, used.refs.length + 1 + shared.refs.length);
    System.arraycopy(shared.refs, 0, index, used.refs.length + 1, shared.refs.length);
    return index;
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
    return writer.writeRun(bytes);
  }

  private static long[] decode(byte[] bytes) {
    long[] words = new long[bytes.length / Long.BYTES];
    for (int i = 0; i < words.length; i++) {
      words[i] = Bytes.getLong(bytes, i * Long.BYTES);
    }
    return words;
  }

  /** An array, and the pages that it is stored in. */
  private static final class PagedWords {
    final long[] words;
    final long[] refs;

    private PagedWords(long[] words, long[] refs) {
      this.words = words;
      this.refs = refs;
    }

    /** Returns words that are not stored yet. */
    static PagedWords of(long... words) {
      return new PagedWords(words, new long[0]);
    }

    static PagedWords read(PageStore pages, long[] index, int from, int to) {
      long[] refs = Arrays.copyOfRange(index, from, to);
      long[] words = new long[refs.length * PAGE_WORDS];
      for (int i = 0; i < refs.length; i++) {
        long[] page = decode(pages.extent(refs[i], PAGE_BYTES));
        System.arraycopy(page, 0, words, i * PAGE_WORDS, PAGE_WORDS);
      }
      return new PagedWords(words, refs);
    }

    PagedWords update(long[] changed, PageWriter writer, boolean keep) {
      long[] nextRefs = new long[(changed.length + PAGE_WORDS - 1) / PAGE_WORDS];
      long[] next = Arrays.copyOf(changed, nextRefs.length * PAGE_WORDS);
      for (int i = 0; i < nextRefs.length; i++) {
        int from = i * PAGE_WORDS;
        int to = from + PAGE_WORDS;
        nextRefs[i] =
            keep && i < refs.length && Arrays.equals(words, from, to, next, from, to)
                ? refs[i]
                : write(writer, Arrays.copyOfRange(next, from, to));
      }
      return new PagedWords(next, nextRefs);
    }
  }
}
