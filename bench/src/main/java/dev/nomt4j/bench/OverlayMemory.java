package dev.nomt4j.bench;

import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Weighs overlays by the heap in use after a full collection. */
@Command(
    name = "overlay-memory",
    description = "The heap that a frozen change takes, and that a lagging committer holds.")
final class OverlayMemory implements Callable<Integer> {
  private static final int KEY_BYTES = 32;
  private static final int VALUE_BYTES = 8;
  private static final int ACCOUNTS = 1 << 16;

  private final PrintWriter out;
  private final SplittableRandom random = new SplittableRandom(1);

  @Option(names = "--blocks", description = "Blocks of 20 updates to commit.")
  int blocks = 100_000;

  @Option(names = "--lag", description = "How many blocks stay uncommitted.")
  int lag = 32;

  OverlayMemory(PrintWriter out) {
    this.out = out;
  }

  @Override
  public Integer call() throws IOException {
    weighChanges();
    Path directory = Files.createTempDirectory("nomt4j-bench");
    try (Nomt db = Nomt.open(directory, Options.defaults().memoryBudget(16 << 20))) {
      runLagging(db);
    } finally {
      try (Stream<Path> files = Files.list(directory)) {
        for (Path file : files.toList()) {
          Files.delete(file);
        }
      }
      Files.delete(directory);
    }
    return 0;
  }

  /**
   * Builds the chain below the store's API, which is the only way to leave out the trie's pages.
   */
  private void weighChanges() {
    KeyHash hash = new KeyHash(1, 2);
    OverlayTree<String> tree = new OverlayTree<>(hash, "no trees", 0, 0, Root.EMPTY);
    FrozenOverlay top = tree.head().top();
    long before = heapBytes();
    long changes = 0;
    double worst = 0;
    for (int depth = 1; depth <= 64; depth++) {
      top = freezeBlock(top, hash);
      tree.add(top, true);
      changes += top.keyCount();
      if (depth >= 8) {
        worst = Math.max(worst, (double) (heapBytes() - before) / changes);
      }
    }
    tree.dropAll(); // Using it here also keeps it reachable while it is weighed.
    print(
        "bytes per frozen change beyond key and value, at worst: %.1f",
        worst - KEY_BYTES - VALUE_BYTES);
  }

  /** Returns a fork whose key count is the number of its changes. */
  private FrozenOverlay freezeBlock(FrozenOverlay parent, KeyHash hash) {
    LiveOverlay live = new LiveOverlay(null);
    for (int i = 0; i < 5000; i++) {
      byte[] key = account();
      live.write(Space.STATE, key, hash.of(key, 0, key.length), new byte[VALUE_BYTES]);
    }
    SortedRun state = live.space(Space.STATE).sorted();
    int count = state.changes().size();
    Layer layer =
        live.freeze(parent.childSequence(), state, live.unchanged(Space.AUX), Changes.EMPTY);
    var content =
        new FrozenOverlay.Content(
            layer, new PriorCells(count, PriorCells.WAITING_BYTES), List.of());
    return new FrozenOverlay(parent, parent.height() + 1, count, Root.EMPTY, content);
  }

  private void runLagging(Nomt db) {
    Deque<Overlay> pending = new ArrayDeque<>();
    for (int block = 1; block <= blocks; block++) {
      Session session = pending.isEmpty() ? db.beginSession() : db.beginSession(pending.getLast());
      for (int i = 0; i < 20; i++) {
        byte[] value = new byte[VALUE_BYTES];
        random.nextBytes(value);
        session.put(account(), value);
      }
      pending.add(session.freeze());
      if (pending.size() > lag) {
        db.commit(pending.removeFirst());
      }
      if (block % Math.max(1, blocks / 10) == 0) {
        print("MiB of heap after block " + block + ": %.1f", heapBytes() / (double) (1 << 20));
      }
    }
  }

  private byte[] account() {
    byte[] key = new byte[KEY_BYTES];
    new SplittableRandom(random.nextInt(ACCOUNTS)).nextBytes(key);
    return key;
  }

  private void print(String format, double figure) {
    out.println(String.format(Locale.ROOT, format, figure));
    out.flush();
  }

  private static long heapBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }
}
