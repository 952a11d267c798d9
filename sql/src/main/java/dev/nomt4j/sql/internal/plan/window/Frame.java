package dev.nomt4j.sql.internal.plan.window;

/**
 * The rows of a partition from {@code start} to before {@code end}, without those of a gap that
 * EXCLUDE makes, but with those that it keeps in the gap: at most the current row. The six
 * positions are in order.
 */
record Frame(int start, int gapStart, int keptStart, int keptEnd, int gapEnd, int end) {
  static final int RUNS = 3;
  static final Frame EMPTY = of(0, 0);

  static Frame of(int start, int end) {
    return new Frame(start, end, end, end, end, end);
  }

  /** Returns this frame with a gap, which may reach past its ends. */
  Frame without(int from, int keptFrom, int keptTo, int to) {
    return new Frame(start, within(from), within(keptFrom), within(keptTo), within(to), end);
  }

  private int within(int position) {
    return Math.max(start, Math.min(position, end));
  }

  int startOf(int run) {
    return run == 0 ? start : run == 1 ? keptStart : gapEnd;
  }

  int endOf(int run) {
    return run == 0 ? gapStart : run == 1 ? keptEnd : end;
  }

  int size() {
    return gapStart - start + keptEnd - keptStart + end - gapEnd;
  }

  boolean isWhole() {
    return size() == end - start;
  }
}
