package dev.nomt4j.bench.worker;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.Options;
import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.engine.Nomt4jEngine;
import dev.nomt4j.bench.engine.RocksEngine;
import dev.nomt4j.bench.engine.SharedEngine;
import dev.nomt4j.bench.engine.TuweniEngine;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** A measured process: takes one {@link Job} as JSON, and prints its result as a line of JSON. */
public final class Worker {
  private static final int MAX_LOAD_BLOCK = 100_000;

  private Worker() {}

  public static void main(String[] args) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Object result;
    try {
      result = run(json.readValue(args[0], Job.class));
    } catch (UnsatisfiedLinkError e) {
      result = Map.of("skipped", "its native library does not load: " + e.getMessage());
    }
    System.out.println(json.writeValueAsString(result));
  }

  private static Object run(Job job) throws IOException {
    if (job.task() == Task.FLOORS) {
      return Floors.measure(job);
    }
    try (BenchEngine engine = open(job)) {
      return switch (job.task()) {
        case LOAD -> load(job, engine);
        case READS -> ReadsBesideCommits.measure(job, (SharedEngine) engine);
        case COLD_GETS -> ColdGets.measure(job, (SharedEngine) engine);
        case COMMITS -> SmallCommits.measure(job, engine);
        default -> BlockRun.measure(job, engine);
      };
    }
  }

  private static Map<String, Object> load(Job job, BenchEngine engine) {
    // Tuweni holds a whole path of nodes for every put of a block.
    long perMib = job.variant().kind() == Variant.Kind.TUWENI ? 8 : 128;
    if (job.variant().imported()) {
      SortedLoad.run(job, (Nomt4jEngine) engine);
    } else {
      new Workload(job)
          .load(engine, (int) Math.min(MAX_LOAD_BLOCK, perMib * job.scale().memoryMib()));
    }
    Long peak = ProcessCounters.peakRssBytes();
    return peak == null ? Map.of() : Map.of("peakRssBytes", peak);
  }

  private static Options ourOptions(Job job) {
    Options options =
        Options.defaults()
            .scheme(job.variant().scheme())
            .memoryBudget(job.scale().budgetBytes())
            .directIo(job.scale().direct());
    return job.variant().history() ? options : options.history(0);
  }

  private static BenchEngine open(Job job) {
    Path directory = Path.of(job.directory());
    long budgetBytes = job.scale().budgetBytes();
    boolean direct = job.scale().direct();
    boolean loading = job.task() == Task.LOAD;
    return switch (job.variant().kind()) {
      case NOMT4J -> new Nomt4jEngine(directory, ourOptions(job));
      case ROCKSDB -> new RocksEngine(directory, budgetBytes, direct, loading);
      // The rest of Tuweni's budget is the heap, where the trie caches its nodes.
      case TUWENI -> new TuweniEngine(new RocksEngine(directory, budgetBytes / 4, direct, loading));
      case NOMT_RS -> throw new IllegalArgumentException("nomt-rs is a program of its own");
    };
  }
}
