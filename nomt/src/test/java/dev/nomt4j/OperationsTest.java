package dev.nomt4j;

import static dev.nomt4j.SampleKeys.block;
import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.SeededChain.Version;
import dev.nomt4j.SimulatedDisk.Call;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordedEvent;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Read-only stores, deferred syncs, backups, imports and metrics. */
class OperationsTest {
  private static final Setup SETUP = new Setup(Scheme.SHA256, 4, true, false);

  private final SimulatedDisk disk = new SimulatedDisk(0);
  @TempDir Path directory;

  @Test
  void aReadOnlyStoreRecoversInMemoryAndWritesNothing() {
    OperationScript script = started(SETUP);
    script.commit(7);
    script.commit(2);
    SimulatedDisk killed = disk.afterKill(0);
    List<Call> calls = new ArrayList<>();
    killed.watch((call, name) -> calls.add(call));
    try (Nomt db = SETUP.openReadOnly(killed);
        Session session = db.beginSession()) {
      script.ledger.current().verify(db);
      assertThat(db.check().problems()).isEmpty();
      assertThat(db.backup(new SimulatedDisk(0))).isEqualTo(db.head());
      Overlay trial = block(db.beginSession(), 1, "a block can still be tried out");
      List<Runnable> writes = new ArrayList<>(List.of(session::commit, () -> db.commit(trial)));
      writes.addAll(List.of(db::sync, db::checkpoint, db::compact, db::rebuildTrie));
      writes.addAll(List.of(db::beginImport, () -> db.rollback(1)));
      for (Runnable write : writes) {
        assertThatIllegalStateException()
            .isThrownBy(write::run)
            .withMessage("(simulated) is open read-only");
      }
    }
    assertThat(calls).containsOnly(Call.READ);
  }

  @Test
  void aCommitSyncsOnceAndADeferredOneWaitsForSync() {
    List<Call> calls = new ArrayList<>();
    disk.watch((call, name) -> calls.add(call));
    for (boolean synced : new boolean[] {true, false}) {
      try (Nomt db = Nomt.open(disk, SETUP.options().syncCommits(synced), SETUP.tuning())) {
        calls.clear();
        db.commit(block(db.beginSession(block(db.beginSession(), 1, "parent")), 2, "child"));
        assertThat(calls).filteredOn(Call::isSync).hasSize(synced ? 1 : 0);
        db.sync();
        db.sync();
        assertThat(calls).filteredOn(Call::isSync).hasSize(1);
      }
    }
  }

  @Test
  void aBackupIsOneHeadWithItsHistoryWhateverTheStoreDoesMeanwhile() {
    OperationScript source = started(SETUP);
    source.commit(7);
    source.commit(2);
    Version version = source.ledger.current();
    SimulatedDisk target = new SimulatedDisk(0);
    int[] steps = {0};
    target.watch(
        (call, name) -> {
          if (call != Call.READ && steps[0]++ < 20) {
            source.rollback(1);
            source.commit(3);
            source.checkpoint();
          }
        });
    assertThat(source.db.backup(target)).isEqualTo(version.head());
    assertThat(source.db.oldestHeight()).isGreaterThan(version.head().height());
    target.watch((call, name) -> {});
    OperationScript copy = new OperationScript(SETUP, target, new SeededChain(version), 0);
    copy.open();
    copy.verify();
    copy.rollback(SETUP.history());
    copy.commit(1);
    copy.verify();
    source.commit(1);
    source.checkpoint();
    source.verify();
    assertThat(disk.list()).as("the segments that it held").doesNotContain("log-" + "0".repeat(16));
  }

