package dev.nomt4j.internal.read;

import java.lang.ref.Reference;
import java.util.function.BiFunction;

/**
 * A handle's hold on a {@link StateView}. Every read lies between {@link #enter} and {@link #exit},
 * so a close that races with it takes effect when the read ends, and its pages are not reused under
 * it. If a lease becomes unreachable while it is open, its store reports it and closes it.
 */
public final class Lease implements AutoCloseable {
  private final Leases.Pin pin;

  public Lease(Leases leases, String kind, StateView view, Runnable onRelease) {
    pin = leases.pin(this, kind, view, onRelease);
  }

  /**
   * Starts a read.
   *
   * @throws IllegalStateException if the lease or its store is closed
   */
  public StateView enter() {
    return pin.enter();
  }

  public void exit() {
    try {
      pin.exit();
    } finally {
      Reference.reachabilityFence(this);
    }
  }

  /** Makes one read of this view and another, which may be of another store. */
  public <T> T readWith(Lease other, BiFunction<StateView, StateView, T> read) {
    StateView view = enter();
    try {
      StateView second = other.enter();
      try {
        return read.apply(view, second);
      } finally {
        other.exit();
      }
    } finally {
      exit();
    }
  }

  public void ensureOpen() {
    pin.ensureOpen();
  }

  public boolean isOpen() {
    return pin.isOpen();
  }

  @Override
  public void close() {
    try {
      pin.close();
    } finally {
      Reference.reachabilityFence(this);
    }
  }
}
