package dev.nomt4j.bench.archive;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.nomt4j.bench.harness.ResultTable;
import dev.nomt4j.bench.harness.StoreDirectory;
import dev.nomt4j.bench.job.Scale;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Measures an archive beside a store with the default history window, in this process. */
@Command(
    name = "archive",
    description =
        "What an archive costs in disk and transfers, and what its old heights cost to read.")
public final class ArchiveCommand implements Callable<Integer> {
  private static final int SMALLER = 16;
  private static final int MIN_ACCOUNTS = SMALLER * StoreDiffs.KEYS;

  private final PrintWriter out;

  @Option(names = "--accounts", paramLabel = "N", description = "A number, or 2^K.")
  String accounts = "2^22";

  @Option(names = "--blocks", paramLabel = "N", description = "Blocks to commit.")
  int blocks = 10_000;

  @Option(names = "--block-size", paramLabel = "N", description = "Transfers in a block.")
  int blockSize = 1000;

  @Option(names = "--memory", paramLabel = "MIB", description = "Each store's budget.")
  int memoryMib = 1024;

  @Option(
      names = "--reads",
      paramLabel = "N",
      description = "Gets in each timed round. Proofs and diffs follow it.")
  int reads = 50_000;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  public ArchiveCommand(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException {
    Scale scale = new Scale(Scale.parseAccounts(accounts), 0, blocks, blockSize, memoryMib, false);
    if (scale.accounts() < MIN_ACCOUNTS || blocks < 1 || blockSize < 1 || reads < 1) {
      throw new IllegalArgumentException(
          "--accounts must be at least "
              + MIN_ACCOUNTS
              + ", and --blocks, --block-size and --reads positive");
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    Path scratch = Files.createTempDirectory("nomt4j-bench");
    try {
      measure(scale, scratch, figures);
    } finally {
      StoreDirectory.delete(scratch);
    }
    if (json) {
      out.println(new ObjectMapper().writeValueAsString(figures));
    }
    return 0;
  }

  private void measure(Scale scale, Path scratch, Map<String, Object> figures) throws IOException {
    AccountStore.Run window;
    try (AccountStore store = new AccountStore(scratch.resolve("window"), scale, false)) {
      window = store.fill();
    }
    StoreDirectory.delete(scratch.resolve("window"));

    try (AccountStore store = new AccountStore(scratch.resolve("archive"), scale, true)) {
      compare(window, store.fill(), scale, figures);
      report(figures);
      new PastReads(store, reads).measure(figures);
      report(figures);
    }

    Scale smaller =
        new Scale(
            scale.accounts() / SMALLER,
            0,
            Math.max(1, blocks / SMALLER),
            blockSize,
            memoryMib,
            false);
    try (AccountStore store = new AccountStore(scratch.resolve("smaller"), smaller, true)) {
      store.fill();
    }
    StoreDiffs.measure(
        scratch.resolve("archive"), scale, scratch.resolve("smaller"), smaller, reads, figures);
    report(figures);
  }

  /** Rounds the figures so far. Unless they wait for the JSON, it prints them and lets them go. */
  private void report(Map<String, Object> figures) {
    figures.replaceAll(
        (name, figure) ->
            figure instanceof Double exact ? (Object) (Math.round(exact * 100) / 100.0) : figure);
    if (!json) {
      out.print(ResultTable.format(List.of(figures)));
      out.flush();
      figures.clear();
    }
  }

  private static void compare(
      AccountStore.Run window, AccountStore.Run archive, Scale scale, Map<String, Object> figures) {
    if (!window.root().equals(archive.root())) {
      throw new IllegalStateException(
          "the archive ends on " + archive.root() + ", not on " + window.root());
    }
    double transfers = (double) scale.blocks() * scale.blockSize();
    figures.put("windowTransfersPerSecond", Math.round(transfers * 1e9 / window.nanos()));
    figures.put("archiveTransfersPerSecond", Math.round(transfers * 1e9 / archive.nanos()));
    figures.put("transferRatio", (double) window.nanos() / archive.nanos());
    figures.put("windowCpuMicrosPerTransfer", window.cpuNanos() / 1e3 / transfers);
    figures.put("archiveCpuMicrosPerTransfer", archive.cpuNanos() / 1e3 / transfers);
    figures.put("windowCheckpoints", window.stats().checkpoints());
    figures.put("archiveCheckpoints", archive.stats().checkpoints());

    double updates = (double) scale.blocks() * scale.updatesPerBlock();
    double log = (archive.stats().logBytes() - window.stats().logBytes()) / updates;
    double file = (archive.stats().pageFileBytes() - window.stats().pageFileBytes()) / updates;
    double free = (archive.stats().freeBytes() - window.stats().freeBytes()) / updates;
    figures.put("archiveBytesPerUpdate", log + file);
    figures.put("ofWhichTree", file - free);
    figures.put("ofWhichLog", log);
    figures.put("ofWhichFreePages", free);
  }
}
