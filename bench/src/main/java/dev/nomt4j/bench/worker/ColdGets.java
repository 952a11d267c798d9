package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.SharedEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.workload.AccountWorkload;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Counts the disk reads of random gets. A get is cold if it reads the disk at all, so gets that hit
 * the cache do not flatter the figure. The OS's own counts stand beside the store's, as a check.
 */
final class ColdGets {
  private ColdGets() {}

  static Map<String, Object> measure(Job job, SharedEngine engine) {
    Scale scale = job.scale();
    new AccountWorkload(job, engine).run(scale.warmUpBlocks());
    engine.settle();
    RandomReads reads = new RandomReads(job, engine);
    for (long i = 0; i < (long) scale.warmUpBlocks() * scale.blockSize(); i++) {
      reads.next();
    }

    long gets = (long) scale.blocks() * scale.blockSize();
    List<Long> coldNanos = new ArrayList<>();
    Map<String, Long> before = ProcessCounters.disk();
    long firstPage = pageReads(engine);
    long lastPage = firstPage;
    long totalNanos = 0;
    for (long i = 0; i < gets; i++) {
      long nanos = reads.next();
      totalNanos += nanos;
      long page = pageReads(engine);
      if (page > lastPage) {
        coldNanos.add(nanos);
      }
      lastPage = page;
    }
    Map<String, Long> after = ProcessCounters.disk();

    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("getsPerSecond", gets * 1e9 / totalNanos);
    if (!coldNanos.isEmpty()) {
      figures.put("readsPerColdGet", (double) (lastPage - firstPage) / coldNanos.size());
      figures.put("coldGetsPercent", 100.0 * coldNanos.size() / gets);
      figures.put("p50ColdGetMicros", new Samples(coldNanos).median() / 1e3);
    }
    for (String name : List.of("readCalls", "bytesRead")) {
      if (after.containsKey(name)) {
        figures.put(
            name + "PerGet", (double) (after.get(name) - before.getOrDefault(name, 0L)) / gets);
      }
    }
    return figures;
  }

  private static long pageReads(SharedEngine engine) {
    return engine.counters().getOrDefault("pageReads", 0L);
  }
}
