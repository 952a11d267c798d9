package dev.nomt4j.bench.engine;

import org.jspecify.annotations.Nullable;

/** An engine that other threads can read while its own thread runs blocks. */
public interface SharedEngine extends BenchEngine {
  /** Reads the state as of the last commit. Thread-safe. */
  byte @Nullable [] getCommitted(byte[] key);
}
