package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Blocks that are hashed and committed while the next is being written. */
class PipelineTest {
  private final SimulatedDisk disk = new SimulatedDisk(0);

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {0, 1, 2})
  void aPipelineGivesTheModelsRootsAndClosingWaitsForIt(int seed) {
    Scheme scheme = Scheme.values()[seed];
    StoreWorkload work = new StoreWorkload(seed, scheme, 900);
    State state = State.empty();
    List<State> states = new ArrayList<>();
    List<CompletableFuture<Head>> commits = new ArrayList<>();
    Options options = Options.defaults().scheme(scheme);
    try (Nomt db = Nomt.open(disk, options, StoreWorkload.tiny(true))) {
      Overlay tip = null;
      for (int height = 1; height <= 60; height++) {
        try (Session session = tip == null ? db.beginSession() : db.beginSession(tip)) {
          work.read(session, session.aux(), state);
          work.write(session, state, work.random.nextInt(height % 7 == 0 ? 2000 : 20), 20);
          states.add(state.copy());
          tip = session.freezeAsync();
          commits.add(db.commitAsync(tip));
        }
      }
    }
    for (int i = 0; i < commits.size(); i++) {
      assertThat(commits.get(i)).isCompletedWithValue(new Head(i + 1, states.get(i).root(scheme)));
    }
    try (Nomt db = Nomt.open(disk.afterPowerLoss(0), options, StoreWorkload.tiny(false));
        Snapshot head = db.snapshot()) {
      state.verify(head);
    }
  }

  @Test
  void aBlockIsNeitherAcknowledgedNorTheHeadBeforeItsSyncAndAFailedSyncDropsWhatWasBuiltOnIt() {
    IOException error = new IOException("Input/output error");
    CompletableFuture<Void> syncing = new CompletableFuture<>();
    CompletableFuture<Void> mayFail = new CompletableFuture<>();
    try (Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20))) {
      disk.watch(
          (call, name) -> {
            if (call == SimulatedDisk.Call.SYNC) {
              syncing.complete(null);
              mayFail.join();
              throw error;
            }
          });
      Overlay first = async(db.beginSession(), 1);
      CompletableFuture<Head> firstCommit = db.commitAsync(first);
      syncing.join();
      Overlay second = async(db.beginSession(first), 2);
      CompletableFuture<Head> secondCommit = db.commitAsync(second);
      Session third = db.beginSession(second);
      assertThat(third.get(key(1))).containsExactly(1);
      assertThat(second.root()).isEqualTo(third.previewRoot());
      assertThat(firstCommit).isNotDone();
      assertThat(db.head().height()).isZero();

      mayFail.complete(null);
      assertThatThrownBy(firstCommit::join)
          .hasCauseInstanceOf(CommitOutcomeUnknownException.class)
          .hasRootCause(error);
      assertThatThrownBy(secondCommit::join).hasRootCause(error);
      assertThat(List.of(first.status(), second.status(), third.status()))
          .containsOnly(Overlay.Status.DROPPED);
    }
  }

  @Test
  void aChildRunsBeforeItsParentIsHashedAndIsDroppedIfThatFails() {
    try (Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20))) {
      db.commit(async(db.beginSession(), 1));
    }
    IOException error = new IOException("Input/output error");
    CompletableFuture<Void> mayFail = new CompletableFuture<>();
    try (Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20))) {
      disk.watch(
          (call, name) -> {
            mayFail.join();
            throw error;
          });
      Overlay parent = async(db.beginSession(), 2);
      Session next = db.beginSession(parent);
      assertThat(next.get(key(2))).containsExactly(2);
      Overlay child = async(next, 3);
      Session grandchild = db.beginSession(child);
      Session recording = db.beginRecordingSession(child);
      CompletableFuture<Head> commit = db.commitAsync(child);
      assertThat(child).asString().contains("root=(not computed)", "FROZEN");

      mayFail.complete(null);
      assertThatThrownBy(parent::root).isInstanceOf(StoreIoException.class).hasRootCause(error);
      assertThatThrownBy(commit::join).hasRootCause(error);
      assertThatThrownBy(grandchild::freeze)
          .isInstanceOf(StaleOverlayException.class)
          .hasMessageContaining("could not be hashed");
      assertThatThrownBy(recording::freeze).isInstanceOf(StaleOverlayException.class);
      assertThat(db.stats().frozenOverlays()).isZero();
      disk.watch((call, name) -> {});
      assertThat(db.commit(async(db.beginSession(), 4)).height()).isEqualTo(2);
    }
  }

  @Test
  void anOverlayIsCommittedOnceAndARivalThatWaitsBehindItLoses() {
    try (Nomt db = Nomt.inMemory(Options.defaults())) {
      Overlay winner = async(db.beginSession(), 1);
      Overlay rival = async(db.beginSession(), 2);
      CompletableFuture<Head> won = db.commitAsync(winner);
      assertThatThrownBy(db.commitAsync(rival)::join)
          .hasCauseInstanceOf(StaleOverlayException.class);
      assertThat(won).isCompletedWithValue(db.head());
      assertThatThrownBy(db.commitAsync(winner)::join)
          .hasCauseInstanceOf(StaleOverlayException.class);
      assertThat(winner.status()).isEqualTo(Overlay.Status.COMMITTED);
    }
  }

  @Test
  void closingRefusesFurtherCommitsHoweverFastTheyComeAndMakesThoseBefore() {
    Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20));
    CompletableFuture<Void> mayWrite = new CompletableFuture<>();
    Overlay first = async(db.beginSession(), 1);
    first.root();
    disk.watch(
        (call, name) -> {
          if (call == SimulatedDisk.Call.WRITE) {
            mayWrite.join();
          }
        });
    CompletableFuture<Head> result = db.commitAsync(first);
    CompletableFuture<Void> closing =
        CompletableFuture.runAsync(db::close, task -> new Thread(task).start());
    assertThatThrownBy(
            () -> {
              while (true) {
                db.commitAsync(first);
                Thread.sleep(1);
              }
            })
        .hasMessage("the store is closed");
    mayWrite.complete(null);
    closing.join();
    assertThat(result.join().height()).isOne();
  }

  @Test
  void aRollbackAndAResultsOwnActionThatClosesTheStoreComeAfterTheQueuedCommits() {
    Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20));
    db.commit(async(db.beginSession(), 1));
    db.commitAsync(async(db.beginSession(), 2));
    assertThat(db.rollback(1).height()).isOne();

    Overlay parent = async(db.beginSession(), 3);
    Overlay child = async(db.beginSession(parent), 4);
    child.root();
    CompletableFuture<Void> mayWrite = new CompletableFuture<>();
    disk.watch((call, name) -> mayWrite.join());
    CompletableFuture<Void> closed = db.commitAsync(parent).thenRun(db::close);
    CompletableFuture<Head> last = db.commitAsync(child);
    mayWrite.complete(null);
    closed.join();
    assertThat(last.join().height()).isEqualTo(3);
  }

  @Test
  void actionsThatWaitForTheQueueRunInOrderAndNotInsideEachOther() {
    List<String> events = new ArrayList<>();
    CompletableFuture<Void> mayGoOn = new CompletableFuture<>();
    try (Nomt db = Nomt.inMemory(Options.defaults())) {
      db.addListener(head -> mayGoOn.join());
      Overlay tip = null;
      for (int number = 1; number <= 3; number++) {
        tip = async(tip == null ? db.beginSession() : db.beginSession(tip), number);
        db.commitAsync(tip)
            .thenAccept(
                head -> {
                  db.sync();
                  events.add(head.height() + " saw " + db.head().height());
                });
      }
      mayGoOn.complete(null);
    }
    assertThat(events).containsExactly("1 saw 3", "2 saw 3", "3 saw 3");
  }

  @Test
  void anAmendmentNeitherWaitsForQueuedCommitsNorDefeatsThem() {
    CompletableFuture<Void> mayCommit = new CompletableFuture<>();
    CompletableFuture<Void> acting = new CompletableFuture<>();
    CompletableFuture<Void> mayEnd = new CompletableFuture<>();
    try (Nomt db = Nomt.inMemory(Options.defaults())) {
      db.addListener(head -> mayCommit.join());
      Overlay first = async(db.beginSession(), 1);
      Overlay second = async(db.beginSession(first), 2);
      db.commitAsync(first)
          .thenRun(
              () -> {
                acting.complete(null);
                mayEnd.join();
              });
      CompletableFuture<Head> queued = db.commitAsync(second);
      mayCommit.complete(null);
      acting.join();
      try (Session amending = db.beginSession()) {
        assertThatThrownBy(amending::amend).isInstanceOf(StaleOverlayException.class);
      } finally {
        mayEnd.complete(null);
      }
      assertThat(queued.join().height()).isEqualTo(2);
    }
  }

  @Test
  void closingWaitsForARootThatIsStillBeingComputed() throws InterruptedException {
    Root expected;
    try (Nomt db = Nomt.open(disk, Options.defaults(), Tuning.of(8 << 20))) {
      db.commit(async(db.beginSession(), 1));
      expected = async(db.beginSession(), 2).root();
    }
    WatchedVolume volume = new WatchedVolume(disk, "");
    Nomt db = Nomt.open(volume, Options.defaults(), Tuning.of(8 << 20));
    CompletableFuture<Void> mayRead = new CompletableFuture<>();
    volume.watch((call, name) -> mayRead.join());
    Overlay overlay = async(db.beginSession(), 2);
    Thread closing = new Thread(db::close);
    closing.start();
    while (closing.isAlive() && closing.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    mayRead.complete(null);
    closing.join();
    assertThat(overlay.root()).isEqualTo(expected);
    assertThat(disk.isIdle()).isTrue();
  }

  private static Overlay async(Session session, int number) {
    session.put(key(number), new byte[] {(byte) number});
    return session.freezeAsync();
  }

  private static byte[] key(int number) {
    return SampleKeys.key(number);
  }
}
