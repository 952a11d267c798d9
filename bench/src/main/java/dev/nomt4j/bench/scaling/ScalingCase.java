package dev.nomt4j.bench.scaling;

import java.io.IOException;

/**
 * One use of the store, whose work should grow no faster than its size.
 *
 * @param name the subject, a slash, and what grows
 * @param size the smaller of the two sizes
 */
record ScalingCase(String name, int size, Script script) {
  /** Prepares a store, starts the trial's clock, and does the work. */
  @FunctionalInterface
  interface Script {
    void run(Trial trial) throws IOException;
  }

  /** Runs it once, and returns the CPU time from the start of the clock. */
  long cpuNanos(int atSize) throws IOException {
    try (Trial trial = new Trial(atSize)) {
      script.run(trial);
      return trial.cpuNanos();
    }
  }
}
