package dev.nomt4j.bench.job;

/** What a worker does with its store. */
public enum Task {
  /** Creates the accounts. */
  LOAD,
  /** Creates the accounts and contracts of the chain workload. */
  LOAD_CHAIN,
  /** Commits blocks of contract calls, two blocks late. */
  CHAIN,
  /** Commits blocks of transfers. */
  TRANSFERS,
  /** Commits blocks of blind writes, half of them to new keys. */
  WRITES,
  /** Reads on one thread, first alone and then while another commits transfers. */
  READS,
  /** Reads random accounts from a store that is larger than its cache. */
  COLD_GETS,
  /** Commits one key at a time, in turn with a bare append and sync. */
  COMMITS,
  /** Commits blocks of transfers, and dies without closing the store. */
  CRASH,
  /** Opens the store, commits one block of transfers, and closes it. */
  REOPEN,
  /** Measures the machine: the least that a block's hashes, cache misses and sync can cost. */
  FLOORS;

  /** Returns the task that loads the store which this one runs on. */
  public Task loader() {
    return this == CHAIN || this == LOAD_CHAIN ? LOAD_CHAIN : LOAD;
  }
}
