package dev.nomt4j.allocator.internal.page;

import dev.nomt4j.allocator.StoreIoException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Finds free pages. The file is divided in zones of 64 pages, one word of a bitmap each. A page is
 * free when the version being written does not use it and no retained version holds it. A page that
 * extents share is in use until the last of them is freed.
 *
 * <p>Each kind of search moves through the zones once per checkpoint, lowest first, so the file
 * grows only when nothing suitable is left.
 */
final class FreeSpace {
  static final int ZONE_PAGES = Long.SIZE;

  /** The first zone of a file that holds nothing but its header. */
  static final long HEADER_PAGE = 1;

  private static final int MAX_ZONES = Integer.MAX_VALUE / ZONE_PAGES;

  /** Fewer holes than this are not worth a visit, which bounds the waste at an eighth. */
  private static final int MIN_HOLES = ZONE_PAGES / 8;

  private static final int MIN_FREE_FOR_RUNS = ZONE_PAGES * 5 / 8;

  private long[] used = {};
  private long[] held = {};
  private SharedPages shared = new SharedPages();
  private int nextHoles;
  private int nextRuns;

  /**
   * By the number of bits in a run's length, so that a long one passes over no room for a short.
   */
  private final int[] nextFit = new int[Integer.SIZE];

  /** Returns the zones in use, without trailing empty ones. */
  long[] used() {
    return Arrays.copyOf(used, extent(used));
  }

  /** Returns the words of the {@link SharedPages}. */
  long[] shared() {
    return shared.words();
  }

  /** Starts over from a stored map. Pages that only the old map had are reported. */
  void reset(long[] zones, long[] sharedWords, IntConsumer released) {
    shared = new SharedPages(sharedWords);
    ensure(zones.length);
    long[] next = Arrays.copyOf(zones, used.length);
    for (int zone = 0; zone < used.length; zone++) {
      report(zone, used[zone] & ~next[zone] & ~held[zone], released);
    }
    used = next;
  }

  /** Holds back exactly these versions' pages, and reports those that have thereby fallen free. */
  void hold(List<PageVersion> versions, IntConsumer released) {
    for (PageVersion version : versions) {
      ensure(version.reached.length);
    }
    long[] next = new long[held.length];
    for (PageVersion version : versions) {
      for (int zone = 0; zone < version.reached.length; zone++) {
        next[zone] |= version.reached[zone];
      }
    }
    for (int zone = 0; zone < held.length; zone++) {
      report(zone, held[zone] & ~next[zone] & ~used[zone], released);
    }
    held = next;
  }

  /** Restarts the searches, which will pass over all zones below the given one. */
  void searchFrom(int zone) {
    nextHoles = zone;
    nextRuns = zone;
    Arrays.fill(nextFit, zone);
  }

  /** Returns the number of pages up to the last that is not free. */
  int endPage() {
    int last = Math.max(extent(used), extent(held)) - 1;
    return (last + 1) * ZONE_PAGES - Long.numberOfLeadingZeros(taken(last));
  }

  /** Returns a zone that has room for a run of {@code count} pages. */
  int findZone(Placement placement, int count) {
    if (placement == Placement.HOLES) {
      for (; nextHoles < used.length; nextHoles++) {
        int free = Long.bitCount(~taken(nextHoles));
        if (free >= MIN_HOLES && free < MIN_FREE_FOR_RUNS && findRun(nextHoles, count) >= 0) {
          return nextHoles;
        }
      }
    }
    while (Long.bitCount(~taken(nextRuns)) < MIN_FREE_FOR_RUNS || findRun(nextRuns, count) < 0) {
      nextRuns++;
    }
    return nextRuns++;
  }

  /** Returns the first page of a free run within a zone, or -1. */
  int findRun(int zone, int count) {
    long starts = ~taken(zone);
    for (int length = 1; length < count; ) {
      int step = Math.min(length, count - length);
      starts &= starts >>> step;
      length += step;
    }
    return starts == 0 ? -1 : zone * ZONE_PAGES + Long.numberOfTrailingZeros(starts);
  }

  /** Returns the first page of the next free run of a length. It may cross zones. */
  int findFirstFit(int count) {
    int size = Integer.SIZE - Integer.numberOfLeadingZeros(count);
    while (true) {
      int zone = nextFit[size];
      int inside = count <= ZONE_PAGES ? findRun(zone, count) : -1;
      if (inside >= 0) {
        return inside;
      }
      int tail = (zone + 1) * ZONE_PAGES - Long.numberOfLeadingZeros(taken(zone));
      int free = freeFrom(tail, count);
      if (free == count) {
        return tail;
      }
      nextFit[size] = (tail + free) / ZONE_PAGES;
    }
  }

  boolean isFree(int first, int count) {
    return freeFrom(first, count) == count;
  }

  void allocate(int first, int count) {
    ensure((int) (((long) first + count - 1) / ZONE_PAGES) + 1);
    for (int page = first; page < first + count; page++) {
      if ((taken(page / ZONE_PAGES) & 1L << page) != 0) {
        throw new IllegalStateException("page " + page + " was allocated twice");
      }
      used[page / ZONE_PAGES] |= 1L << page;
    }
  }

  /** Lets one more extent use a page, unless it has too many. */
  boolean tryShare(int page) {
    return shared.tryJoin(page);
  }

  /** Ends one use of a page, and tells whether it is free at once because nothing else has it. */
  boolean free(int page) {
    int zone = page / ZONE_PAGES;
    if (page <= 0 || zone >= used.length || (used[zone] & 1L << page) == 0) {
      throw new IllegalStateException("page " + page + " was freed, but is not in use");
    }
    if (shared.tryLeave(page)) {
      return false;
    }
    used[zone] &= ~(1L << page);
    if ((held[zone] & 1L << page) != 0) {
      return false;
    }
    if (taken(zone) == 0) {
      nextRuns = Math.min(nextRuns, zone);
    }
    return true;
  }

  /** Returns how many pages are free from this one on, counting no further than a limit. */
  private int freeFrom(int first, int limit) {
    int count = 0;
    while (count < limit) {
      long page = (long) first + count;
      long ahead = taken((int) (page / ZONE_PAGES)) >>> page;
      if (ahead != 0) {
        return Math.min(limit, count + Long.numberOfTrailingZeros(ahead));
      }
      count += ZONE_PAGES - (int) (page % ZONE_PAGES);
    }
    return limit;
  }

  private long taken(int zone) {
    return zone < used.length ? used[zone] | held[zone] : 0;
  }

  private void ensure(int zones) {
    if (zones > MAX_ZONES) {
      throw new StoreIoException("cannot grow the store", new IOException("the limit is 8 TiB"));
    }
    if (zones > used.length) {
      used = Arrays.copyOf(used, Math.min(MAX_ZONES, zones + zones / 8));
      held = Arrays.copyOf(held, used.length);
    }
  }

  private static int extent(long[] zones) {
    int length = zones.length;
    while (length > 0 && zones[length - 1] == 0) {
      length--;
    }
    return length;
  }

  private static void report(int zone, long pages, IntConsumer consumer) {
    for (long rest = pages; rest != 0; rest &= rest - 1) {
      consumer.accept(zone * ZONE_PAGES + Long.numberOfTrailingZeros(rest));
    }
  }
}
