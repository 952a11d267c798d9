package dev.nomt4j.internal.commit;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.PipelineThreads;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The commits that callers do not wait for, made in order by one thread at a time. Thread-safe. */
public final class CommitQueue {
  private record Request(FrozenOverlay overlay, CompletableFuture<Head> result) {}

  private final Function<FrozenOverlay, Head> commit;
  private final Queue<Request> waiting = new ArrayDeque<>();
  // How many commits have been asked for, have been made or have failed, and have had their results
  // completed.
  private long added;
  private long finished;
  private long completed;
  private boolean closed;
  private boolean draining;
  private @Nullable Thread drainer;

  public CommitQueue(Function<FrozenOverlay, Head> commit) {
    this.commit = commit;
  }

  public CompletableFuture<Head> add(FrozenOverlay overlay) {
    Request request = new Request(overlay, new CompletableFuture<>());
    Runnable drain = this::drain;
    boolean starts;
    synchronized (this) {
      if (closed) {
        throw new IllegalStateException("the store is closed");
      }
      waiting.add(request);
      added++;
      starts = !draining;
      draining = true;
    }
    if (starts) {
      PipelineThreads.runOrDo(drain);
    }
    return request.result();
  }

  /** Takes no more commits. Those that it has taken are still made. */
  public synchronized void close() {
    closed = true;
  }

  /** Returns when the commits that have been added so far have been made, or have failed. */
  public void awaitEarlier() {
    long target;
    boolean isDrainer;
    synchronized (this) {
      target = added;
      isDrainer = drainer == Thread.currentThread();
    }
    if (isDrainer) {
      // An action that depends on a result is calling, and nobody else will go on meanwhile.
      while (finishedCount() < target) {
        perform(Objects.requireNonNull(next()));
      }
    } else {
      awaitFinished(target);
    }
  }

  private synchronized long finishedCount() {
    return finished;
  }

  private synchronized void awaitFinished(long target) {
    boolean interrupted = false;
    while (completed < target) {
      try {
        wait();
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void drain() {
    for (Request request = next(); request != null; request = next()) {
      perform(request);
    }
  }

  private void perform(Request request) {
    Head head = null;
    Throwable failure = null;
    try {
      head = commit.apply(request.overlay());
    } catch (RuntimeException | Error e) {
      failure = e;
    }
    synchronized (this) {
      finished++;
    }
    if (failure == null) {
      request.result().complete(head);
    } else {
      request.result().completeExceptionally(failure);
    }
    synchronized (this) {
      completed++;
      notifyAll();
    }
  }

  private synchronized @Nullable Request next() {
    Request request = waiting.poll();
    draining = request != null;
    drainer = draining ? Thread.currentThread() : null;
    return request;
  }
}
