package dev.nomt4j.overlay.internal.layer;

/**
 * A Bloom filter in which a key has four bits of one word. It lets about one other key in fifty
 * pass.
 */
public final class KeyFilter {
  private static final int KEYS_PER_WORD = 5;

  private final long[] words;

  public KeyFilter(int keys) {
    words = new long[keys / KEYS_PER_WORD + 1];
  }

  public static long sizeBytes(int keys) {
    return (keys / KEYS_PER_WORD + 1L) * Long.BYTES;
  }

  public void add(long hash) {
    words[wordOf(hash)] |= bitsOf(hash);
  }

  public boolean mayHave(long hash) {
    return (~words[wordOf(hash)] & bitsOf(hash)) == 0;
  }

  private int wordOf(long hash) {
    return (int) (((hash >>> 32) * words.length) >>> 32);
  }

  private static long bitsOf(long hash) {
    return 1L << hash | 1L << (hash >>> 6) | 1L << (hash >>> 12) | 1L << (hash >>> 18);
  }
}
