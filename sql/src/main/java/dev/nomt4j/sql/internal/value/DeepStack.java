package dev.nomt4j.sql.internal.value;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs what recurses as deeply as a statement nests on a thread of ours, while the caller waits.
 * The limits on a statement are set so that this stack is always enough, even in the interpreter.
 * So no outcome depends on the caller's stack, or on what the JIT has compiled.
 */
public final class DeepStack {
  /** This is address space. Memory is taken only as far as the stack is used. */
  private static final long STACK_BYTES = 256L << 20;

  private static final int IDLE_SECONDS = 10;

  private static final Executor THREADS =
      new ThreadPoolExecutor(
          0,
          Integer.MAX_VALUE,
          IDLE_SECONDS,
          TimeUnit.SECONDS,
          new SynchronousQueue<>(),
          Worker::new);

  private static final class Worker extends Thread {
    Worker(Runnable work) {
      super(null, work, "nomt4j-sql-planner", STACK_BYTES, false);
      setDaemon(true);
      setContextClassLoader(DeepStack.class.getClassLoader());
    }
  }

  private DeepStack() {}

  /**
   * Gives the action's result, or throws what it threw. An interrupt stays set, and does not end
   * the wait.
   */
  public static <T extends @Nullable Object> T call(Supplier<T> action) {
    if (Thread.currentThread() instanceof Worker) {
      return action.get();
    }
    try {
      return CompletableFuture.supplyAsync(action, THREADS).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }
}
