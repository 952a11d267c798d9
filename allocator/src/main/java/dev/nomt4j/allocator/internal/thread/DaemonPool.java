package dev.nomt4j.allocator.internal.thread;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * A bounded number of threads that all stores of a JVM share. They start on demand and end when
 * idle, so a pool is never closed. Thread-safe.
 *
 * <p>A {@code ThreadPoolExecutor} will not do: when a thread cannot start, it throws, and may or
 * may not have kept the task.
 */
public final class DaemonPool {
  private static final Duration IDLE_TIME = Duration.ofSeconds(10);

  private final ThreadFactory factory;
  private final int maxThreads;
  private final int backlog;
  private final long idleNanos;
  private final Queue<Runnable> waiting;
  private int threads;

  /** Tasks that wait or run. */
  private int unfinished;

  /** Creates a pool in which up to {@code backlog} tasks may wait while all threads are busy. */
  public DaemonPool(String name, int maxThreads, int backlog) {
    this(new DetachedThreads(name), maxThreads, backlog, IDLE_TIME);
  }

  DaemonPool(ThreadFactory factory, int maxThreads, int backlog, Duration idleTime) {
    this.factory = factory;
    this.maxThreads = maxThreads;
    this.backlog = backlog;
    idleNanos = idleTime.toNanos();
    waiting = new ArrayDeque<>(maxThreads + backlog);
  }

  /**
   * Offers a task, and tells whether it was taken. A task that was taken runs once; any other,
   * never. It is refused if the pool is full, or has no thread and cannot start one.
   */
  public synchronized boolean offer(Runnable task) {
    if (unfinished >= threads && threads < maxThreads) {
      tryToStartThread();
    }
    if (threads == 0 || unfinished >= threads + backlog) {
      return false;
    }
    waiting.add(task);
    unfinished++;
    notify();
    return true;
  }

  private void tryToStartThread() {
    try {
      factory.newThread(this::work).start();
      threads++;
    } catch (OutOfMemoryError | SecurityException e) {
      // The process is at a limit, perhaps only for a moment. The next offer tries again.
    }
  }

  private void work() {
    while (runNext()) {
      finished();
    }
  }

  /** Has a frame of its own, so that a thread that waits has forgotten its last task. */
  private boolean runNext() {
    Runnable task = take();
    if (task == null) {
      return false;
    }
    try {
      task.run();
    } catch (Throwable e) {
      report(e);
    }
    return true;
  }

  /** Returns the next task, or null once this thread has idled for long and left the pool. */
  private synchronized @Nullable Runnable take() {
    long deadline = System.nanoTime() + idleNanos;
    while (waiting.isEmpty()) {
      long leftNanos = deadline - System.nanoTime();
      if (leftNanos <= 0) {
        threads--;
        return null;
      }
      try {
        TimeUnit.NANOSECONDS.timedWait(this, leftNanos);
      } catch (InterruptedException | OutOfMemoryError e) {
        // The thread serves every store, so nobody's interrupt ends it, even on a full heap.
      }
    }
    Thread.interrupted();
    return waiting.remove();
  }

  private synchronized void finished() {
    unfinished--;
  }

  /** Reports a failure as if it had ended the thread, which other tasks still count on. */
  private static void report(Throwable failure) {
    try {
      Thread thread = Thread.currentThread();
      thread.getUncaughtExceptionHandler().uncaughtException(thread, failure);
    } catch (Throwable e) {
      // The JVM ignores what a handler throws, too.
    }
  }
}
