package dev.nomt4j.bench.harness;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.job.Variant.Kind;
import dev.nomt4j.bench.worker.BlockRun;
import dev.nomt4j.bench.worker.Restart;
import dev.nomt4j.bench.worker.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Loads each store once, and gives every run a fresh copy of it. So all runs start from the same
 * state, and must end on the same root.
 */
public final class Workbench implements AutoCloseable {
  private static final int GROWTH_FACTOR = 8;

  private final Processes processes;
  private final Thread onSignal = new Thread(this::cleanUp);
  private final Path scratch;
  private final Path stores;

  /** Keeps the loaded stores in the given directory or, without one, only until it is closed. */
  public Workbench(@Nullable Path keep, List<String> ourJvmOptions) throws IOException {
    processes = new Processes(ourJvmOptions);
    scratch =
        keep == null
            ? Files.createTempDirectory("nomt4j-bench-")
            : Files.createTempDirectory(Files.createDirectories(keep), "run-");
    stores = keep == null ? scratch : keep;
    Runtime.getRuntime().addShutdownHook(onSignal);
    if (Files.getFileStore(scratch).type().equals("tmpfs")) {
      System.err.println("warning: " + stores + " is in memory; name a disk with --dir");
    }
  }

  /** Loads a store unless it is there, and returns where it is and what loading it took. */
  public Map<String, Object> load(Task loader, Variant variant, Scale scale)
      throws IOException, RunFailedException {
    Path store = loadedStore(loader, variant, scale);
    Map<String, Object> figures = new LinkedHashMap<>();
    if (!Files.exists(store)) {
      System.err.println("loading " + store.getFileName());
      Path partial = scratch.resolve("loading");
      StoreDirectory.delete(partial);
      processes.prepare(variant);
      long start = System.nanoTime();
      figures.putAll(processes.run(new Job(loader, variant, partial.toString(), scale)));
      figures.put("loadSeconds", (System.nanoTime() - start) / 1e9);
      Files.move(partial, store);
    }
    figures.put("diskBytes", StoreDirectory.sizeBytes(store, ""));
    figures.put("store", store.getFileName().toString());
    return figures;
  }

  /** Runs a task once, and returns its figures by name. */
  public Map<String, Object> measure(Task task, Variant variant, Scale scale)
      throws IOException, RunFailedException {
    return measure(new Job(task, variant, copy().toString(), scale), false);
  }

  private Map<String, Object> measure(Job job, boolean oneCore)
      throws IOException, RunFailedException {
    Task task = job.task();
    try {
      if (task == Task.FLOORS) {
        Files.createDirectory(copy());
      } else {
        copyLoadedStore(task.loader(), job.variant(), job.scale());
      }
      Map<String, Object> result = oneCore ? processes.runOnOneCore(job) : processes.run(job);
      return task == Task.TRANSFERS || task == Task.WRITES || task == Task.CHAIN
          ? BlockFigures.of(job, new ObjectMapper().convertValue(result, BlockRun.class))
          : result;
    } finally {
      StoreDirectory.delete(copy());
    }
  }

  /** Runs transfers at this scale, and then with eight times the accounts and the budget. */
  public Map<String, Object> measureGrowth(Variant variant, Scale scale)
      throws IOException, RunFailedException {
    Map<String, Object> small = measure(Task.TRANSFERS, variant, scale);
    Map<String, Object> large = measure(Task.TRANSFERS, variant, scale.times(GROWTH_FACTOR));
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("timePerTransferRatio", transferRate(small) / transferRate(large));
    figures.put("smallTransfersPerSecond", transferRate(small));
    figures.put("largeTransfersPerSecond", transferRate(large));
    if (small.get(Comparison.CHECKPOINTS) instanceof Double a
        && large.get(Comparison.CHECKPOINTS) instanceof Double b) {
      figures.put(Comparison.CHECKPOINTS, Math.min(a, b));
    }
    return figures;
  }

  /** Runs transfers on one core and then on all, to find the share that more cores do not help. */
  public Map<String, Object> measureSerialShare(Variant variant, Scale scale)
      throws IOException, RunFailedException {
    int cores = Runtime.getRuntime().availableProcessors();
    if (cores == 1) {
      throw new RunFailedException("there is only one core");
    }
    Job job = new Job(Task.TRANSFERS, variant, copy().toString(), scale);
    double oneCoreRate = transferRate(measure(job, true));
    Map<String, Object> all = measure(job, false);
    double speedUp = transferRate(all) / oneCoreRate;
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("speedUp", speedUp);
    // Amdahl's law, solved for the serial share.
    figures.put("serialPercent", 100 * (cores / speedUp - 1) / (cores - 1));
    figures.put("cores", cores);
    figures.put("oneCoreTransfersPerSecond", oneCoreRate);
    figures.putAll(all);
    return figures;
  }

