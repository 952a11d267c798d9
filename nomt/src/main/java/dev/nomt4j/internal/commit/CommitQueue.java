package dev.nomt4j.internal.commit;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.PipelineThreads;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The commits that callers do not wait for, made in order by one thread at a time. Thread-safe. */
public final class CommitQueue {
  private record Request(FrozenOverlay overlay, CompletableFuture<Head> result) {}

  private final Function<FrozenOverlay, Head> commit;
  private final Queue<Request> waiting = new ArrayDeque<>();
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
      waiting.add(request);
      starts = !draining;
      draining = true;
    }
    if (starts) {
      PipelineThreads.runOrDo(drain);
    }
    return request.result();
  }

  /** Returns when no commit is left, or at once on the thread that makes them. */
  public synchronized void awaitEmpty() {
    boolean interrupted = false;
    while (draining && drainer != Thread.currentThread()) {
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
      try {
        request.result().complete(commit.apply(request.overlay()));
      } catch (RuntimeException | Error e) {
        request.result().completeExceptionally(e);
      }
    }
  }

  private synchronized @Nullable Request next() {
    Request request = waiting.poll();
    draining = request != null;
    drainer = draining ? Thread.currentThread() : null;
    notifyAll();
    return request;
  }
}
