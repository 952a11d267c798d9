package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Handles that are closed, closing, forgotten or interrupted, on real files and a small cache. */
@Timeout(120)
class HandleTest {
  private static final int KEYS = 400;
  private static final List<byte[]> ALL =
      IntStream.range(0, KEYS).mapToObj(SampleKeys::key).toList();

  @TempDir Path directory;
  private Nomt db;

  @BeforeEach
  void open() {
    Options options = Options.defaults().scheme(Scheme.SHA256).history(2);
    db = Nomt.open(new DiskVolume(directory), options, StoreWorkload.tiny(true));
    overwriteAll(db);
    db.checkpoint();
  }

  @AfterEach
  void close() {
    db.close();
  }

  @Test
  void aClosedHandleRefusesEveryUse() {
    Snapshot snapshot = db.snapshot();
    Session session = db.beginSession();
    Scan scan = snapshot.scan(KeyRange.all());
    List<Runnable> ofSnapshot = uses(snapshot);
    List<Runnable> ofSession = uses(session);
    for (int twice = 0; twice < 2; twice++) {
      scan.close();
      snapshot.close();
      session.close();
    }
    refused(List.of(scan::hasNext, scan::next), "the scan is closed");
    refused(ofSnapshot, "the snapshot is closed");
    refused(ofSession, "the session is closed");
    assertThat(db.stats().openHandles()).isZero();
  }

  @Test
  void aClosedStoreRefusesEveryUseOfItselfAndOfItsHandles() {
    Overlay overlay = db.beginSession().freeze();
    List<Runnable> uses = new ArrayList<>(uses(db.snapshot()));
    uses.addAll(uses(db.beginSession()));
    uses.addAll(List.of(db::head, db::oldestHeight, db::beginSession, db::snapshot, db::stats));
    uses.addAll(List.of(db::sync, db::checkpoint, db::compact, db::rebuildTrie, db::check));
    uses.addAll(List.of(db::beginImport, overlay::validate, () -> db.commit(overlay)));
    uses.addAll(List.of(() -> db.rollback(1), () -> db.changes(1), () -> db.snapshotAt(0)));
    uses.addAll(List.of(() -> db.snapshot(overlay), () -> db.backup(directory.resolve("copy"))));
    Nomt empty = Nomt.inMemory(Options.defaults());
    StateImport load = empty.beginImport();
    uses.addAll(List.of(() -> load.put(key(1), key(1)), () -> load.finish(1, null)));
    empty.close();
    load.close();
    db.close();
    refused(uses, "the store is closed");
    assertThat(overlay.status()).isEqualTo(Overlay.Status.DROPPED);
    assertThat(directory.resolve("copy")).doesNotExist();
  }

  @Test
  void readsThatRaceWithClosingASnapshotAreRightOrRefused() throws Exception {
    for (int round = 0; round < 8; round++) {
      Snapshot snapshot = db.snapshot();
      List<FutureTask<String>> readers =
          untilRefused(List.of(() -> verify(snapshot), () -> verify(snapshot)));
      overwriteAll(db);
      snapshot.close();
      db.compact(); // Reuses every page that it may.
      for (FutureTask<String> reader : readers) {
        assertThat(reader.get()).isEqualTo("the snapshot is closed");
      }
    }
    assertThat(db.check().problems()).isEmpty();
  }

  @Test
  void whateverRacesWithClosingTheStoreIsRightOrRefused() throws Exception {
    for (int round = 0; round < 6; round++) {
      Nomt closing = db;
      List<FutureTask<String>> users =
          untilRefused(
              List.of(
                  () -> overwriteAll(closing),
                  () -> verifyOldest(closing),
                  () -> assertEquals(List.of(), closing.check().problems()),
                  () -> closing.backup(new MemoryVolume()),
                  () -> {
                    closing.sync();
                    closing.stats();
                    LockSupport.parkNanos(100_000);
                  }));
      closing.close();
      open();
      db.compact(); // The next opener moves pages and deletes segments under any straggler.
      for (FutureTask<String> user : users) {
        assertThat(user.get()).isEqualTo("the store is closed");
      }
    }
    assertThat(db.check().problems()).isEmpty();
  }

