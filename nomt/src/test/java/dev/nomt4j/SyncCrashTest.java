package dev.nomt4j;

import static dev.nomt4j.SyncFuzzer.JOURNAL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.SimulatedDisk.Call;
import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Syncs a new store and then lets it catch up, and crashes a copy at each call that changes the
 * disk. {@code -Dnomt4j.seeds=N} runs more seeds.
 */
class SyncCrashTest {
  @AutoClose private final Logs logs = new Logs();

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("nomt4j.seeds", 1));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void aCrashLeavesTheOldHeadWithAllThatWasAcceptedOrTheNewHead(long seed) {
    Story story = new Story(seed, "");
    story.run();
    assertThat(story.crashes).isGreaterThan(100);
    assertThat(story.crashesAfterTheMove).isPositive();
    assertThat(logs.lines()).anyMatch(line -> line.matches("INFO .*sync-journal drops .*"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"keep", "aimAt", "resume"})
  void thatTakesTheSyncIn(String method) {
    assertThatThrownBy(() -> LongStream.range(0, 9).forEach(s -> new Story(s, method).run()))
        .isInstanceOf(CrashSimulation.BrokenPromise.class);
  }

  @Test
  void aFailedWriteOrSyncClosesTheSyncAndLosesNothingThatWasAccepted() {
    try (SyncPeer peer = new SyncPeer(1, Scheme.BLAKE3, 40)) {
      Head target = peer.grow(60, 0);
      for (int trial = 0; trial < 12; trial++) {
        SimulatedDisk disk = new SimulatedDisk(trial);
        Nomt db = open(disk, peer);
        ResumableSync failing = db.resumeSync(target);
        List<byte[]> accepted = new ArrayList<>(List.of(peer.serve(failing, 200)));
        int[] callsLeft = {trial % 3};
        disk.watch(
            (call, name) -> {
              if (callsLeft[0]-- == 0) {
                throw new IOException("the disk is full");
              }
            });
        assertThatThrownBy(() -> peer.serve(failing, 200))
            .isInstanceOf(StoreException.class)
            .hasMessageContaining(JOURNAL);
        assertThatThrownBy(failing::nextRequest).hasMessage("the sync is closed");

        accepted.add(peer.serve(db.resumeSync(target), 200));
        try (Nomt after = open(disk.afterPowerLoss(trial), peer)) {
          ResumableSync sync = after.resumeSync(target);
          assertThat(accepted).noneMatch(sync::accept);
          peer.complete(sync, 4000);
          assertThat(sync.finish()).isEqualTo(target);
        }
        db.close();
      }
    }
  }

  @Test
  void nothingOfAnEarlierJournalComesBackAfterACrash() {
    try (SyncPeer peer = new SyncPeer(1, Scheme.BLAKE3, 40)) {
      peer.grow(60, 0);
      peer.grow(30, 50);
      Head target = peer.grow(30, 50);
      SimulatedDisk disk = new SimulatedDisk(0);
      List<SimulatedDisk> crashed = new ArrayList<>();
      try (Nomt db = open(disk, peer)) {
        peer.replayInto(db, 1);
        try (ResumableSync outdated = db.resumeSync(target)) {
          peer.complete(outdated, 200);
        }
        peer.replayInto(db, 2);
        db.checkpoint();
        disk.watch(
            (call, name) ->
                LongStream.range(0, call.isSync() ? 12 : 0)
                    .forEach(seed -> crashed.add(disk.afterPowerLoss(seed << 20))));
        db.resumeSync(target);
      }
      assertThat(crashed).isNotEmpty();
      for (SimulatedDisk dead : crashed) {
        try (Nomt db = open(dead, peer)) {
          assertThat(db.resumeSync(target).progress()).isZero();
        }
      }
    }
  }

  private static Nomt open(SimulatedDisk disk, SyncPeer peer) {
    return Nomt.open(
        disk, Options.defaults().scheme(peer.store.scheme()), StoreWorkload.tiny(false, true));
  }

  private static final class Story implements SimulatedDisk.Watcher {
    int crashes;
    int crashesAfterTheMove;

    private final long seed;
    private final String skipsSyncIn;
    private final Random random;
    private final SyncPeer peer;
    private final SimulatedDisk disk;
    private final List<byte[]> accepted = new ArrayList<>();
    private Head base;
    private Head target;
    private boolean finishing;
    private AssertionError failure;

    Story(long seed, String skipsSyncIn) {
      this.seed = seed;
      this.skipsSyncIn = skipsSyncIn;
      random = new Random(new Random(seed).nextLong());
      peer = new SyncPeer(seed, Scheme.values()[(int) (seed % 3)], 40);
      disk = new SimulatedDisk(seed);
    }

    void run() {
      try (peer;
          Nomt db = create()) {
        base = db.head();
        target = peer.grow(60, 0);
        disk.watch(this);
        syncOnce(db);
        target = peer.grow(20, 40);
        syncOnce(db);
        disk.watch((call, name) -> {});
      }
      assertThat(disk.isIdle()).isTrue();
    }

    /** Every other store is an archive, which it remembers. */
    private Nomt create() {
      Options options = Options.defaults().scheme(peer.store.scheme());
      return Nomt.open(
          disk, seed % 2 == 0 ? options.archive() : options, StoreWorkload.tiny(false, true));
    }

    private void syncOnce(Nomt db) {
      ResumableSync sync = db.resumeSync(target);
      Head first = target;
      List<SyncRequest> requests = List.of(sync.nextRequest(), sync.nextRequest());
      accept(sync, peer.answer(requests.get(1), 150));
      Head next = peer.grow(15, 30);
      sync.follow(next);
      target = next;
      // Only a durable target lets this be accepted after a crash, once another has followed.
      byte[] ofNext = peer.at(next.height()).proveChunk(requests.get(1).lastKey(), 1).toBytes();
      returned(ofNext, peer.grow(15, 30));
      accept(sync, peer.at(first.height()).proveChunk(requests.get(0).firstKey(), 150).toBytes());
      sync.close();
      target = peer.store.head();
      sync = db.resumeSync(target);
      while (!sync.isComplete()) {
        try (SyncRequest request = sync.nextRequest()) {
          accept(sync, random.nextBoolean() ? peer.answer(request, 900) : peer.chunk(request, 900));
        }
      }
      finishing = true;
      base = sync.finish();
      finishing = false;
      accepted.clear();
      returned();
    }

    private void accept(ResumableSync sync, byte[] proof) {
      sync.accept(proof);
      accepted.add(proof);
      returned();
    }

    private void returned(byte[] trustedProof, Head laterTarget) {
      for (int i = 0; i < 3; i++) {
        attempt(
            "a new target",
            () -> {
              try (Nomt db = open(disk.afterPowerLoss(random.nextLong()), peer)) {
                db.resumeSync(laterTarget).accept(trustedProof);
              }
            });
      }
      returned();
    }

    private void returned() {
      before(Call.SYNC, "return");
      if (failure != null) {
        throw failure;
      }
    }

    @Override
    public void before(Call call, String name) {
      if (call != Call.READ) {
        attempt(call + " " + name, () -> recover(disk.afterPowerLoss(random.nextLong())));
        attempt(call + " " + name + ", killed", () -> recover(disk.afterKill(random.nextLong())));
      }
    }

    @Override
    public boolean skipsSync(boolean hasPending) {
      return StackWalker.getInstance()
          .walk(
              frames ->
                  frames
                      .filter(frame -> frame.getClassName().startsWith("dev.nomt4j.internal"))
                      .map(StackWalker.StackFrame::getMethodName)
                      .filter(method -> !method.equals("sync"))
                      .findFirst())
          .orElseThrow()
          .equals(skipsSyncIn);
    }

    /** Keeps a failure to itself, since the store that is running has done nothing wrong. */
    private void attempt(String place, Runnable crash) {
      try {
        if (failure == null) {
          crashes++;
          crash.run();
        }
      } catch (RuntimeException | AssertionError e) {
        String where = "seed " + seed + ", crash " + crashes + " (" + place + ")";
        failure = new CrashSimulation.BrokenPromise(where, e);
      }
    }

    /** Opens a crashed store and resumes. Now and then, the power fails after one more proof. */
    private void recover(SimulatedDisk dead) {
      try (Nomt db = open(dead, peer)) {
        if (db.head().equals(target)) {
          assertThat(finishing || base.equals(target)).as("a finish was under way").isTrue();
          assertThat(dead.list()).doesNotContain(JOURNAL);
          crashesAfterTheMove++;
        } else {
          assertThat(db.head()).isEqualTo(base);
          ResumableSync sync = db.resumeSync(target);
          assertThat(accepted).noneMatch(sync::accept);
          if (!sync.isComplete() && random.nextInt(4) == 0) {
            accepted.add(peer.serve(sync, 300));
            recover(dead.afterPowerLoss(random.nextLong()));
            accepted.remove(accepted.size() - 1);
          }
          if (!skipsSyncIn.isEmpty()) {
            return;
          }
          peer.complete(sync, 1 << 20);
          assertThat(sync.finish()).isEqualTo(target);
        }
        peer.verify(db);
      }
    }
  }
}
