package dev.nomt4j.bench.archive;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.StateImport;
import dev.nomt4j.Stats;
import dev.nomt4j.bench.engine.Nomt4jEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.workload.AccountKeys;
import dev.nomt4j.bench.workload.AccountWorkload;
import dev.nomt4j.bench.workload.SortedLoad;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** A store of accounts, which is imported at height 1 and then takes blocks of transfers. */
final class AccountStore implements AutoCloseable {
  /** What the blocks took, with the checkpoint after them, and where they ended. */
  record Run(long nanos, long cpuNanos, Root root, Stats stats) {}

  private final Job job;
  private final Nomt4jEngine engine;
  private final AccountKeys keys;

  AccountStore(Path directory, Scale scale, boolean archive) {
    job =
        new Job(
            Task.TRANSFERS, Variant.parse("nomt4j", Scheme.BLAKE3), directory.toString(), scale);
    keys = new AccountKeys(job);
    Options options = Options.defaults().memoryBudget(scale.budgetBytes());
    engine = new Nomt4jEngine(directory, archive ? options.archive() : options, 0, false);
  }

  Nomt db() {
    return engine.store();
  }

  Run fill() throws IOException {
    try (StateImport load = engine.beginImport()) {
      SortedLoad.run(keys, Path.of(job.directory()).resolveSibling(""), load::put);
      load.finish(1, null);
    }
    long cpuBefore = cpuNanos();
    long started = System.nanoTime();
    new AccountWorkload(job, engine).run(job.scale().blocks());
    engine.settle();
    long nanos = System.nanoTime() - started;
    return new Run(nanos, cpuNanos() - cpuBefore, db().head().root(), db().stats());
  }

  /** Returns the keys of so many accounts, drawn at random. */
  List<byte[]> draw(SplittableRandom random, int count) {
    return random.longs(count, 0, job.scale().accounts()).mapToObj(keys::key).toList();
  }

  @Override
  public void close() {
    engine.close();
  }

  private static long cpuNanos() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO).toNanos();
  }
}
