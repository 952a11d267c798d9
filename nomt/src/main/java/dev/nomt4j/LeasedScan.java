package dev.nomt4j;

import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A scan whose every step is one read under its handle's lease. */
class LeasedScan extends LookAheadScan {
  private final Lease lease;
  private final Space space;
  private @Nullable MergedCursor cursor;

  /** A step that failed has moved the walk, so going on would silently skip an entry. */
  private @Nullable Throwable failure;

  LeasedScan(Lease lease, Space space, MergedCursor cursor) {
    this.lease = lease;
    this.space = space;
    this.cursor = cursor;
  }

  @Override
  void ensureOpen() {
    if (cursor == null) {
      throw new IllegalStateException(
          failure == null ? "the scan is closed" : "the scan failed earlier", failure);
    }
    lease.ensureOpen();
  }

  @Override
  public void close() {
    cursor = null;
  }

  /** Returns a cursor that is on the next entry, or null at the end. */
  @Nullable MergedCursor advance(StateView view, MergedCursor last) {
    return last.next() ? last : null;
  }

  @Override
  final @Nullable Entry step() {
    MergedCursor last = Objects.requireNonNull(cursor);
    StateView view = lease.enter();
    try {
      MergedCursor moved = advance(view, last);
      if (moved == null) {
        return null;
      }
      if (moved != last) {
        cursor = moved;
      }
      return new Entry(moved.key(), StateView.valueOf(space, moved.cell()));
    } catch (RuntimeException | Error e) {
      failure = e;
      close();
      throw e;
    } finally {
      lease.exit();
    }
  }
}
