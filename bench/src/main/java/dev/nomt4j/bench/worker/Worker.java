package dev.nomt4j.bench.worker;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Options;
import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.engine.ChainEngine;
import dev.nomt4j.bench.engine.Nomt4jEngine;
import dev.nomt4j.bench.engine.RocksChainEngine;
import dev.nomt4j.bench.engine.RocksEngine;
import dev.nomt4j.bench.engine.SharedEngine;
import dev.nomt4j.bench.engine.TuweniEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.workload.AccountWorkload;
import dev.nomt4j.bench.workload.ChainWorkload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A measured process: takes one {@link Job} as JSON, and prints its result as a line of JSON. */
public final class Worker {
  private Worker() {}

  public static void main(String[] args) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Job job = json.readValue(args[0], Job.class);
    Object result;
    try {
      result = run(job);
    } catch (UnsatisfiedLinkError e) {
      result = Map.of("skipped", "its native library does not load: " + e.getMessage());
    }
    System.out.println(json.writeValueAsString(result));
    if (job.task() == Task.CRASH) {
      // As under kill -9, nothing is closed, and a checkpoint that is under way is cut short.
      Runtime.getRuntime().halt(0);
    }
  }

  private static Object run(Job job) throws IOException {
    return switch (job.task()) {
      case FLOORS -> Floors.measure(job);
      case CRASH -> Restart.abandon(job, () -> openOurs(job));
      case REOPEN -> Restart.reopen(job, () -> openOurs(job));
      default -> runOnOpenStore(job);
    };
  }

  private static Object runOnOpenStore(Job job) throws IOException {
    try (BenchEngine engine = open(job)) {
      return switch (job.task()) {
        case LOAD, LOAD_CHAIN -> Loading.run(job, engine);
        case READS -> ReadsBesideCommits.measure(job, (SharedEngine) engine);
        case COLD_GETS -> ColdGets.measure(job, (SharedEngine) engine);
        case COMMITS -> SmallCommits.measure(job, engine);
        case CHAIN -> BlockRun.measure(job, engine, new ChainWorkload(job, (ChainEngine) engine));
        default -> BlockRun.measure(job, engine, new AccountWorkload(job, engine));
      };
    }
  }

  private static BenchEngine open(Job job) {
    long budgetBytes = job.scale().budgetBytes();
    return switch (job.variant().kind()) {
      case NOMT4J -> openOurs(job);
      case ROCKSDB ->
          job.task() == Task.CHAIN
              ? new RocksChainEngine(openRocks(job, budgetBytes), ChainWorkload.COMMIT_LAG)
              : openRocks(job, budgetBytes);
      // The rest of Tuweni's budget is the heap, where the trie caches its nodes.
      case TUWENI -> new TuweniEngine(openRocks(job, budgetBytes / 4));
      case NOMT_RS, COMMONWARE ->
          throw new IllegalArgumentException(job.variant().name() + " is a program of its own");
    };
  }

  private static Nomt4jEngine openOurs(Job job) {
    Options options =
        Options.defaults()
            .scheme(job.variant().scheme())
            .memoryBudget(job.scale().budgetBytes())
            .directIo(job.scale().direct());
    return new Nomt4jEngine(
        Path.of(job.directory()),
        job.variant().history() ? options : options.history(0),
        job.task() == Task.CHAIN ? ChainWorkload.COMMIT_LAG : 0,
        job.variant().pipelined());
  }

  private static RocksEngine openRocks(Job job, long budgetBytes) {
    boolean loading = job.task() == job.task().loader();
    return new RocksEngine(Path.of(job.directory()), budgetBytes, job.scale().direct(), loading);
  }
}
