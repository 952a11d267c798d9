package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.MutableInteger;
import org.agrona.collections.MutableLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Undoing and recovering more than fits in memory. */
class StreamingTest {
  private static final Tuning STREAMS = StoreWorkload.tiny(false, true);
  private static final int LONG_VALUE_BYTES = 100 << 10;

  private final List<State> states = new ArrayList<>(List.of(State.empty()));
  private StoreWorkload work;
  private Options options;

  @ParameterizedTest(name = "seed {0}")
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void aReadOnlyOpenerReadsProvesFreezesAndBacksUpALogThatItCannotHold(int seed) {
    SimulatedDisk disk = killedAfterALongChain(seed);
    disk.watch((call, name) -> assertThat(call).isEqualTo(SimulatedDisk.Call.READ));
    try (Nomt db = Nomt.open(disk, options.readOnly(true), STREAMS)) {
      verify(db);
      assertThat(db.stats().unsettledBytes()).isLessThanOrEqualTo(STREAMS.replayBytes());
      State state = states.get(states.size() - 1).copy();
      Overlay tip = null;
      for (int depth = 0; depth < 2; depth++) {
        try (Session session = tip == null ? db.beginSession() : db.beginSession(tip)) {
          work.write(session, state, 60, 40);
          work.read(session, session.aux(), state);
          tip = session.freeze();
          assertThat(tip.root()).isEqualTo(state.root(db.scheme()));
        }
      }
      MemoryVolume copy = new MemoryVolume();
      db.backup(copy);
      try (Nomt restored = Nomt.open(copy, options, STREAMS)) {
        verify(restored);
      }
    }
  }

  @Test
  void aDiskThatFillsAtAnyPointOfRecoveryLeavesTheStoreReadableAndWhole() {
    SimulatedDisk killed = killedAfterALongChain(6);
    IOException full = new IOException("No space left on device");
    try (Logs logs = new Logs()) {
      for (int room = 0; ; room = 2 * room + 1) {
        SimulatedDisk disk = killed.afterKill(0);
        MutableInteger left = new MutableInteger(room);
        disk.watch(
            (call, name) -> {
              if (call == SimulatedDisk.Call.WRITE
                  && name.equals("pages")
                  && left.decrementAndGet() < 0) {
                throw full;
              }
            });
        try (Nomt db = Nomt.open(disk, options, STREAMS)) {
          verify(db);
          if (left.get() >= 0) {
            assertThat(room).isPositive();
            assertThat(db.beginSession().commit().height()).isEqualTo(states.size());
            return;
          }
          assertThatThrownBy(db::checkpoint)
              .isInstanceOf(StoreIoException.class)
              .hasRootCause(full);
          assertThat(logs.lines()).contains("SEVERE a checkpoint of (simulated) failed");
        }
        try (Nomt db = Nomt.open(disk.afterPowerLoss(room), options, STREAMS)) {
          verify(db);
        }
      }
    }
  }

  @Test
  void damageToALogThatASnapshotReadsFromIsAnErrorAndNeverAWrongValue() {
    SimulatedDisk disk = killedAfterALongChain(7);
    try (Nomt db = Nomt.open(disk, options, STREAMS);
        Snapshot past = db.snapshotAt(2)) {
      for (String name : disk.list()) {
        if (name.startsWith("log-")) {
          byte[] bytes = disk.bytes(name);
          for (int at = 200; at < bytes.length; at += 997) {
            bytes[at] ^= 1;
          }
          disk.replace(name, bytes);
        }
      }
      int errors = 0;
      for (int i = 0; i < 300; i++) {
        byte[] key = work.key();
        try {
          assertThat(past.get(key)).isEqualTo(states.get(2).keys().get(key));
        } catch (StoreDamagedException e) {
          assertThat(e).hasMessageContaining("/log-");
          errors++;
        }
      }
      assertThat(errors).isPositive();
      assertThatThrownBy(() -> db.rollback(states.size() - 3))
          .isInstanceOf(StoreDamagedException.class);
      assertThat(db.beginSession().commit().height()).isEqualTo(states.size());
    }
  }

