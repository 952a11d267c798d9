package dev.nomt4j.internal.read;

import dev.nomt4j.internal.monitor.Diagnostics;
import java.lang.System.Logger.Level;
import java.lang.ref.PhantomReference;
import java.lang.ref.ReferenceQueue;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** The open sessions and snapshots of a store. Thread-safe. */
public final class Leases implements AutoCloseable {
  private static final String TRACE_PROPERTY = "nomt4j.traceHandles";

  /** Threads that open handles at the same time mostly use different lists. */
  private final PinList[] open = new PinList[16];

  private final ReferenceQueue<Lease> unreachable = new ReferenceQueue<>();
  private final LongAdder leaked = new LongAdder();
  private final boolean tracing = Boolean.getBoolean(TRACE_PROPERTY);
  private volatile boolean closed;

  public Leases() {
    for (int i = 0; i < open.length; i++) {
      open[i] = new PinList();
    }
  }

  Pin pin(Lease lease, String kind, StateView view, Runnable onRelease) {
    closeLeaked();
    Pin pin = new Pin(lease, kind, view, onRelease);
    pin.list.add(pin);
    if (closed) {
      pin.close();
    }
    return pin;
  }

  /** Reports and closes the leases whose handles the collector has found. */
  public void closeLeaked() {
    while (unreachable.poll() instanceof Pin pin) {
      if (pin.close()) {
        leaked.increment();
        String hint = tracing ? "" : "; -D" + TRACE_PROPERTY + "=true shows where it was opened";
        Diagnostics.log(Level.WARNING, "a " + pin.kind + " was never closed" + hint, pin.origin);
      }
    }
  }

  public int openCount() {
    int count = 0;
    for (PinList list : open) {
      count += list.size();
    }
    return count;
  }

  public long leakedCount() {
    return leaked.sum();
  }

  public Duration oldestAge() {
    long now = System.nanoTime();
    long age = 0;
    for (PinList list : open) {
      Pin oldest = list.oldest();
      age = Math.max(age, oldest == null ? 0 : now - oldest.openedNanos);
    }
    return Duration.ofNanos(age);
  }

  @Override
  public void close() {
    closed = true;
    for (PinList list : open) {
      for (Pin pin = list.oldest(); pin != null; pin = list.oldest()) {
        pin.close();
        list.remove(pin);
      }
    }
  }

  /** Pins in the order of their opening, linked through themselves. */
  private static final class PinList {
    private @Nullable Pin oldest;
    private @Nullable Pin newest;
    private int size;

    synchronized int size() {
      return size;
    }

    synchronized @Nullable Pin oldest() {
      return oldest;
    }

    synchronized void add(Pin pin) {
      pin.older = newest;
      if (newest == null) {
        oldest = pin;
      } else {
        newest.newer = pin;
      }
      newest = pin;
      size++;
    }

    /** Removing twice does nothing. */
    synchronized void remove(Pin pin) {
      if (pin.older == null && oldest != pin) {
        return;
      }
      if (pin.older == null) {
        oldest = pin.newer;
      } else {
        pin.older.newer = pin.newer;
      }
      if (pin.newer == null) {
        newest = pin.older;
      } else {
        pin.newer.older = pin.older;
      }
      pin.older = null;
      pin.newer = null;
      size--;
    }
  }

  /** The part of a lease that outlives it. */
  final class Pin extends PhantomReference<Lease> {
    private static final int CLOSED = Integer.MIN_VALUE;

    private final PinList list = open[(int) Thread.currentThread().getId() & (open.length - 1)];
    private @Nullable Pin older;
    private @Nullable Pin newer;
    private final String kind;
    private final long openedNanos = System.nanoTime();
    private final @Nullable Throwable origin = tracing ? new Throwable("opened here") : null;

    /** The number of reads under way, and whether the lease is closed. */
    private final AtomicInteger state = new AtomicInteger();

    // Cleared on release, so that a closed handle keeps no layer alive.
    private @Nullable StateView view;
    private @Nullable Runnable onRelease;

    private Pin(Lease lease, String kind, StateView view, Runnable onRelease) {
      super(lease, unreachable);
      this.kind = kind;
      this.view = view;
      this.onRelease = onRelease;
    }

    StateView enter() {
      StateView held = state.getAndIncrement() < 0 ? null : view;
      if (held == null) {
        exit();
        throw closedException();
      }
      return held;
    }

    void exit() {
      if (state.decrementAndGet() == CLOSED) {
        release();
      }
    }

    boolean isOpen() {
      return state.get() >= 0;
    }

    void ensureOpen() {
      if (!isOpen()) {
        throw closedException();
      }
    }

    /** Returns whether the lease was open. */
    boolean close() {
      int before = state.get();
      while (before >= 0 && !state.compareAndSet(before, before | CLOSED)) {
        before = state.get();
      }
      if (before >= 0) {
        list.remove(this);
        clear();
      }
      if (before == 0) {
        release();
      }
      return before >= 0;
    }

    private synchronized void release() {
      StateView held = view;
      Runnable action = onRelease;
      view = null;
      onRelease = null;
      if (held != null && action != null) {
        held.close();
        action.run();
      }
    }

    private IllegalStateException closedException() {
      return new IllegalStateException("the " + (closed ? "store" : kind) + " is closed");
    }
  }
}
