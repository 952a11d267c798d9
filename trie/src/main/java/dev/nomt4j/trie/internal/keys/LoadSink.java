package dev.nomt4j.trie.internal.keys;

/** Keeps the compiler from dropping loads that were made only to warm the processor's cache. */
public final class LoadSink {
  /** Almost never written, but the JIT cannot prove that, so it keeps the loads that feed it. */
  @SuppressWarnings("UnusedVariable")
  private static long sink;

  private LoadSink() {}

  public static void use(long sum) {
    if (sum == Integer.MIN_VALUE) {
      sink = sum;
    }
  }
}
