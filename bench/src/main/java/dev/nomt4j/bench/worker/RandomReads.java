package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.SharedEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.workload.AccountKeys;
import dev.nomt4j.bench.workload.SplitMix;

/** Timed reads of uniformly random accounts in the committed state. For one thread. */
final class RandomReads {
  /** Not the workload's seed, or the reads would follow the transfers into the cache. */
  private static final long SEED = 2;

  private final SplitMix random = new SplitMix(SEED);
  private final SharedEngine engine;
  private final AccountKeys accounts;
  private final long accountCount;

  RandomReads(Job job, SharedEngine engine) {
    this.engine = engine;
    accounts = new AccountKeys(job);
    accountCount = job.scale().accounts();
  }

  /** Reads one account, and returns the nanoseconds that it took. */
  long next() {
    byte[] key = accounts.key(random.below(accountCount));
    long start = System.nanoTime();
    byte[] value = engine.getCommitted(key);
    long nanos = System.nanoTime() - start;
    if (value == null) {
      throw new IllegalStateException("an account is missing");
    }
    return nanos;
  }
}
