package dev.nomt4j.bench;

import dev.nomt4j.bench.harness.RunFailedException;
import dev.nomt4j.bench.harness.Workbench;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.bench.job.Variant.Kind;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What can be measured: each is a command, with its own defaults. */
enum Experiment {
  TRANSFERS("Blocks of transfers between random accounts."),
  WRITES("Blocks of 32-byte writes, half of them to new keys."),
  CHAIN("Blocks of contract calls under savepoints, committed two blocks late."),
  SERIAL("Transfers on one core and on all, for the share of a block that is serial."),
  GROWTH("Transfers, and again with 8 times the accounts and the budget."),
  READS("Reads on one thread, beside a thread that commits transfers and alone."),
  COLD_GETS("Disk reads for a get, with direct I/O. A block is --block-size gets."),
  COMMITS("A commit of one key against a bare append and sync. A block is one of each."),
  OPEN("A process that opens the loaded store, against an empty one. A block is one of each."),
  RECOVER("Opening after a process that ran the blocks was killed, and after a clean close."),
  FLOORS("The least that a block's hashes, cache misses and sync cost on this machine."),
  LOAD("Only load the stores into --dir, for later runs.");

  private static final int BLOCK_SIZE = 10_000;
  private static final int CHAIN_BLOCK_SIZE = 500;

  private final String description;

  Experiment(String description) {
    this.description = description;
  }

  String description() {
    return description;
  }

  /** Returns the defaults, but for the warm-up, which follows from the blocks. */
  Scale defaults() {
    return switch (this) {
      case TRANSFERS, WRITES, SERIAL, READS, RECOVER, FLOORS, LOAD -> scale(20, 120, 2048, false);
      case CHAIN -> new Scale(1L << 24, 0, 1000, CHAIN_BLOCK_SIZE, 1024, false);
      case GROWTH -> scale(22, 120, 512, false);
      case COLD_GETS -> scale(24, 10, 256, true);
      case OPEN -> scale(24, 10, 2048, false);
      case COMMITS -> scale(20, 10_000, 2048, false);
    };
  }

  List<String> defaultEngines() {
    return switch (this) {
      case TRANSFERS -> List.of("nomt4j", "nomt4j-batched", "nomt-rs", "rocksdb", "tuweni");
      case WRITES, LOAD -> List.of("nomt4j", "nomt-rs", "rocksdb", "tuweni");
      case READS, COLD_GETS, COMMITS -> List.of("nomt4j", "rocksdb");
      case CHAIN -> List.of("nomt4j", "nomt-rs", "rocksdb");
      case SERIAL, GROWTH, OPEN, RECOVER, FLOORS -> List.of("nomt4j");
    };
  }

  boolean takes(Variant variant) {
    Kind kind = variant.kind();
    return switch (this) {
      case TRANSFERS, GROWTH, LOAD -> true;
      // Its store of accounts holds values of 8 bytes and no others.
      case WRITES -> kind != Kind.COMMONWARE;
      case CHAIN -> kind != Kind.TUWENI && !variant.prefixed();
      case READS, COLD_GETS, COMMITS -> kind == Kind.NOMT4J || kind == Kind.ROCKSDB;
      case SERIAL, OPEN, RECOVER, FLOORS -> kind == Kind.NOMT4J;
    };
  }

  Map<String, Object> run(Workbench workbench, Variant variant, Scale scale)
      throws IOException, RunFailedException {
    return switch (this) {
      case TRANSFERS -> workbench.measure(Task.TRANSFERS, variant, scale);
      case WRITES -> workbench.measure(Task.WRITES, variant, scale);
      case CHAIN -> workbench.measure(Task.CHAIN, variant, scale);
      case SERIAL -> workbench.measureSerialShare(variant, scale);
      case RECOVER -> workbench.measureRecovery(variant, scale);
      case GROWTH -> workbench.measureGrowth(variant, scale);
      case READS -> workbench.measure(Task.READS, variant, scale);
      case COLD_GETS -> workbench.measure(Task.COLD_GETS, variant, scale);
      case COMMITS -> workbench.measure(Task.COMMITS, variant, scale);
      case OPEN -> workbench.measureOpening(variant, scale);
      case FLOORS -> workbench.measure(Task.FLOORS, variant, scale);
      case LOAD -> workbench.load(Task.LOAD, variant, scale);
    };
  }

  private static Scale scale(int log2Accounts, int blocks, int memoryMib, boolean direct) {
    return new Scale(1L << log2Accounts, 0, blocks, BLOCK_SIZE, memoryMib, direct);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
