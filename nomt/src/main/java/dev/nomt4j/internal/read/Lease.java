package dev.nomt4j.internal.read;

import java.lang.ref.Reference;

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