  @Test
  void interruptsDisturbNeitherReadersNorTheCommitter() throws Exception {
    AtomicBoolean done = new AtomicBoolean();
    FutureTask<Object> writer =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 8; i++) {
                overwriteAll(db);
              }
              return db.compact();
            });
    Callable<Object> reading =
        () -> {
          while (!done.get()) {
            verifyOldest(db);
          }
          return null;
        };
    List<FutureTask<Object>> tasks =
        List.of(writer, new FutureTask<>(reading), new FutureTask<>(reading));
    List<Thread> threads = tasks.stream().map(Thread::new).toList();
    threads.forEach(Thread::start);
    while (!writer.isDone()) {
      threads.subList(0, 2).forEach(Thread::interrupt); // The second reader is a bystander.
      LockSupport.parkNanos(50_000);
    }
    done.set(true);
    for (FutureTask<Object> task : tasks) {
      task.get();
    }
    assertThat(db.head().height()).isEqualTo(9);
    assertThat(db.check().problems()).isEmpty();
  }

  @Test
  void aPendingInterruptStopsNothingAndStaysPending() {
    Thread.currentThread().interrupt();
    try {
      overwriteAll(db);
      db.rollback(1);
      db.compact();
      db.backup(directory.resolve("copy"));
      db.close();
      open();
      verifyOldest(db);
    } finally {
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void forgottenHandlesAreReportedWithTheirOriginAndGiveUpTheirSpace() {
    db.close();
    System.setProperty("nomt4j.traceHandles", "true");
    try (Logs logs = new Logs()) {
      open();
      List<Object> handles = new ArrayList<>(List.of(db.snapshot(), db.beginSession()));
      Scan scanOfAForgottenSnapshot = db.snapshot().scan(KeyRange.all());
      db.compact();
      assertThat(db.stats().openHandles()).isEqualTo(3);
      assertThat(db.stats().oldestHandleAge()).isPositive();
      handles.clear();
      awaitLeaks(2);
      assertThat(scanOfAForgottenSnapshot).toIterable().hasSize(KEYS);
      scanOfAForgottenSnapshot = null;
      awaitLeaks(3);
      assertThat(logs.lines())
          .hasSize(3)
          .containsOnly(
              "WARNING a snapshot was never closed", "WARNING a session was never closed");
      assertThat(logs.records.get(0).getThrown()).hasStackTraceContaining("forgottenHandlesAre");
    } finally {
      System.clearProperty("nomt4j.traceHandles");
    }
    db.compact();
    assertThat(db.stats().openHandles()).isZero();
    assertThat(db.stats().oldestHandleAge()).isEqualTo(Duration.ZERO);
    assertThat(db.stats().freeBytes()).isLessThan(db.stats().pageFileBytes() / 2);
  }

  private void awaitLeaks(int count) {
    while (db.stats().leakedHandles() < count && !Thread.currentThread().isInterrupted()) {
      System.gc();
    }
    assertThat(db.stats().leakedHandles()).isEqualTo(count);
  }

  /** Repeats each action on a thread of its own. Each task gives the message that stopped it. */
  private static List<FutureTask<String>> untilRefused(List<Runnable> actions)
      throws InterruptedException {
    CountDownLatch ranOnce = new CountDownLatch(actions.size());
    List<FutureTask<String>> tasks = new ArrayList<>();
    for (Runnable action : actions) {
      Callable<String> repeat =
          () -> {
            try {
              action.run();
            } finally {
              ranOnce.countDown();
            }
            try {
              while (true) {
                action.run();
              }
            } catch (IllegalStateException e) {
              return e.getMessage();
            }
          };
      tasks.add(new FutureTask<>(repeat));
      new Thread(tasks.get(tasks.size() - 1)).start();
    }
    ranOnce.await();
    return tasks;
  }

  private static void refused(List<Runnable> uses, String message) {
    for (Runnable use : uses) {
      assertThatIllegalStateException()
          .as("use %d", uses.indexOf(use))
          .isThrownBy(use::run)
          .withMessage(message);
    }
  }

  private static List<Runnable> uses(Snapshot snapshot) {
    List<Runnable> uses = reads(snapshot);
    uses.addAll(reads(snapshot.aux()));
    uses.addAll(List.of(() -> snapshot.prove(key(1)), () -> snapshot.prove(KeyRange.all())));
    return uses;
  }

  private static List<Runnable> uses(Session session) {
    Savepoint savepoint = session.savepoint();
    List<Runnable> uses = new ArrayList<>();
    for (KeyWriter space : List.of(session, session.aux())) {
      uses.addAll(reads(space));
      uses.addAll(List.of(() -> space.put(key(1), key(1)), () -> space.delete(key(1))));
    }
    uses.addAll(List.of(session::savepoint, session::previewRoot, session::freeze));
    uses.addAll(List.of(() -> session.rollbackTo(savepoint), () -> session.release(savepoint)));
    uses.add(session::commit);
    return uses;
  }

  private static List<Runnable> reads(KeyReader reader) {
    Scan scan = reader.scan(KeyRange.all());
    scan.hasNext();
    return new ArrayList<>(
        List.of(
            () -> reader.get(key(1)),
            () -> reader.getAll(ALL),
            () -> reader.prefetch(ALL),
            () -> reader.scan(KeyRange.all()),
            scan::hasNext,
            scan::next));
  }

  private static void overwriteAll(Nomt store) {
    try (Session session = store.beginSession()) {
      ALL.forEach(key -> session.put(key, valueAt(session.parentHeight() + 1)));
      session.commit();
    }
  }

  private static void verifyOldest(Nomt store) {
    try (Snapshot snapshot = store.snapshotAt(Math.max(1, store.oldestHeight()))) {
      verify(snapshot);
    } catch (IllegalArgumentException overtaken) {
      assertThat(overtaken).hasMessageContaining("outside the history window");
    }
  }

  private static void verify(Snapshot snapshot) {
    byte[] expected = valueAt(snapshot.height());
    snapshot.getAll(ALL).forEach(value -> assertArrayEquals(expected, value));
    Scan scan = snapshot.scan(KeyRange.all());
    ALL.forEach(key -> assertArrayEquals(expected, scan.next().value()));
  }

  private static byte[] valueAt(long height) {
    byte[] value = new byte[40];
    Arrays.fill(value, (byte) height);
    return value;
  }
}
