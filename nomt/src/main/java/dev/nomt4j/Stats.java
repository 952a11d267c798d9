package dev.nomt4j;

import java.time.Duration;

/**
 * A store's sizes at one moment, and its counters since it was opened. Times are totals.
 *
 * <p>Only the store implements this interface, and later releases may add to it.
 */
public interface Stats {
  /** Returns the number of keys in the state. */
  long keys();

  /**
   * Returns how many commits the store keeps for reading and undoing: in an archive, the largest
   * int.
   */
  int history();

  /** Returns the number of commits. */
  long commits();

  /** Returns the time spent sorting, hashing and indexing blocks. */
  long freezeNanos();

  /** Returns the time that commits spent writing the log. */
  long logNanos();

  /** Returns the time that commits spent waiting for the disk. */
  long syncNanos();

  /** Returns the time that commits were held back for checkpoints to keep up. */
  long throttleNanos();

  /** Returns the number of checkpoints. */
  long checkpoints();

  /** Returns the time that they took, mostly in the background. */
  long checkpointNanos();

  /** Returns how many reads of leaves the cache answered. */
  long cacheHits();

  /** Returns how many leaves, nodes and long values were read from the file. */
  long pageReads();

  /** Returns the bytes read from all files. */
  long bytesRead();

  /** Returns the bytes written to all files. */
  long bytesWritten();

  /** Returns the size of the page file. */
  long pageFileBytes();

  /**
   * Returns how much of it the last checkpoint does not use. Compaction gives about that much back,
   * and more if it can pack pages that are partly in use.
   */
  long freeBytes();

  /** Returns the size of the log, which holds the history. */
  long logBytes();

  /** Returns how many overlays are neither committed nor dropped. */
  int frozenOverlays();

  /** Returns how many committed overlays wait for a checkpoint. */
  int unsettledOverlays();

  /** Returns the memory that those take. */
  long unsettledBytes();

  /** Returns how many sessions and snapshots are open. */
  int openHandles();

  /** Returns how many were found unreachable and still open. */
  long leakedHandles();

  /** Returns the age of the oldest open one, which keeps space from being reused. */
  Duration oldestHandleAge();
}
