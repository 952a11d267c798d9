package dev.nomt4j.trie.internal.page;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;

/** Numbered tasks that the caller works through, with whichever helpers turn up in time. */
public final class ParallelTasks implements Runnable {
  private final int count;
  private final IntConsumer task;
  private final AtomicInteger next = new AtomicInteger();
  private final Semaphore finished = new Semaphore(0);
  private final AtomicReference<Throwable> failure = new AtomicReference<>();

  private ParallelTasks(int count, IntConsumer task) {
    this.count = count;
    this.task = task;
  }

  /** Returns, or throws the first failure, once no thread is in a task. */
  public static void run(int count, IntConsumer task, Executor helpers, int parallelism) {
    ParallelTasks work = new ParallelTasks(count, task);
    for (int i = 1; i < Math.min(parallelism, count); i++) {
      try {
        helpers.execute(work);
      } catch (RejectedExecutionException e) {
        break; // The caller's thread is enough.
      }
    }
    work.run();
    work.finished.acquireUninterruptibly(count);
    Throwable failure = work.failure.get();
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure != null) {
      throw (RuntimeException) failure;
    }
  }

  @Override
  public void run() {
    for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
      try {
        if (failure.get() == null) {
          task.accept(index);
        }
      } catch (RuntimeException | Error e) {
        failure.compareAndSet(null, e);
      } finally {
        finished.release();
      }
    }
  }
}