  @Test
  void severalHeapsOfChangesAreListedReadAndUndoneAndALogOfThatSizeRecovered(
      @TempDir Path directory) throws Exception {
    Jvm.run(StreamingTest.class, "-Xmx32m", "undo", directory.resolve("undo"));
    Jvm.run(StreamingTest.class, "-Xmx400m", "crash", directory.resolve("crash"));
    Jvm.run(StreamingTest.class, "-Xmx32m", "recover", directory.resolve("crash"));
  }

  @Test
  void aListOfChangesCountsLongValuesAsTheCollectorDoes(@TempDir Path directory) throws Exception {
    Jvm.run(StreamingTest.class, "-Xmx64m -XX:+UseG1GC", "list", directory);
  }

  @Test
  void tenTimesTheCommitsAreHashedAndUndoneWithAboutTenTimesTheTraffic() {
    long[] small = traffic(60);
    long[] large = traffic(600);
    assertThat(large[0]).as("bytes read for a proof").isLessThan(15 * small[0]);
    assertThat(large[1]).as("bytes written by a rollback").isLessThan(15 * small[1]);
  }

  private static long[] traffic(int commits) {
    try (Nomt db = Nomt.inMemory(Options.defaults().history(commits).memoryBudget(16 << 20))) {
      for (int round = 0; round <= commits; round++) {
        try (Session session = db.beginSession()) {
          for (int i = 0; i < (round == 0 ? 150 * commits : 150); i++) {
            session.put(
                SampleKeys.key(Integer.reverse(round == 0 ? i : i * commits + round - 1)),
                new byte[round % 8]);
          }
          session.commit();
        }
      }
      db.checkpoint();
      Stats before = db.stats();
      try (Snapshot past = db.snapshotAt(1)) {
        past.prove(key(0)).verify(past.root());
      }
      long read = db.stats().bytesRead() - before.bytesRead();
      db.rollback(commits);
      return new long[] {read, db.stats().bytesWritten() - before.bytesWritten()};
    }
  }

  public static void main(String[] arguments) {
    Path directory = Path.of(arguments[1]);
    Options small =
        Options.defaults().scheme(Scheme.SHA256).memoryBudget(8 << 20).syncCommits(false);
    switch (arguments[0]) {
      case "undo" -> undoInASmallHeap(Nomt.open(directory, small));
      case "list" -> listInASmallHeap(Nomt.open(directory, small));
      case "crash" -> {
        Nomt db = Nomt.open(directory, small);
        db.addListener(head -> Runtime.getRuntime().halt(0));
        Session session = db.beginSession();
        fill(session, 0, 400, LONG_VALUE_BYTES);
        fill(session, 400, 200_000, 8);
        session.commit();
      }
      default -> {
        for (boolean readOnly : new boolean[] {true, false}) {
          try (Nomt db = Nomt.open(directory, small.readOnly(readOnly));
              Snapshot head = db.snapshot()) {
            assertThat(db.stats().keys()).isEqualTo(200_000);
            assertThat(head.prove(key(7)).verify(head.root()).get(key(7)))
                .hasSize(LONG_VALUE_BYTES);
          }
        }
      }
    }
  }

