package dev.nomt4j.overlay.internal.frozen;

import dev.nomt4j.trie.Root;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/**
 * What hashing tells of an overlay's state: at once, or when some work has been done. Whoever needs
 * the result does that work, unless another thread has begun it. Thread-safe.
 */
public final class HashedState {
  /** A state's root, and its number of keys. */
  public record Result(Root root, long keyCount) {}

  private final @Nullable Result known;
  private final @Nullable FutureTask<Result> work;

  HashedState(Root root, long keyCount) {
    known = new Result(root, keyCount);
    work = null;
  }

  HashedState(Callable<Result> hashing) {
    known = null;
    work = new FutureTask<>(hashing);
  }

  /** Tells whether the work has ended, well or not. */
  public boolean isDone() {
    return work == null || work.isDone();
  }

  /** Returns once the work has ended, and tells whether that went well. */
  public boolean await() {
    try {
      if (work != null) {
        finish();
      }
      return true;
    } catch (ExecutionException e) {
      return false;
    }
  }

  /** Waits for the result, or throws what the work threw. */
  Result get() {
    if (known != null) {
      return known;
    }
    try {
      return finish();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) Objects.requireNonNull(e.getCause());
    }
  }

  /** Returns the root for a message, without waiting. */
  @Override
  public String toString() {
    return isDone() && await() ? get().root().toString() : "(not computed)";
  }

  private Result finish() throws ExecutionException {
    FutureTask<Result> task = Objects.requireNonNull(work);
    task.run();
    boolean interrupted = false;
    try {
      while (true) {
        try {
          return task.get();
        } catch (InterruptedException e) {
          interrupted = true;
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
