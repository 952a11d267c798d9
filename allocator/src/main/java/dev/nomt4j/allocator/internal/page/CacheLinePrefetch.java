package dev.nomt4j.allocator.internal.page;

import java.util.Arrays;

/**
 * Java's substitute for a prefetch instruction: loads whose values nothing waits for.
 *
 * <p>A cache miss that depends on the last costs some twenty times as much as one that is issued
 * beside others. The processor looks only a few hundred instructions ahead, though. So a batch
 * notes what it will need, and then loads it all in one tight loop.
 */
public final class CacheLinePrefetch {
  public static final int LINE_BYTES = 64;

  /** Loads at once, and so may be shared: for a single lookup. */
  public static final CacheLinePrefetch AT_ONCE = new CacheLinePrefetch(0);

  /** Almost never written, but the JIT cannot prove that, so it keeps the loads that feed it. */
  @SuppressWarnings("UnusedVariable")
  private static int sink;

  private byte[][] arrays;
  private int[] bounds;
  private int count;

  /** Makes a list for one thread, with room for so many ranges at first. */
  public CacheLinePrefetch(int capacity) {
    arrays = new byte[capacity][];
    bounds = new int[2 * capacity];
  }

  /** Asks for a range of an array, if it is not empty. */
  public void add(byte[] bytes, int from, int to) {
    if (arrays.length == 0) {
      use(load(bytes, from, to));
      return;
    }
    if (count == arrays.length) {
      arrays = Arrays.copyOf(arrays, 2 * count);
      bounds = Arrays.copyOf(bounds, 4 * count);
    }
    arrays[count] = bytes;
    bounds[2 * count] = from;
    bounds[2 * count++ + 1] = to;
  }

  /** Loads what has been asked for, and empties the list. */
  public void run() {
    int sum = 0;
    for (int i = 0; i < count; i++) {
      sum += load(arrays[i], bounds[2 * i], bounds[2 * i + 1]);
    }
    count = 0;
    use(sum);
  }

  static void use(int sum) {
    if (sum == Integer.MIN_VALUE) {
      sink = sum;
    }
  }

  private static int load(byte[] bytes, int from, int to) {
    int sum = from < to ? bytes[to - 1] : 0;
    for (int at = from; at < to; at += LINE_BYTES) {
      sum += bytes[at];
    }
    return sum;
  }
}
