package dev.nomt4j.bench.scaling;

import static dev.nomt4j.bench.scaling.Trial.key;
import static dev.nomt4j.bench.scaling.Trial.value;

import dev.nomt4j.CommitListener;
import dev.nomt4j.ExportFile;
import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.StateImport;
import dev.nomt4j.Subscription;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Handles that grow many, and the operations on a whole store. */
final class StoreCases {
  private static final int KEYS = 2000;

  private StoreCases() {}

  static List<ScalingCase> all() {
    return List.of(
        new ScalingCase("store/open-snapshots", 5000, StoreCases::openSnapshots),
        new ScalingCase(
            "store/snapshots-held-over-commits", 200, trial -> heldSnapshots(trial, false)),
        new ScalingCase(
            "store/snapshots-held-over-checkpoints", 30, trial -> heldSnapshots(trial, true)),
        new ScalingCase("store/listeners", 2000, StoreCases::listeners),
        new ScalingCase("store/commits-with-sync-and-stats", 200, StoreCases::watchedCommits),
        new ScalingCase("store/checkpointed-changes", KEYS, StoreCases::checkpointedChanges),
        new ScalingCase("store/imported-keys", KEYS, StoreCases::importedKeys),
        loaded("store/exported-keys", StoreCases::exportedKeys),
        loaded("store/checked-keys", trial -> trial.db.check()),
        loaded("store/compacted-keys", trial -> trial.db.compact()),
        loaded("store/rebuilt-keys", trial -> trial.db.rebuildTrie()),
        loaded("store/backed-up-keys", trial -> trial.db.backup(trial.path("copy"))),
        loaded("store/reopened-keys", StoreCases::reopenedKeys),
        new ScalingCase("store/recovered-changes", KEYS, trial -> recover(trial, 1, trial.size)),
        new ScalingCase("store/recovered-commits", 12, trial -> recover(trial, trial.size, 20)));
  }

  private static ScalingCase loaded(String name, ScalingCase.Script script) {
    return new ScalingCase(
        name,
        KEYS,
        trial -> {
          trial.load();
          trial.start();
          script.run(trial);
        });
  }

  private static void openSnapshots(Trial trial) {
    List<Snapshot> open = new ArrayList<>();
    trial.repeat(i -> open.add(trial.db.snapshot()));
    trial.db.stats();
    open.forEach(Snapshot::close);
  }

  private static void heldSnapshots(Trial trial, boolean checkpoints) {
    List<Snapshot> open = new ArrayList<>();
    trial.repeat(
        i -> {
          trial.db.commit(trial.block(null, 0, i));
          if (checkpoints) {
            trial.db.checkpoint();
          }
          open.add(trial.db.snapshot());
        });
    open.forEach(Snapshot::close);
  }

  private static void listeners(Trial trial) {
    List<Subscription> subscriptions = new ArrayList<>();
    List<Head> heard = new ArrayList<>();
    trial.repeat(
        i -> {
          CommitListener listener = heard::add;
          subscriptions.add(trial.db.addListener(listener));
        });
    trial.db.commit(trial.block(null, 0, 0));
    subscriptions.forEach(Subscription::close);
  }

  private static void watchedCommits(Trial trial) {
    trial.repeat(
        i -> {
          trial.db.commit(trial.block(null, 0, i));
          trial.db.sync();
          trial.db.stats();
          trial.db.oldestHeight();
        });
  }

  private static void checkpointedChanges(Trial trial) {
    trial.load();
    trial.fill(trial.db.beginSession()).commit();
    trial.start();
    trial.db.checkpoint();
  }

  private static void importedKeys(Trial trial) {
    List<byte[]> keys = trial.keys().stream().sorted(Arrays::compareUnsigned).toList();
    try (StateImport load = trial.db.beginImport()) {
      trial.repeat(i -> load.put(keys.get(i), value(i)));
      load.finish(1, null);
    }
  }

  private static void exportedKeys(Trial trial) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Snapshot state = trial.db.snapshot()) {
      ExportFile.write(state, bytes);
      ExportFile.open(new ByteArrayInputStream(bytes.toByteArray()))
          .importInto(trial.own(Nomt.inMemory(Trial.OPTIONS)), state.root());
    }
  }

  private static void reopenedKeys(Trial trial) throws IOException {
    trial.db.backup(trial.path("copy"));
    trial.start();
    Nomt.open(trial.path("copy"), Trial.OPTIONS).close();
  }

  /** Opens what a crash would leave: the files of a store that has not checkpointed. */
  private static void recover(Trial trial, int commits, int changes) throws IOException {
    Nomt running = trial.own(Nomt.open(trial.path("running"), Trial.OPTIONS));
    for (int commit = 0; commit < commits; commit++) {
      Session session = running.beginSession();
      for (int i = commit * changes; i < (commit + 1) * changes; i++) {
        session.put(key(i), value(i));
      }
      session.commit();
    }
    running.sync();
    Path crashed = Files.createDirectory(trial.path("crashed"));
    try (Stream<Path> files = Files.list(trial.path("running"))) {
      for (Path file : files.toList()) {
        Files.copy(file, crashed.resolve(file.getFileName()));
      }
    }
    trial.start();
    trial.own(Nomt.open(crashed, Trial.OPTIONS));
  }
}
