package dev.nomt4j.bench.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A store as a workload sees it: reads see the writes of the block so far. For one thread. */
public interface BenchEngine extends AutoCloseable {
  byte @Nullable [] get(byte[] key);

  /** Reads many keys at once, in the store's own way if it has one. */
  default List<byte @Nullable []> getAll(List<byte[]> keys) {
    List<byte @Nullable []> values = new ArrayList<>(keys.size());
    keys.forEach(key -> values.add(get(key)));
    return values;
  }

  void put(byte[] key, byte[] value);

  /**
   * Ends the block: computes its root, if the store has roots, and makes it durable. An engine with
   * a commit lag or a pipeline leaves a bounded number of blocks unfinished.
   */
  void commit();

  /** Makes every block that has ended durable. */
  default void drain() {}

  /** Drains, and finishes all the work that commits have deferred. */
  void settle();

  /**
   * Returns the root, in hex, of each block made durable since opening; none if it has no roots.
   */
  default List<String> roots() {
    return List.of();
  }

  /** Returns the running totals that the store keeps about itself. */
  default Map<String, Long> counters() {
    return Map.of();
  }

  @Override
  void close();
}
