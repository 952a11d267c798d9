package dev.nomt4j.bench.harness;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant.Kind;
import dev.nomt4j.bench.worker.BlockRun;
import dev.nomt4j.bench.worker.Samples;
import dev.nomt4j.bench.workload.ChainWorkload;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/** Turns a raw run into the figures that are reported, in the same way for every engine. */
final class BlockFigures {
  private static final double NANOS_PER_MS = 1e6;
  private static final double NANOS_PER_SECOND = 1e9;

  private final Map<String, Object> figures = new LinkedHashMap<>();
  private final Job job;
  private final BlockRun run;

  private BlockFigures(Job job, BlockRun run) {
    this.job = job;
    this.run = run;
  }

  /** The store must be closed, and still in the job's directory. */
  static Map<String, Object> of(Job job, BlockRun run) throws IOException {
    BlockFigures result = new BlockFigures(job, run);
    result.addTimes();
    result.addResources();
    if (job.task() != Task.WRITES) {
      result.figures.put(
          Comparison.CHECKSUM,
          run.checksums().stream().map(sum -> "0x" + HexFormat.of().toHexDigits(sum)).toList());
    }
    if (!run.roots().isEmpty()) {
      result.figures.put(Comparison.ROOT, run.roots());
    }
    return result.figures;
  }

  private void addTimes() {
    Scale scale = job.scale();
    long blocksNanos = run.blockNanos().stream().mapToLong(Long::longValue).sum();
    double blocksPerSecond = scale.blocks() * NANOS_PER_SECOND / (blocksNanos + run.settleNanos());
    if (job.task() == Task.TRANSFERS) {
      figures.put(Comparison.TRANSFER_RATE, blocksPerSecond * scale.blockSize());
    } else if (job.task() == Task.CHAIN) {
      figures.put("transactionsPerSecond", blocksPerSecond * scale.blockSize());
    } else {
      figures.put("writesPerSecond", blocksPerSecond * scale.updatesPerBlock());
    }
    Samples blocks = new Samples(run.blockNanos());
    figures.put("p50BlockMs", blocks.median() / NANOS_PER_MS);
    figures.put("p99BlockMs", blocks.percentile(99) / NANOS_PER_MS);
    figures.put("maxBlockMs", blocks.percentile(100) / NANOS_PER_MS);

    double perBlockMs = scale.blocks() * NANOS_PER_MS;
    figures.put("executeMsPerBlock", run.executeNanos() / perBlockMs);
    figures.put("commitMsPerBlock", (blocksNanos - run.executeNanos()) / perBlockMs);
    addCounter("commitFreezeMsPerBlock", "freezeNanos", perBlockMs);
    addCounter("commitLogMsPerBlock", "logNanos", perBlockMs);
    addCounter("commitSyncMsPerBlock", "syncNanos", perBlockMs);
    addCounter("commitThrottleMsPerBlock", "throttleNanos", perBlockMs);
    figures.put("settleMsPerBlock", run.settleNanos() / perBlockMs);
    addCounter("backgroundMsPerBlock", "checkpointNanos", perBlockMs);
    addCounter("cpuMsPerBlock", "cpuNanos", perBlockMs);
    addCounter("callerCpuMsPerBlock", "callerCpuNanos", perBlockMs);
    addCounter(Comparison.CHECKPOINTS, "checkpoints", 1);
  }

  private void addResources() throws IOException {
    Scale scale = job.scale();
    long updatesPerBlock =
        job.task() == Task.CHAIN
            ? (long) ChainWorkload.WRITES_PER_TRANSACTION * scale.blockSize()
            : scale.updatesPerBlock();
    double updates = (double) scale.blocks() * updatesPerBlock;
    addCounter("bytesWrittenPerUpdate", "bytesWritten", updates);
    addCounter("bytesReadPerUpdate", "bytesRead", updates);
    addCounter("pageReadsPerUpdate", "pageReads", updates);
    addCounter("readCallsPerUpdate", "readCalls", updates);

    Path store = Path.of(job.directory());
    long diskBytes = StoreDirectory.sizeBytes(store, "");
    long logBytes =
        job.variant().kind() == Kind.NOMT4J ? StoreDirectory.sizeBytes(store, "log-") : 0;
    long allBlocks = (long) scale.warmUpBlocks() + scale.blocks();
    long keys = scale.accounts() + (job.task() == Task.WRITES ? allBlocks * scale.blockSize() : 0);
    figures.put("diskBytes", diskBytes);
    figures.put("diskBytesWithoutHistory", diskBytes - logBytes);
    figures.put("bytesPerAccountWithoutHistory", (double) (diskBytes - logBytes) / keys);
    if (run.peakRssBytes() != null) {
      figures.put("peakRssBytes", run.peakRssBytes());
    }
  }

  private void addCounter(String figure, String counter, double divisor) {
    Long count = run.counters().get(counter);
    if (count != null) {
      figures.put(figure, count / divisor);
    }
  }
}
