package dev.nomt4j.trie.internal.keys;

/**
 * Cuts the span of some sorted words into equal bins, and knows where each starts. Among hashed
 * keys that leaves a search about four words, in one cache line.
 */
final class Bins {
  /** Fewer words are as quick to search without. */
  static final int MIN_WORDS = 64;

  private static final int WORDS_PER_BIN = 4;

  /** The index of each bin's first word, and then the number of words. */
  final int[] starts;

  private final long first;
  private final long last;
  private final int shift;

  Bins(long[] words) {
    first = words[0];
    last = words[words.length - 1];
    int bins = Integer.highestOneBit(words.length / WORDS_PER_BIN);
    shift =
        Math.max(
            0,
            Long.SIZE
                - Long.numberOfLeadingZeros(last - first)
                - Integer.numberOfTrailingZeros(bins));
    int[] counts = new int[bins + 1];
    for (long word : words) {
      counts[of(word) + 1]++;
    }
    for (int bin = 0; bin < bins; bin++) {
      counts[bin + 1] += counts[bin];
    }
    starts = counts;
  }

  int of(long word) {
    return (int) ((Math.max(first, Math.min(last, word)) - first) >>> shift);
  }
}
