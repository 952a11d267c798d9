package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.internal.files.Tuning;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Many stores in one JVM, which share a few threads. */
@Timeout(120)
class SharedThreadsTest {
  private static final int THREADS = Math.max(4, Runtime.getRuntime().availableProcessors() / 2);
  private static final Tuning TUNING = StoreWorkload.tiny(true);

  @Test
  void checkpointsThatHangOnEveryThreadHoldUpNoOtherStore() throws InterruptedException {
    CompletableFuture<Void> disksAnswer = new CompletableFuture<>();
    Semaphore hanging = new Semaphore(0);
    AtomicBoolean helped = new AtomicBoolean();
    List<Nomt> stores = new ArrayList<>();
    try {
      for (int i = 0; i < THREADS + 36; i++) {
        SimulatedDisk disk = new SimulatedDisk(i);
        Nomt db = Nomt.open(disk, Options.defaults(), TUNING);
        stores.add(db);
        boolean hangs = i < THREADS;
        disk.watch(
            (call, name) -> {
              if (isCheckpointThread(Thread.currentThread())) {
                helped.compareAndSet(false, !hangs);
                hanging.release();
                disksAnswer.join();
              }
            });
        if (hangs) {
          commit(db, TUNING.checkpointLayers());
          hanging.acquire();
        } else {
          commit(db, 6 * TUNING.checkpointLayers());
          assertThat(db.stats().checkpoints()).isPositive();
        }
      }
      assertThat(Thread.getAllStackTraces().keySet())
          .filteredOn(SharedThreadsTest::isCheckpointThread)
          .hasSize(THREADS);

      disksAnswer.complete(null);
      // A store that was refused a thread asks again.
      while (!helped.get()) {
        commit(stores.get(THREADS), 1);
      }
    } finally {
      disksAnswer.complete(null);
      stores.forEach(Nomt::close);
    }
  }

  private static boolean isCheckpointThread(Thread thread) {
    return thread.getName().equals("nomt4j-checkpoint");
  }

  private static void commit(Nomt db, int count) {
    for (int i = 0; i < count; i++) {
      try (Session session = db.beginSession()) {
        session.put(key(i), new byte[8]);
        session.commit();
      }
    }
  }
}
