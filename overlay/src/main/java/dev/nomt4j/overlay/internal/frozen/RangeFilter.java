package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;

/**
 * Tells quickly which changes may lie in a batch of ranges.
 *
 * <p>A key is known by a <em>word</em>: its first 8 bytes or, if the whole batch shares most of
 * those, the 8 after the shared ones. The words from the first range to the last are cut into equal
 * bins, and a table names the first range that reaches into each.
 */
final class RangeFilter {
  private static final int BINS_PER_RANGE = 16;
  private static final int MAX_BINS = 1 << 14;

  /** With more shared bytes, too few bits of a sort word are left to tell keys apart. */
  private static final int MAX_SHARED_IN_SORT_WORD = 4;

  private final KeyList lows;
  private final KeyList highs;
  private final int last;
  private final int skippedBytes;
  private final long[] lowWords;
  private final long[] highWords;
  private final int binShift;

  /** For each bin, 0 if it meets no range, or else at most one more than the first it meets. */
  private final char[] bins;

  private int[] selected = {};

  RangeFilter(KeyList lows, KeyList highs) {
    this.lows = lows;
    this.highs = highs;
    last = lows.size() - 1;
    int from = highs.offset(last);
    int to = from + highs.length(last);
    int shared = Arrays.mismatch(lows.bytes(), 0, lows.length(0), highs.bytes(), from, to);
    skippedBytes = shared < 0 ? lows.length(0) : shared > MAX_SHARED_IN_SORT_WORD ? shared : 0;
    lowWords = words(lows);
    highWords = words(highs);
    int binCount = Integer.highestOneBit(Math.min(MAX_BINS / BINS_PER_RANGE, lows.size()));
    bins = new char[binCount * BINS_PER_RANGE];
    int spanBits = Long.SIZE - Long.numberOfLeadingZeros(highWords[last] - lowWords[0]);
    binShift = Math.max(0, spanBits - Integer.numberOfTrailingZeros(bins.length));
    for (int range = last; range >= 0; range--) {
      char firstRange = (char) Math.min(range + 1, Character.MAX_VALUE);
      Arrays.fill(bins, bin(lowWords[range]), bin(highWords[range]) + 1, firstRange);
    }
  }

  /** Returns for each list where the changes start whose words are not below the first range's. */
  int[] starts(Changes[] lists) {
    return skippedBytes == 0
        ? countSortWordsBelow(lists, lowWords[0], 0)
        : countKeysBelow(lists, lows, 0, 0);
  }

  /** Returns for each list where the changes end whose words are not above the last range's. */
  int[] ends(Changes[] lists) {
    return skippedBytes == 0
        ? countSortWordsBelow(lists, highWords[last], 1)
        : countKeysBelow(lists, highs, last, 1);
  }

  /** Picks out the changes that are in or near a range, and returns their number. */
  int select(Changes changes, int from, int to) {
    if (selected.length < to - from) {
      selected = new int[2 * (to - from)];
    }
    int count = 0;
    for (int index = from; index < to; index++) {
      // Whether a change is picked is a matter of chance, so it must not be a branch.
      selected[count] = index;
      count += -bins[bin(word(changes, index))] >>> 31;
    }
    return count;
  }

  /** Returns the index of the i-th change that was picked. */
  int selected(int i) {
    return selected[i];
  }

  /** Returns the word of a change between {@link #starts} and {@link #ends}. */
  long word(Changes changes, int index) {
    return skippedBytes == 0
        ? changes.sortWord(index)
        : word(changes.bytes(), changes.keyOffset(index), changes.keyLength(index));
  }

  private long word(byte[] key, int offset, int length) {
    return Changes.sortWord(key, offset + skippedBytes, length - skippedBytes);
  }

  /** Returns a range such that a picked word is past all earlier ones. */
  int firstNear(long word) {
    return bins[bin(word)] - 1;
  }

  boolean isBefore(Changes changes, int index, long word, int range) {
    return word < lowWords[range]
        || (word == lowWords[range] && compare(changes, index, lows, range) < 0);
  }

  boolean isAfter(Changes changes, int index, long word, int range) {
    return word > highWords[range]
        || (word == highWords[range] && compare(changes, index, highs, range) > 0);
  }

  private int bin(long word) {
    return (int) ((word - lowWords[0]) >>> binShift);
  }

  private long[] words(KeyList keys) {
    long[] words = new long[keys.size()];
    for (int i = 0; i < words.length; i++) {
      words[i] = word(keys.bytes(), keys.offset(i), keys.length(i));
    }
    return words;
  }

  /** Searches all lists in step, so that their cache misses overlap. Equals count if told to. */
  private static int[] countSortWordsBelow(Changes[] lists, long sortWord, int orEqual) {
    int[] counts = new int[lists.length];
    int longest = 0;
    for (Changes list : lists) {
      longest |= list.size();
    }
    for (int step = Integer.highestOneBit(longest); step > 0; step >>= 1) {
      for (int i = 0; i < lists.length; i++) {
        int probe = Math.min(counts[i] + step, lists[i].size());
        if (probe > 0) {
          long other = lists[i].sortWord(probe - 1);
          // The sign of other - sortWord - orEqual, halved so that it cannot overflow.
          long low = (other & 1) - (sortWord & 1) - orEqual;
          int below = (int) (((other >> 1) - (sortWord >> 1) + (low >> 1)) >> 63);
          counts[i] += (probe - counts[i]) & below;
        }
      }
    }
    return counts;
  }

  private static int[] countKeysBelow(Changes[] lists, KeyList keys, int key, int orEqual) {
    // A key followed by a zero is the least bound that lets the key itself in.
    byte[] bound = new byte[keys.length(key) + orEqual];
    System.arraycopy(keys.bytes(), keys.offset(key), bound, 0, keys.length(key));
    int[] counts = new int[lists.length];
    Arrays.setAll(counts, i -> lists[i].lowerBound(bound, 0, bound.length));
    return counts;
  }

  private static int compare(Changes changes, int index, KeyList keys, int key) {
    int from = keys.offset(key);
    return Arrays.compareUnsigned(
        changes.bytes(),
        changes.keyOffset(index),
        changes.cellOffset(index),
        keys.bytes(),
        from,
        from + keys.length(key));
  }
}