  @Test
  void aBackupOverwritesNothing() throws IOException {
    Path store = directory.resolve("store");
    Path copy = directory.resolve("a/new/copy");
    Path notes = Files.writeString(directory.resolve("notes"), "mine");
    try (Nomt db = Nomt.open(store)) {
      db.backup(copy);
      Files.delete(copy.resolve("meta"));
      for (Path taken : List.of(store, copy, directory, notes)) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> db.backup(taken))
            .withMessageStartingWith("a backup needs a missing or empty directory, and " + taken);
      }
    }
    assertThat(notes).hasContent("mine");
    assertThat(directory.resolve("lock")).doesNotExist();
  }

  @Test
  void anImportIsAllOrNothingAndKeepsOtherWritersOut() {
    try (Nomt db = SETUP.open(disk);
        Snapshot before = db.snapshot()) {
      try (StateImport load = db.beginImport()) {
        load.put(key(2), value("two"));
        assertThatIllegalArgumentException().isThrownBy(() -> load.put(key(2), value("again")));
        assertThatIllegalArgumentException().isThrownBy(() -> load.put(new byte[31], value("")));
        assertThatIllegalArgumentException().isThrownBy(() -> load.finish(-1, null));
        assertThatIllegalStateException()
            .isThrownBy(() -> db.beginSession().commit())
            .withMessage("an import is under way");
        assertThatIllegalArgumentException()
            .isThrownBy(() -> load.finish(5, Root.EMPTY))
            .withMessageContaining("not " + Root.EMPTY);
        assertThatIllegalStateException().isThrownBy(() -> load.finish(5, null));
      }
      assertThat(db.head()).isEqualTo(new Head(0, Root.EMPTY));
      try (StateImport load = db.beginImport()) {
        load.put(key(3), value("three"));
        assertThat(load.finish(5, null)).isEqualTo(db.head());
      }
      assertThat(before.get(key(3))).isNull();
      assertThat(db.oldestHeight()).isEqualTo(5);
      assertThat(db.check().stateKeys()).isEqualTo(1);
      assertThatIllegalStateException().isThrownBy(db::beginImport);
    }
  }

  @Test
  void anImportIntoAStoreThatWasRolledBackToNothingLeavesNoPageBehind() {
    for (int seed = 0; seed < 10; seed++) {
      OperationScript script = new OperationScript(SETUP, new SimulatedDisk(0), seed);
      script.open();
      script.commit(SETUP.history());
      script.checkpoint();
      script.rollback(SETUP.history());
      script.load(true);
      script.verify();
    }
  }

  @Test
  void statsCountWhatHasHappened() {
    try (Nomt db = Nomt.open(directory)) {
      db.commit(block(db.beginSession(), 1, "one"));
    }
    try (Nomt db = Nomt.open(directory)) {
      Stats opened = db.stats();
      try (Snapshot snapshot = db.snapshot()) {
        snapshot.get(key(1));
        snapshot.get(key(1));
      }
      assertThat(db.stats().pageReads() - opened.pageReads()).isEqualTo(1);
      assertThat(db.stats().bytesRead() - opened.bytesRead()).isEqualTo(4096);
      assertThat(db.stats().cacheHits()).isEqualTo(1);

      db.commit(block(db.beginSession(), 2, "two"));
      block(db.beginSession(), 3, "waiting");
      Stats stats = db.stats();
      assertThat(List.of(stats.keys(), stats.commits(), stats.checkpoints()))
          .containsExactly(2L, 1L, 0L);
      assertThat(List.of(stats.history(), stats.frozenOverlays(), stats.unsettledOverlays()))
          .containsExactly(128, 1, 1);
      assertThat(List.of(stats.freezeNanos(), stats.logNanos(), stats.syncNanos()))
          .allMatch(nanos -> nanos > 0);
      assertThat(stats.unsettledBytes()).isPositive();
      assertThat(stats.bytesWritten() - opened.bytesWritten())
          .isGreaterThanOrEqualTo(stats.logBytes() - opened.logBytes())
          .isPositive();

      db.checkpoint();
      stats = db.stats();
      assertThat(stats.checkpoints()).isEqualTo(1);
      assertThat(stats.checkpointNanos()).isPositive();
      assertThat(stats.unsettledBytes()).isZero();
      assertThat(directory.resolve("pages")).hasSize(stats.pageFileBytes());
      long headerAndSpaceMap = 3;
      assertThat(stats.pageFileBytes() - stats.freeBytes())
          .isEqualTo((db.check().pages() + headerAndSpaceMap) * 4096);
    }
  }

  @Test
  void aFlightRecordingHasAnEventForEachPhase() throws IOException {
    Path file = directory.resolve("recording.jfr");
    try (Recording recording = new Recording();
        Nomt db = SETUP.open(disk)) {
      recording.start();
      db.commit(block(db.beginSession(), 1, "one"));
      db.checkpoint();
      recording.stop();
      recording.dump(file);
    }
    List<RecordedEvent> events = RecordingFile.readAllEvents(file);
    assertThat(events)
        .extracting(event -> event.getEventType().getName())
        .containsExactly("dev.nomt4j.Freeze", "dev.nomt4j.Commit", "dev.nomt4j.Checkpoint");
    assertThat(events).allMatch(event -> event.getLong("height") == 1);
    assertThat(events.get(1).getLong("logged")).isPositive();
    assertThat(events.get(2).getDuration("time")).isPositive();
  }

  @Test
  void readingACleanStoreLoadsNothingThatIsSlowToStart() throws Exception {
    try (Nomt db = Nomt.open(directory)) {
      db.commit(block(db.beginSession(), 1, "one".repeat(100)));
    }
    assertThat(Jvm.run(Reader.class, "-verbose:class", directory))
        .contains("dev.nomt4j.internal.commit.Recovery")
        .doesNotContain("org.bouncycastle", "jdk.jfr.", "java.util.logging", "LoggerFinder");
  }

  private OperationScript started(Setup setup) {
    OperationScript script = new OperationScript(setup, disk, 0);
    script.open();
    return script;
  }

  /** Opens a store both ways, and reads a key. */
  static final class Reader {
    public static void main(String[] arguments) {
      for (boolean readOnly : new boolean[] {true, false}) {
        try (Nomt db = Nomt.open(Path.of(arguments[0]), Options.defaults().readOnly(readOnly));
            Snapshot snapshot = db.snapshot()) {
          snapshot.get(key(1));
        }
      }
    }
  }
}
