package dev.nomt4j.trie.internal.keys;

/** Keeps the compiler from dropping loads that were made only to warm the processor's cache. */
public final class LoadSink {
  @SuppressWarnings(
      "UnusedVariable") // The compiler cannot tell that it is as good as never written.
  private static long sink;

  private LoadSink() {}

  public static void use(long sum) {
    if (sum == Integer.MIN_VALUE) {
      sink = sum;
    }
  }
}
