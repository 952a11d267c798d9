package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A node that syncs, follows the chain for a while, falls behind and syncs again, with answers that
 * are late, lost, repeated and unasked for. {@code -Dnomt4j.seeds=N} runs more seeds.
 */
class SyncModelTest {
  private record Answer(SyncRequest request, byte[] bytes) {}

  private final MemoryVolume volume = new MemoryVolume();
  private final List<Answer> underWay = new ArrayList<>();
  private long seed;
  private SyncPeer peer;
  private Random random;
  private Nomt db;
  private ResumableSync sync;

  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("nomt4j.seeds", 4));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everySyncEndsWithTheStateOfItsLastTarget(long chosen) {
    seed = chosen;
    peer = new SyncPeer(seed, Scheme.values()[(int) (seed % 3)], seed % 4 == 0 ? 400 : 60);
    random = peer.workload.random;
    peer.grow(400, 10);
    open();
    for (int round = 0; round < 3; round++) {
      Head before = db.head();
      if (db.isArchive()) {
        db.prune(before.height());
      }
      sync = db.resumeSync(grow());
      for (int step = 0; step < 60; step++) {
        step();
        assertThat(db.head()).isEqualTo(before);
      }
      peer.complete(sync, 4000);
      underWay.forEach(late -> assertThat(sync.accept(late.bytes)).isFalse());
      underWay.clear();
      assertThat(sync.finish()).isEqualTo(sync.target()).isEqualTo(db.head());
      peer.verify(db);
      goOn();
    }
    db.close();
    peer.close();
  }

  private void step() {
    switch (random.nextInt(16)) {
      case 0, 1 -> sync.follow(grow());
      case 2 -> sync.follow(anyTarget());
      case 3 -> resume();
      case 4 -> volunteer();
      case 5 -> finishTooEarly();
      case 6, 7, 8, 9, 10 -> ask();
      default -> deliver();
    }
  }

  /** Some blocks are empty, and some empty the state. */
  private Head grow() {
    return random.nextInt(12) == 0
        ? peer.grow(800, 100)
        : peer.grow(20 * random.nextInt(4), random.nextInt(60));
  }

  private Head anyTarget() {
    long lowest = db.head().height() + 1;
    return peer.head(random.nextLong(lowest, peer.store.head().height() + 1));
  }

  private void ask() {
    SyncRequest request = sync.nextRequest();
    assertThat(request == null).isEqualTo(sync.isComplete());
    if (request != null) {
      assertThat(request.target()).isEqualTo(sync.target());
      int bytes = 1 + random.nextInt(1500);
      byte[] answer =
          random.nextInt(4) == 0 ? peer.chunk(request, bytes) : peer.answer(request, bytes);
      underWay.add(new Answer(request, answer));
    }
  }

  private void deliver() {
    if (underWay.isEmpty()) {
      return;
    }
    Answer answer = underWay.remove(random.nextInt(underWay.size()));
    double before = sync.progress();
    if (random.nextInt(8) > 0) {
      sync.accept(answer.bytes);
      assertThat(sync.accept(answer.bytes)).as("a second time").isFalse();
    }
    assertThat(sync.progress()).isBetween(before, 1.0);
    if (random.nextInt(8) > 0) {
      answer.request.close();
    }
  }

  private void volunteer() {
    List<KeyRange> ranges = new ArrayList<>();
    for (int i = 0; i < 2; i++) {
      byte[][] ends = {peer.workload.key(), peer.workload.key()};
      Arrays.sort(ends, Arrays::compareUnsigned);
      ranges.add(KeyRange.between(ends[0], Arrays.copyOf(ends[1], ends[1].length + 1)));
    }
    List<byte[]> keys = List.of(peer.workload.key());
    sync.accept(peer.at(sync.target().height()).prove(keys, ranges).toBytes());
  }

  private void finishTooEarly() {
    if (!sync.isComplete()) {
      assertThatIllegalStateException().isThrownBy(sync::finish);
    }
  }

  private void resume() {
    double before = sync.progress();
    Head target = sync.target();
    if (random.nextBoolean()) {
      sync.close();
    } else {
      db.close();
      open();
    }
    sync = db.resumeSync(target);
    assertThat(sync.progress()).isEqualTo(before);
  }

  /** Commits, reads the past and rolls back, from the head that a sync has left. */
  private void goOn() {
    long synced = db.head().height();
    grow();
    grow();
    peer.replayInto(db, synced + 2);
    if (random.nextBoolean()) {
      db.close();
      open();
    }
    assertThat(db.oldestHeight()).isEqualTo(synced);
    try (Snapshot past = db.snapshotAt(synced)) {
      peer.state(synced).verify(past);
    }
    db.rollback(random.nextInt(3));
    peer.verify(db);
  }

  private void open() {
    Options options = Options.defaults().scheme(peer.store.scheme());
    options = seed % 4 >= 2 ? options.archive() : options;
    db = Nomt.open(volume, options, StoreWorkload.tiny(false, seed % 2 == 0));
  }
}
