package dev.nomt4j.trie.internal.page;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ParallelTasksTest {
  @Test
  void aHelperThatCannotStartLeavesNoEarlierOneBehind() {
    Thread caller = Thread.currentThread();
    Semaphore helping = new Semaphore(0);
    AtomicInteger offers = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Executor oneThread =
        work -> {
          if (offers.getAndIncrement() > 0) {
            throw new OutOfMemoryError("unable to create native thread");
          }
          new Thread(work).start();
          helping.acquireUninterruptibly();
        };
    caller.interrupt();
    ParallelTasks.run(
        8,
        index -> {
          if (index == 0) {
            helping.release();
            while (done.get() < 7 || caller.getState() != Thread.State.WAITING) {
              Thread.onSpinWait();
            }
          }
          done.incrementAndGet();
        },
        oneThread,
        4);
    assertTrue(Thread.interrupted());
    assertEquals(8, done.get());
  }
}
