package dev.nomt4j.internal.monitor;

import dev.nomt4j.allocator.StoreIoException;
import java.lang.System.Logger.Level;
import org.jspecify.annotations.Nullable;

/**
 * Whether a store may be used. After a failed write or sync nobody knows what the disk holds, so
 * writes stop until recovery has looked. Reads go on: they touch only what was durable before.
 */
public final class Health {
  private final String location;
  private final boolean readOnly;
  private volatile boolean closed;
  private volatile @Nullable Throwable failure;
  private volatile boolean reported;

  public Health(String location, boolean readOnly) {
    this.location = location;
    this.readOnly = readOnly;
  }

  public void ensureOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
  }

  public void ensureWritable() {
    ensureOpen();
    if (readOnly) {
      throw new IllegalStateException(location + " is open read-only");
    }
    ensureSound();
  }

  public void ensureSound() {
    Throwable cause = failure;
    if (cause != null) {
      reported = true;
      throw new StoreIoException(location + " takes no more writes until it is reopened", cause);
    }
  }

  /** Notes a failure that the caller is about to be told of. */
  public synchronized void fail(Throwable cause) {
    if (failure == null) {
      failure = cause;
    }
    reported = true;
  }

  /** Notes a failure that the next writer, or else {@code close}, must be told of. */
  public synchronized void failInBackground(Throwable cause) {
    if (failure == null) {
      failure = cause;
      Diagnostics.log(Level.ERROR, "a checkpoint of " + location + " failed", cause);
    }
  }

  /** Tells whether closing has nothing to write and nothing to report. */
  public boolean isQuiet() {
    return readOnly || reported;
  }

  public boolean isReadOnly() {
    return readOnly;
  }

  public boolean isSound() {
    return failure == null;
  }

  public boolean isClosed() {
    return closed;
  }

  public void close() {
    closed = true;
  }
}
