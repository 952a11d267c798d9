package dev.nomt4j.bench.worker;

import dev.nomt4j.bench.engine.SharedEngine;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.workload.AccountWorkload;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.HdrHistogram.Histogram;

/** Reads on one thread while another commits transfers, and then for a while with no commits. */
final class ReadsBesideCommits {
  private static final long MAX_ALONE_NANOS = 3_000_000_000L;
  private static final int SIGNIFICANT_DIGITS = 3;

  private record Phase(Histogram readNanos, long nanos) {
    double perSecond(long count) {
      return count * 1e9 / nanos;
    }

    void addTo(Map<String, Object> figures, String suffix) {
      figures.put("readsPerSecond" + suffix, perSecond(readNanos.getTotalCount()));
      figures.put("p50ReadMicros" + suffix, readNanos.getValueAtPercentile(50) / 1e3);
      figures.put("p99ReadMicros" + suffix, readNanos.getValueAtPercentile(99) / 1e3);
      figures.put("maxReadMicros" + suffix, readNanos.getMaxValue() / 1e3);
    }
  }

  private final SharedEngine engine;
  private final AccountWorkload workload;
  private final RandomReads reads;

  private ReadsBesideCommits(Job job, SharedEngine engine) {
    this.engine = engine;
    workload = new AccountWorkload(job, engine);
    reads = new RandomReads(job, engine);
  }

  static Map<String, Object> measure(Job job, SharedEngine engine) {
    Scale scale = job.scale();
    ReadsBesideCommits run = new ReadsBesideCommits(job, engine);
    run.readBeside(scale.warmUpBlocks());
    Phase beside = run.readBeside(scale.blocks());
    long deadline = System.nanoTime() + Math.min(beside.nanos(), MAX_ALONE_NANOS);
    Phase alone = run.readUntil(() -> System.nanoTime() - deadline > 0);

    Map<String, Object> figures = new LinkedHashMap<>();
    beside.addTo(figures, "BesideCommits");
    alone.addTo(figures, "Alone");
    figures.put(
        "transfersPerSecondBesideReads",
        beside.perSecond((long) scale.blocks() * scale.blockSize()));
    return figures;
  }

  private Phase readBeside(int blocks) {
    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(
            () -> {
              workload.run(blocks);
              engine.settle();
            },
            task -> new Thread(task, "writer").start());
    try {
      return readUntil(writer::isDone);
    } finally {
      writer.join();
    }
  }

  private Phase readUntil(BooleanSupplier done) {
    Histogram readNanos = new Histogram(SIGNIFICANT_DIGITS);
    long start = System.nanoTime();
    do {
      readNanos.recordValue(reads.next());
    } while (!done.getAsBoolean());
    return new Phase(readNanos, System.nanoTime() - start);
  }
}
