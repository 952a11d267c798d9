package dev.nomt4j.internal.commit;

import dev.nomt4j.Head;
import dev.nomt4j.internal.block.PipelineThreads;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The commits that callers do not wait for. One thread at a time, the drainer, <em>makes</em> them
 * in order, and <em>reports</em> each by completing its result. Thread-safe.
 *
 * <p>Reporting runs the caller's actions. If one of those waits for the queue, the drainer makes
 * the commits at once and reports them afterwards, so actions never nest.
 */
public final class CommitQueue {
  private static final class Request {
    final FrozenOverlay overlay;
    final CompletableFuture<Head> result = new CompletableFuture<>();
    @Nullable Head head;
    @Nullable Throwable failure;

    Request(FrozenOverlay overlay) {
      this.overlay = overlay;
    }
  }

  private final Function<FrozenOverlay, Head> commit;

  // A request leaves each of these when that step has ended.
  private final Queue<Request> unmade = new ArrayDeque<>();
  private final Queue<Request> unreported = new ArrayDeque<>();

  private long added;
  private boolean closed;
  private boolean draining;
  private @Nullable Thread drainer;

  public CommitQueue(Function<FrozenOverlay, Head> commit) {
    this.commit = commit;
  }

  public CompletableFuture<Head> add(FrozenOverlay overlay) {
    Request request = new Request(overlay);
    Runnable drain = this::drain;
    boolean starts;
    synchronized (this) {
      if (closed) {
        throw new IllegalStateException("the store is closed");
      }
      unmade.add(request);
      unreported.add(request);
      added++;
      starts = !draining;
      draining = true;
    }
    if (starts) {
      PipelineThreads.runOrDo(drain);
    }
    return request.result;
  }

  /** Takes no more commits. Those that it has taken are still made. */
  public synchronized void close() {
    closed = true;
  }

  /** Tells whether any commit is still to be made. */
  public synchronized boolean hasUnmade() {
    return !unmade.isEmpty();
  }

  /** Returns when the commits that have been added so far have been made, or have failed. */
  public void awaitEarlier() {
    int toMake;
    synchronized (this) {
      if (drainer != Thread.currentThread()) {
        awaitReported(added);
        return;
      }
      toMake = unmade.size();
    }
    for (; toMake > 0; toMake--) {
      makeNext();
    }
  }

  private synchronized void awaitReported(long count) {
    boolean interrupted = false;
    while (added - unreported.size() < count) {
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
    for (Request request = nextToReport(); request != null; request = nextToReport()) {
      if (request.head == null && request.failure == null) {
        makeNext();
      }
      if (request.failure == null) {
        request.result.complete(request.head);
      } else {
        request.result.completeExceptionally(request.failure);
      }
      synchronized (this) {
        unreported.remove();
        notifyAll();
      }
    }
  }

  private void makeNext() {
    Request request;
    synchronized (this) {
      request = unmade.element();
    }
    try {
      request.head = commit.apply(request.overlay);
    } catch (RuntimeException | Error e) {
      request.failure = e;
    }
    synchronized (this) {
      unmade.remove();
    }
  }

  private synchronized @Nullable Request nextToReport() {
    Request request = unreported.peek();
    draining = request != null;
    drainer = draining ? Thread.currentThread() : null;
    return request;
  }
}