  /** Runs transfers in a process that dies, and then opens the store in two more, in turn. */
  public Map<String, Object> measureRecovery(Variant variant, Scale scale)
      throws IOException, RunFailedException {
    try {
      copyLoadedStore(Task.LOAD, variant, scale);
      Restart killed = restart(Task.CRASH, variant, scale);
      Restart recovered = restart(Task.REOPEN, variant, scale);
      if (!recovered.openedRoot().equals(killed.lastRoot())) {
        throw new RunFailedException(
            "it committed " + killed.lastRoot() + ", and recovered " + recovered.openedRoot());
      }
      Restart clean = restart(Task.REOPEN, variant, scale);
      Map<String, Object> figures = new LinkedHashMap<>();
      figures.put("recoverMs", recovered.openNanos() / 1e6);
      figures.put("firstBlockAfterRecoveryMs", recovered.firstBlockNanos() / 1e6);
      figures.put("unsettledCommitsAtKill", killed.unsettledCommits());
      figures.put("openMs", clean.openNanos() / 1e6);
      figures.put("firstBlockAfterOpenMs", clean.firstBlockNanos() / 1e6);
      return figures;
    } finally {
      StoreDirectory.delete(copy());
    }
  }

  private Restart restart(Task task, Variant variant, Scale scale)
      throws IOException, RunFailedException {
    Job job = new Job(task, variant, copy().toString(), scale);
    return new ObjectMapper().convertValue(processes.run(job), Restart.class);
  }

  /** Opens the loaded store and an empty one in turn, once for each block. */
  public Map<String, Object> measureOpening(Variant variant, Scale scale)
      throws IOException, RunFailedException {
    Path empty = scratch.resolve("empty");
    List<Long> loadedNanos = new ArrayList<>();
    List<Long> emptyNanos = new ArrayList<>();
    try {
      copyLoadedStore(Task.LOAD, variant, scale);
      // The first opening creates the store.
      processes.timeOpening(variant, empty, scale);
      for (int i = 0; i < scale.warmUpBlocks() + scale.blocks(); i++) {
        loadedNanos.add(processes.timeOpening(variant, copy(), scale));
        emptyNanos.add(processes.timeOpening(variant, empty, scale));
      }
    } finally {
      StoreDirectory.delete(copy());
      StoreDirectory.delete(empty);
    }
    double loadedMs = timedMedianMs(loadedNanos, scale);
    double emptyMs = timedMedianMs(emptyNanos, scale);
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("loadedToEmptyRatio", loadedMs / emptyMs);
    figures.put("loadedMs", loadedMs);
    figures.put("emptyMs", emptyMs);
    return figures;
  }

  private static double timedMedianMs(List<Long> nanos, Scale scale) {
    return new Samples(nanos.subList(scale.warmUpBlocks(), nanos.size())).median() / 1e6;
  }

  private static double transferRate(Map<String, Object> figures) {
    return (Double) Objects.requireNonNull(figures.get(Comparison.TRANSFER_RATE));
  }

  private void copyLoadedStore(Task loader, Variant variant, Scale scale)
      throws IOException, RunFailedException {
    load(loader, variant, scale);
    // Rust NOMT always uses direct I/O.
    boolean direct = scale.direct() || variant.kind() == Kind.NOMT_RS;
    StoreDirectory.copy(loadedStore(loader, variant, scale), copy(), direct);
  }

  private Path loadedStore(Task loader, Variant variant, Scale scale) {
    String workload = loader == Task.LOAD_CHAIN ? "-chain-" : "-";
    return stores.resolve(variant.storeName() + workload + scale.accounts());
  }

  private Path copy() {
    return scratch.resolve("store");
  }

  @Override
  public void close() {
    cleanUp();
    try {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    } catch (IllegalStateException e) {
      // A signal has come, and the hook is running.
    }
  }

  private synchronized void cleanUp() {
    processes.stop();
    try {
      StoreDirectory.delete(scratch);
    } catch (IOException e) {
      System.err.println("warning: cannot delete " + scratch + ": " + e);
    }
  }
}
