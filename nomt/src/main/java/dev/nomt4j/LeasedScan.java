package dev.nomt4j;

import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.View;
import dev.nomt4j.internal.read.Walk;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scan whose every step is one read under its handle's lease. */
final class LeasedScan extends LookAhead {
  private final Lease lease;
  private final Space space;
  private @Nullable Walk walk;

  /** A step that failed has moved the walk, so going on would silently skip an entry. */
  private @Nullable Throwable failure;

  LeasedScan(Lease lease, Space space, Walk walk) {
    this.lease = lease;
    this.space = space;
    this.walk = walk;
  }

  @Override
  void ensureOpen() {
    if (walk == null) {
      throw new IllegalStateException(
          failure == null ? "the scan is closed" : "the scan failed earlier", failure);
    }
    lease.ensureOpen();
  }

  @Override
  public void close() {
    walk = null;
  }

  @Override
  @Nullable Entry step() {
    Walk open = Objects.requireNonNull(walk);
    lease.enter();
    try {
      return open.next() ? new Entry(open.key(), View.valueOf(space, open.cell())) : null;
    } catch (RuntimeException | Error e) {
      failure = e;
      walk = null;
      throw e;
    } finally {
      lease.exit();
    }
  }
}
