package dev.nomt4j.trie.internal.page;

import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Numbered tasks that the caller works through, with whichever helpers turn up in time. */
public final class ParallelTasks implements Runnable {
  private final int count;
  private final IntConsumer task;
  private final AtomicInteger next = new AtomicInteger();
  private final AtomicInteger finished = new AtomicInteger();
  private final Thread caller = Thread.currentThread();
  private volatile @Nullable Throwable failure;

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
      } catch (RuntimeException | Error e) {
        break; // The caller's thread is enough, and must not leave earlier helpers behind.
      }
    }
    work.run();
    work.await();
    Throwable failure = work.failure;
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
        if (failure == null) {
          task.accept(index);
        }
      } catch (RuntimeException | Error e) {
        fail(e);
      } finally {
        if (finished.incrementAndGet() == count && !caller.equals(Thread.currentThread())) {
          LockSupport.unpark(caller);
        }
      }
    }
  }

  private synchronized void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
  }

  /** Needs no heap, unlike a semaphore, so it waits even when the tasks have used that up. */
  private void await() {
    boolean interrupted = false;
    while (finished.get() < count) {
      LockSupport.park(this);
      interrupted |= Thread.interrupted();
    }
    if (interrupted) {
      caller.interrupt();
    }
  }
}
