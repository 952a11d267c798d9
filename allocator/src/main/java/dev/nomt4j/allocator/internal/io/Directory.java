package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.StampedLock;
import org.jspecify.annotations.Nullable;

/** A {@link Volume} as the store uses it: errors name their file, and traffic is counted. */
public final class Directory implements AutoCloseable {
  private final Volume volume;
  private @Nullable Closeable lock;
  private volatile boolean closed;

  /** Calls share it, and closing takes it alone: none may reach a volume that has been released. */
  private final StampedLock use = new StampedLock();

  final LongAdder bytesRead = new LongAdder();
  final LongAdder bytesWritten = new LongAdder();

  public Directory(Volume volume) {
    this.volume = volume;
  }

  public String location() {
    return volume.location();
  }

  public String location(String name) {
    return volume.location() + "/" + name;
  }

  public List<String> list() {
    long stamp = use.readLock();
    try {
      ensureOpen();
      return volume.list();
    } catch (IOException e) {
      throw new StoreIoException("cannot list " + location(), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  /** Keeps other openers out until {@link #close}. */
  public void lock(boolean shared) {
    long stamp = use.readLock();
    try {
      ensureOpen();
      lock = volume.lock(shared);
    } catch (IOException e) {
      String action = shared ? "cannot lock " : "cannot create or lock ";
      throw new StoreIoException(action + location(), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  public StoreFile open(String name, Volume.Mode mode) {
    return open(name, mode, false);
  }

  public StoreFile open(String name, Volume.Mode mode, boolean direct) {
    long stamp = use.readLock();
    try {
      ensureOpen();
      return new StoreFile(this, name, volume.open(name, mode, direct));
    } catch (IOException e) {
      if (e instanceof NoSuchFileException && mode != Volume.Mode.CREATE) {
        throw missing(name);
      }
      throw new StoreIoException("cannot open " + location(name), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  public StoreDamagedException missing(String name) {
    return new StoreDamagedException(location(name), 0, "the file is missing");
  }

  public void rename(String from, String to) {
    long stamp = use.readLock();
    try {
      ensureOpen();
      volume.rename(from, to);
    } catch (IOException e) {
      throw new StoreIoException("cannot rename " + location(from), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  public void delete(String name) {
    long stamp = use.readLock();
    try {
      ensureOpen();
      volume.delete(name);
    } catch (IOException e) {
      throw new StoreIoException("cannot delete " + location(name), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  public void sync() {
    long stamp = use.readLock();
    try {
      ensureOpen();
      volume.syncDirectory();
    } catch (IOException e) {
      throw new StoreIoException("cannot sync " + location(), e);
    } finally {
      use.unlockRead(stamp);
    }
  }

  public long bytesRead() {
    return bytesRead.sum();
  }

  public long bytesWritten() {
    return bytesWritten.sum();
  }

  /** Once the lock is gone another opener may change the files, so no read can be believed. */
  void ensureOpen() {
    if (closed) {
      throw new IllegalStateException("the store is closed");
    }
  }

  boolean isClosed() {
    return closed;
  }

  @Override
  public void close() {
    long stamp = use.writeLock();
    try {
      if (!closed) {
        closed = true;
        unlockAndRelease();
      }
    } catch (IOException e) {
      throw new StoreIoException("cannot unlock " + location(), e);
    } finally {
      use.unlockWrite(stamp);
    }
  }

  private void unlockAndRelease() throws IOException {
    try {
      if (lock != null) {
        lock.close();
      }
    } finally {
      volume.release();
    }
  }
}
