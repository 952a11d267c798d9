package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Readers and fork builders race a committer. Every state must keep its sum and match its root. */
class RaceTest {
  private static final int ACCOUNTS = 200;
  private static final int COMMITS = Integer.getInteger("nomt4j.raceCommits", 400);

  private Nomt db;
  private final AtomicReference<Overlay> latestFork = new AtomicReference<>();
  private final AtomicBoolean done = new AtomicBoolean();
  private final AtomicInteger statesChecked = new AtomicInteger();

  @ParameterizedTest(name = "archive: {0}")
  @ValueSource(booleans = {false, true})
  void everyStateThatAnybodySeesIsWhole(boolean archive) throws Exception {
    Options options = archive ? Options.defaults().archive() : Options.defaults().history(6);
    db = Nomt.open(new MemoryVolume(), options, StoreWorkload.tiny(true));
    int commits = archive ? COMMITS / 4 : COMMITS;
    Session genesis = db.beginSession();
    for (int i = 0; i < ACCOUNTS; i++) {
      genesis.put(account(i), new byte[Long.BYTES]);
    }
    latestFork.set(genesis.freeze());
    db.commit(latestFork.get());
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> racers = new ArrayList<>();
    for (Consumer<Random> step :
        List.<Consumer<Random>>of(this::read, this::read, this::fork, this::fork)) {
      Random random = new Random(racers.size());
      racers.add(threads.submit(() -> repeat(step, random)));
    }
    try (Nomt store = db) {
      Random random = new Random(9);
      while ((store.stats().commits() < commits || statesChecked.get() < commits)
          && racers.stream().noneMatch(Future::isDone)) {
        tolerateLosing(this::commit, random);
      }
      done.set(true);
      for (Future<?> racer : racers) {
        racer.get();
      }
      assertThat(db.stats().checkpoints()).isPositive();
      assertThat(db.check().problems()).isEmpty();
    } finally {
      done.set(true);
      threads.shutdown();
    }
  }

  private void repeat(Consumer<Random> step, Random random) {
    while (!done.get()) {
      tolerateLosing(step, random);
    }
  }

  private static void tolerateLosing(Consumer<Random> step, Random random) {
    try {
      step.accept(random);
    } catch (StaleOverlayException e) {
      assertThat(e).hasMessageContaining("height");
    } catch (IllegalArgumentException e) {
      assertThat(e).hasMessageContaining("history window");
    }
  }

  private void commit(Random random) {
    switch (random.nextInt(12)) {
      case 0 -> db.rollback(db.head().height() > 3 ? 1 + random.nextInt(2) : 0);
      case 1, 2, 3 -> transfer(db.beginSession(), random);
      case 4 -> db.prune(Math.max(0, db.head().height() - 10));
      default -> db.commit(latestFork.get());
    }
    if (random.nextInt(8) == 0) {
      db.commit(transfer(db.beginSession(), random));
    }
  }

  private void fork(Random random) {
    Overlay parent = latestFork.get();
    boolean extend = parent.status() == Overlay.Status.FROZEN && parent.depth() < 6;
    Overlay fork = transfer(extend ? db.beginSession(parent) : db.beginSession(), random);
    if (random.nextInt(5) == 0) {
      fork.drop();
    } else {
      latestFork.set(fork);
    }
  }

  private void read(Random random) {
    int choice = random.nextInt(3);
    try (Snapshot snapshot =
        choice == 0
            ? db.snapshot()
            : choice == 1
                ? db.snapshot(latestFork.get())
                : db.snapshotAt(
                    Math.max(1, db.head().height() - random.nextInt(db.isArchive() ? 14 : 6)))) {
      State state = State.empty();
      long sum = 0;
      for (int i = 0; i < ACCOUNTS; i++) {
        byte[] balance = snapshot.get(account(i));
        state.keys().put(account(i), balance);
        sum += ByteBuffer.wrap(balance).getLong();
      }
      assertThat(sum).isZero();
      assertThat(snapshot.root()).isEqualTo(state.root(Scheme.BLAKE3));
      State.verifyScan(state.keys(), snapshot.scan(KeyRange.all()));
      byte[] key = account(random.nextInt(ACCOUNTS));
      assertThat(snapshot.prove(key).verify(snapshot.root()).get(key))
          .isEqualTo(state.keys().get(key));
      statesChecked.incrementAndGet();
    }
  }

  private static Overlay transfer(Session session, Random random) {
    try (session) {
      for (int i = 0; i < 10; i++) {
        byte[] key = account(random.nextInt(ACCOUNTS));
        long balance = ByteBuffer.wrap(session.get(key)).getLong() + (i % 2 == 0 ? 1 : -1);
        session.put(key, ByteBuffer.allocate(Long.BYTES).putLong(balance).array());
      }
      return session.freeze();
    }
  }

  private static byte[] account(int number) {
    return SampleKeys.key(number * 0x9E3779B9);
  }
}