  private static void undoInASmallHeap(Nomt db) {
    for (int first = 0; first < 500; first += 25) {
      commit(db, first, first + 25, LONG_VALUE_BYTES);
    }
    Head full = db.head();
    Session deleter = db.beginSession();
    fill(deleter, 0, 500, -1);
    Overlay deletes = deleter.freeze();
    assertThatThrownBy(deletes::changes).hasMessageContaining("use forEachChange");
    db.commit(deletes);
    assertThatThrownBy(deletes::changes).hasMessageContaining("use forEachChange");
    for (int first = 500; first < 200_000; first += 10_000) {
      commit(db, first, first + 10_000, 8);
    }
    MutableLong listed = new MutableLong();
    db.forEachChange(full.height() + 1, change -> listed.addAndGet(change.before().length));
    assertThat(listed.get()).isEqualTo(500L * LONG_VALUE_BYTES);
    assertThatThrownBy(() -> db.changes(full.height() + 1))
        .hasMessageContaining("use forEachChange");
    try (Snapshot past = db.snapshotAt(full.height())) {
      assertThat(past.prove(key(7)).verify(full.root()).get(key(7))).hasSize(LONG_VALUE_BYTES);
      assertThat(past.get(key(700))).isNull();
    }
    assertThat(db.rollback((int) (db.head().height() - full.height()))).isEqualTo(full);
    assertThat(db.stats().keys()).isEqualTo(500);
    db.close();
  }

  /** Each value takes a whole region of G1, which is twice its length. */
  private static void listInASmallHeap(Nomt db) {
    int length = 513 << 10;
    for (int first = 0; first < 72; first += 4) {
      commit(db, first, first + 4, length);
    }
    commit(db, 0, 64, -1);
    assertThatThrownBy(() -> db.changes(db.head().height()))
        .hasMessageContaining("use forEachChange");

    Session deleter = db.beginSession();
    fill(deleter, 64, 72, -1);
    Overlay fitting = deleter.freeze();
    assertThat(fitting.changes())
        .extracting(change -> change.before().length)
        .hasSize(8)
        .containsOnly(length);
    assertThat(db.changes(db.commit(fitting).height())).isEqualTo(fitting.changes());
    db.close();
  }

  private static void commit(Nomt db, int from, int to, int length) {
    try (Session session = db.beginSession()) {
      fill(session, from, to, length);
      session.commit();
    }
  }

  private static void fill(Session session, int from, int to, int length) {
    for (int i = from; i < to; i++) {
      if (length < 0) {
        session.delete(key(i));
      } else {
        session.put(key(i), new byte[length]);
      }
    }
  }

  private static byte[] key(int number) {
    return ByteBuffer.allocate(32).putInt(number << 13).array();
  }

  /** Leaves two blocks in the trees and ten in the log, among them deletes of nearly everything. */
  private SimulatedDisk killedAfterALongChain(int seed) {
    Scheme scheme = Scheme.values()[seed % 3];
    work = new StoreWorkload(seed, scheme, 900);
    options = Options.defaults().scheme(scheme);
    SimulatedDisk disk = new SimulatedDisk(seed);
    List<SimulatedDisk> killed = new ArrayList<>();
    try (Nomt db = Nomt.open(disk, options, STREAMS)) {
      Overlay tip = null;
      for (int height = 1; height <= 12; height++) {
        try (Session session = tip == null ? db.beginSession() : db.beginSession(tip)) {
          State state = states.get(height - 1).copy();
          work.write(
              session,
              state,
              height == 3 ? 3 : work.random.nextInt(1200),
              seed % 2 == 0 && height > 8 ? 95 : 20);
          states.add(state);
          tip = session.freeze();
        }
        if (height == 2) {
          db.commit(tip);
          db.checkpoint();
        }
      }
      db.addListener(head -> killed.add(disk.afterKill(seed)));
      db.commit(tip);
    }
    return killed.get(0);
  }

  private void verify(Nomt db) {
    int head = states.size() - 1;
    assertThat(db.stats().keys()).isEqualTo(states.get(head).keys().size());
    assertThat(db.check().problems()).isEmpty();
    for (int height : new int[] {head, head - 1, 1}) {
      try (Snapshot snapshot = db.snapshotAt(height)) {
        states.get(height).verify(snapshot);
        work.read(snapshot, snapshot.aux(), states.get(height));
        work.prove(snapshot, states.get(height));
      }
    }
  }
}
