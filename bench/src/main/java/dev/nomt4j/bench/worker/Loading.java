package dev.nomt4j.bench.worker;

import dev.nomt4j.StateImport;
import dev.nomt4j.bench.engine.BenchEngine;
import dev.nomt4j.bench.engine.Nomt4jEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.workload.AccountKeys;
import dev.nomt4j.bench.workload.ChainState;
import dev.nomt4j.bench.workload.InitialState;
import dev.nomt4j.bench.workload.SortedLoad;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** Fills an empty store with the state that runs start from. */
final class Loading {
  private static final int MAX_BLOCK_KEYS = 100_000;

  private final BenchEngine engine;
  private final long blockKeys;
  private long pendingKeys;

  private Loading(Job job, BenchEngine engine) {
    this.engine = engine;
    // Tuweni holds a whole path of nodes for every put of a block.
    long perMib = job.variant().kind() == Variant.Kind.TUWENI ? 8 : 128;
    blockKeys = Math.min(MAX_BLOCK_KEYS, perMib * job.scale().memoryMib());
  }

  static Map<String, Object> run(Job job, BenchEngine engine) throws IOException {
    boolean chain = job.task() == Task.LOAD_CHAIN;
    InitialState state = chain ? new ChainState(job) : new AccountKeys(job);
    Path scratch = Path.of(job.directory()).toAbsolutePath().resolveSibling("");
    if (engine instanceof Nomt4jEngine ours && (chain || job.variant().imported())) {
      try (StateImport load = ours.beginImport()) {
        SortedLoad.run(state, scratch, load::put);
        load.finish(1, null);
      }
    } else {
      Loading blocks = new Loading(job, engine);
      if (chain) {
        SortedLoad.run(state, scratch, blocks::put);
      } else {
        state.ids().forEach(id -> blocks.put(state.key(id), state.initialValue(id)));
      }
      blocks.finish();
    }
    Long peak = ProcessCounters.peakRssBytes();
    return peak == null ? Map.of() : Map.of("peakRssBytes", peak);
  }

  private void put(byte[] key, byte[] value) {
    engine.put(key, value);
    if (++pendingKeys == blockKeys) {
      engine.commit();
      pendingKeys = 0;
    }
  }

  private void finish() {
    if (pendingKeys > 0) {
      engine.commit();
    }
    engine.settle();
  }
}
