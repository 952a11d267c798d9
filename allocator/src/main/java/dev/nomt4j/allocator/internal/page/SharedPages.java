package dev.nomt4j.allocator.internal.page;

import java.util.Arrays;

/**
 * Counts, for each page, the extents in it beyond the first: two bits a page, lowest first. It
 * takes no memory past the last page that was ever shared.
 */
final class SharedPages {
  private static final int COUNT_BITS = 2;
  private static final int MAX_COUNT = (1 << COUNT_BITS) - 1;
  private static final int PAGES_PER_WORD = Long.SIZE / COUNT_BITS;

  private long[] words;

  /** Starts from a copy of some {@link #words}. */
  SharedPages(long... words) {
    this.words = words.clone();
  }

  /** Returns the counts in a new array, which is empty if no page is shared. */
  long[] words() {
    int length = words.length;
    while (length > 0 && words[length - 1] == 0) {
      length--;
    }
    return Arrays.copyOf(words, length);
  }

  int count(int page) {
    int word = page / PAGES_PER_WORD;
    return word < words.length ? (int) (words[word] >>> shift(page)) & MAX_COUNT : 0;
  }

  /** Counts one more extent in a page that is in use, unless it has as many as can be counted. */
  boolean tryJoin(int page) {
    if (count(page) == MAX_COUNT) {
      return false;
    }
    int word = page / PAGES_PER_WORD;
    if (word >= words.length) {
      words = Arrays.copyOf(words, word + word / 8 + 1);
    }
    words[word] += 1L << shift(page);
    return true;
  }

  /** Counts one extent fewer in a page, unless that is its last. */
  boolean tryLeave(int page) {
    if (count(page) == 0) {
      return false;
    }
    words[page / PAGES_PER_WORD] -= 1L << shift(page);
    return true;
  }

  /** Returns the first page for which another has a different count, or -1. */
  int mismatch(SharedPages other) {
    long end = (long) Math.max(words.length, other.words.length) * PAGES_PER_WORD;
    for (int page = 0; page < Math.min(end, Integer.MAX_VALUE); page++) {
      if (count(page) != other.count(page)) {
        return page;
      }
    }
    return -1;
  }

  private static int shift(int page) {
    return page % PAGES_PER_WORD * COUNT_BITS;
  }
}
