package dev.nomt4j.bench.workload;

/** A seeded sequence of blocks for one engine. */
public interface Workload {
  /** Does the reads and writes of the next block, and leaves the commit to the caller. */
  void execute();

  /** Returns a digest of every value read so far. */
  long checksum();
}
