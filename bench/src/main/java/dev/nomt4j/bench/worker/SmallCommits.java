package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.workload.AccountKeys;
import dev.nomt4j.bench.workload.SplitMix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Commits of one random account, in turn with bare appends, so that both meet the same disk. */
final class SmallCommits {
  private static final long SEED = 3;
  private static final int RECORD_BYTES = 128;

  private SmallCommits() {}

  static Map<String, Object> measure(Job job, BenchEngine engine) throws IOException {
    Scale scale = job.scale();
    AccountKeys accounts = new AccountKeys(job);
    SplitMix random = new SplitMix(SEED);
    List<Long> commitNanos = new ArrayList<>();
    List<Long> bareNanos = new ArrayList<>();
    try (BareLog log = new BareLog(job, RECORD_BYTES)) {
      for (int i = -scale.warmUpBlocks(); i < scale.blocks(); i++) {
        byte[] key = accounts.key(random.below(scale.accounts()));
        byte[] value = AccountKeys.value(random.next());
        long start = System.nanoTime();
        engine.put(key, value);
        engine.commit();
        engine.drain();
        long commit = System.nanoTime() - start;
        long bare = log.appendAndSync();
        if (i >= 0) {
          commitNanos.add(commit);
          bareNanos.add(bare);
        }
      }
    }
    Samples commits = new Samples(commitNanos);
    Samples bare = new Samples(bareNanos);
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("commitToBareRatio", commits.median() / bare.median());
    figures.put("p50CommitMicros", commits.median() / 1e3);
    figures.put("p50BareMicros", bare.median() / 1e3);
    figures.put("p99CommitMicros", commits.percentile(99) / 1e3);
    figures.put("p99BareMicros", bare.percentile(99) / 1e3);
    return figures;
  }
}
