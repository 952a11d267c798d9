package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.nomt4j.OperationScript.Setup;
import dev.nomt4j.SimulatedDisk.Call;
import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** Fails each call of the disk in turn. */
class FailureTest {
  private static final Setup SYNCED = new Setup(Scheme.SHA256, 2, true, false);

  private final Logs logs = new Logs();
  private int faults;

  /** Fails one call that changes the disk or, if the disk is full, every call from then on. */
  private static final class Fault implements SimulatedDisk.Watcher {
    final IOException error;
    final List<String> laterCalls = new ArrayList<>();
    private final boolean full;
    private int remaining;

    Fault(SimulatedDisk disk, int index, boolean full) {
      this.remaining = index;
      this.full = full;
      error = new IOException(full ? "No space left on device" : "Input/output error");
      disk.watch(this);
    }

    synchronized boolean hasStruck() {
      return remaining < 0;
    }

    @Override
    public synchronized void before(Call call, String name) throws IOException {
      if (call == Call.READ) {
        return;
      }
      if (hasStruck()) {
        laterCalls.add(call + " " + name);
      }
      if (remaining-- == 0 || (full && hasStruck())) {
        throw error;
      }
    }

    void isTheCauseOf(Throwable thrown) {
      assertThat(thrown).isInstanceOf(StoreException.class).rootCause().isSameAs(error);
      assertThat(thrown).hasMessageContainingAll(SimulatedDisk.LOCATION, error.getMessage());
    }
  }

  private record Crashed(SimulatedDisk disk, SeededChain ledger) {}

  @AfterEach
  void report(TestInfo test) {
    logs.close();
    System.out.println(faults + " faults: " + test.getDisplayName());
  }

  @Test
  void anErrorStopsWritesButNotReadsAndLosesNothing() {
    forEachCall(index -> failAt(index, false, SYNCED, fresh(), FailureTest::tour));
  }

  @Test
  void soDoesAFullDiskUnderDeferredSyncsAndBackgroundCheckpoints() {
    Setup setup = new Setup(Scheme.SHA256, 0, false, true);
    Consumer<OperationScript> work =
        script -> {
          for (int i = 0; i < 4; i++) {
            script.commit(3);
          }
          script.sync();
        };
    forEachCall(index -> failAt(index, true, setup, fresh(), work));
  }

  @Test
  void soDoesAnErrorDuringRecovery() {
    for (Crashed crashed : killedWhileLogging()) {
      forEachCall(index -> failAt(index, false, SYNCED, crashed, null));
    }
  }

  @Test
  void soDoesAnErrorInARollbackThatIsStreamedIntoTheTrees() {
    Setup setup = new Setup(Scheme.SHA256, 6, true, false, true);
    Consumer<OperationScript> work =
        script -> {
          script.commit(6);
          script.commit(1);
          script.rollback(6);
          script.commit(1);
        };
    forEachCall(index -> failAt(index, false, setup, fresh(), work));
  }

  @Test
  void aCheckpointThatFailsUnseenIsLoggedAndReportedByClose() {
    SimulatedDisk disk = new SimulatedDisk(0);
    OperationScript script = new OperationScript(SYNCED, disk, 0);
    script.open();
    IOException error = new IOException("Input/output error");
    disk.watch(
        (call, name) -> {
          if (call == Call.SYNC && name.equals("pages")) {
            faults++;
            throw error;
          }
        });
    script.commit(SYNCED.tuning().checkpointLayers());
    assertThat(logs.lines()).containsExactly("SEVERE a checkpoint of (simulated) failed");
    assertThatThrownBy(script.db::close).isInstanceOf(StoreIoException.class).hasRootCause(error);
    assertThat(disk.isIdle()).isTrue();
  }

  @Test
  void aCommitWhoseSyncFailsSaysThatItsOutcomeIsUnknown() {
    SimulatedDisk disk = new SimulatedDisk(0);
    try (Nomt db = SYNCED.open(disk);
        Session session = db.beginSession()) {
      faults++;
      new Fault(disk, 1, false);
      assertThatThrownBy(session::commit)
          .isInstanceOf(CommitOutcomeUnknownException.class)
          .hasMessageContainingAll("height 1 is unknown", "cannot sync (simulated)/log-");
    }
  }

  @Test
  void aFailedBackupLeavesTheSourceWorkingAndCanBeTriedAgain() {
    OperationScript source = new OperationScript(SYNCED, new SimulatedDisk(0), 0);
    source.open();
    source.commit(7);
    forEachCall(
        index -> {
          SimulatedDisk target = new SimulatedDisk(index);
          Fault fault = new Fault(target, index, false);
          Throwable thrown = catchThrowable(() -> source.db.backup(target));
          target.watch((call, name) -> {});
          if (fault.hasStruck()) {
            fault.isTheCauseOf(thrown);
            if (!target.list().contains("meta")) {
              assertThatThrownBy(() -> SYNCED.openReadOnly(target))
                  .isInstanceOf(NotAStoreException.class);
              source.db.backup(target);
            }
          }
          recover(SYNCED, target, source.ledger.copy()).close();
          return fault.hasStruck();
        });
    source.commit(1);
    source.verify();
    source.close();
  }

