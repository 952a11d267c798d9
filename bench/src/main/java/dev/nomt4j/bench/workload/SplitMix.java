package dev.nomt4j.bench.workload;

/** SplitMix64, spelt out because the Rust peers must draw the same numbers on every JDK. */
public final class SplitMix {
  private long state;

  public SplitMix(long seed) {
    state = seed;
  }

  public long next() {
    state += 0x9e3779b97f4a7c15L;
    long z = state;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  public long below(long bound) {
    return (next() >>> 1) % bound;
  }

  /**
   * Returns a rank from 1 to the count, with odds of 1 / rank. It picks a power of two, a rank
   * below the next, and keeps that with odds of power / rank: no floating point, which two
   * languages might round differently.
   */
  long zipf(long count) {
    int powers = Long.SIZE - Long.numberOfLeadingZeros(count);
    while (true) {
      long power = 1L << below(powers);
      long rank = power + below(power);
      if (rank <= count && below(rank) < power) {
        return rank;
      }
    }
  }
}