  @Test
  void aFailedReadIsNeverTakenForATornLogOrForDamage() {
    List<Crashed> all = killedWhileLogging();
    Crashed crashed = all.get(all.size() - 1);
    IOException error = new IOException("Input/output error");
    forEachCall(
        index -> {
          SimulatedDisk disk = crashed.disk.afterKill(0);
          int[] reads = {0};
          disk.watch(
              (call, name) -> {
                if (call == Call.READ && reads[0]++ == index) {
                  throw error;
                }
              });
          OperationScript script = new OperationScript(SYNCED, disk, crashed.ledger.copy(), 0);
          Throwable thrown = catchThrowable(() -> recover(script).close());
          if (thrown != null) {
            assertThat(thrown).isInstanceOf(StoreIoException.class).hasRootCause(error);
            recover(SYNCED, disk.afterKill(0), crashed.ledger.copy()).close();
          }
          return reads[0] > index;
        });
  }

  private static Crashed fresh() {
    return new Crashed(new SimulatedDisk(0), new SeededChain(SeededChain.Version.empty()));
  }

  private static void tour(OperationScript script) {
    script.load(false);
    script.load(true);
    script.commit(3);
    script.amend();
    script.commit(2);
    script.rollback(2);
    script.commit(3);
    script.compact();
    script.commit(1);
    script.rebuildTrie();
    script.commit(1);
  }

  /** Tries the calls from the first, for as long as there is one to fail. */
  private void forEachCall(IntPredicate attempt) {
    int index = 0;
    try {
      while (attempt.test(index)) {
        index++;
      }
    } catch (RuntimeException | AssertionError e) {
      throw new AssertionError("with a fault at call " + index + ": " + e, e);
    }
    assertThat(index).isPositive();
    faults += index;
  }

  /** Opens, does some work if there is any, and closes. Returns whether the fault was reached. */
  private static boolean failAt(
      int index, boolean full, Setup setup, Crashed start, Consumer<OperationScript> work) {
    SimulatedDisk disk = start.disk.afterKill(index);
    OperationScript script = new OperationScript(setup, disk, start.ledger.copy(), 1);
    Fault fault = new Fault(disk, index, full);
    Throwable thrown = catchThrowable(script::open);
    if (thrown == null && work == null) {
      assertThat(fault.hasStruck()).as("an error was swallowed").isFalse();
      return false;
    }
    if (thrown == null) {
      thrown = catchThrowable(() -> work.accept(script));
      if (thrown == null) {
        thrown = catchThrowable(script::close);
      } else {
        refusesWritesButReads(script, fault);
      }
    }
    if (thrown == null && !fault.hasStruck()) {
      return false;
    }
    fault.isTheCauseOf(thrown);
    assertThat(disk.isIdle()).as("all is closed").isTrue();
    if (!setup.background()) {
      assertThat(fault.laterCalls).isEmpty();
    }
    losesNothing(script, disk, index);
    return true;
  }

  private static void refusesWritesButReads(OperationScript script, Fault fault) {
    Nomt db = script.db;
    script.ledger.current().verify(db);
    try (Session session = db.beginSession()) {
      List<Runnable> writes =
          List.of(session::commit, db::sync, db::checkpoint, db::compact, () -> db.rollback(1));
      for (Runnable write : writes) {
        Throwable refusal = catchThrowable(write::run);
        fault.isTheCauseOf(refusal);
        assertThat(refusal).hasMessageContaining("takes no more writes until it is reopened");
      }
    }
    db.close();
  }

  /** Both if the power fails at once, and if it fails after the store has been reopened. */
  private static void losesNothing(OperationScript failed, SimulatedDisk disk, long seed) {
    recover(failed.setup, disk.afterPowerLoss(seed), failed.ledger.afterPowerLoss());
    disk.watch((call, name) -> {});
    OperationScript reopened = new OperationScript(failed.setup, disk, failed.ledger, seed);
    reopened.open();
    reopened.amend();
    reopened.sync();
    recover(failed.setup, disk.afterPowerLoss(seed), reopened.ledger.afterPowerLoss());
  }

  private static OperationScript recover(Setup setup, SimulatedDisk disk, SeededChain ledger) {
    return recover(new OperationScript(setup, disk, ledger, 0));
  }

  private static OperationScript recover(OperationScript script) {
    script.open();
    script.verify();
    return script;
  }

  /** Kills a store at each call from one commit to the next that starts a new segment. */
  private static List<Crashed> killedWhileLogging() {
    SimulatedDisk disk = new SimulatedDisk(0);
    OperationScript script = new OperationScript(SYNCED, disk, 2);
    script.open();
    script.commit(5);
    List<Crashed> crashes = new ArrayList<>();
    boolean[] rolled = {false};
    disk.watch(
        (call, name) -> {
          rolled[0] |= call == Call.CREATE;
          if (call != Call.READ && name.startsWith("log-")) {
            crashes.add(new Crashed(disk.afterKill(crashes.size()), script.ledger.copy()));
          }
        });
    while (!rolled[0]) {
      crashes.clear();
      script.commit(1);
    }
    return crashes;
  }
}
