package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** A {@link Volume} as the store uses it: errors name their file, and traffic is counted. */
public final class Directory implements AutoCloseable {
  private final Volume volume;
  private @Nullable Closeable lock;
  private volatile boolean closed;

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
    try {
      return volume.list();
    } catch (IOException e) {
      throw new StoreIoException("cannot list " + location(), e);
    }
  }

  /** Keeps other openers out until {@link #close}. */
  public void lock(boolean shared) {
    try {
      lock = volume.lock(shared);
    } catch (IOException e) {
      String action = shared ? "cannot lock " : "cannot create or lock ";
      throw new StoreIoException(action + location(), e);
    }
  }

  public StoreFile open(String name, Volume.Mode mode) {
    return open(name, mode, false);
  }

  public StoreFile open(String name, Volume.Mode mode, boolean direct) {
    ensureOpen();
    try {
      return new StoreFile(this, name, volume.open(name, mode, direct));
    } catch (IOException e) {
      ensureOpen();
      if (e instanceof NoSuchFileException && mode != Volume.Mode.CREATE) {
        throw missing(name);
      }
      throw new StoreIoException("cannot open " + location(name), e);
    }
  }

  public StoreDamagedException missing(String name) {
    return new StoreDamagedException(location(name), 0, "the file is missing");
  }

  public void rename(String from, String to) {
    try {
      volume.rename(from, to);
    } catch (IOException e) {
      throw new StoreIoException("cannot rename " + location(from), e);
    }
  }

  public void delete(String name) {
    try {
      volume.delete(name);
    } catch (IOException e) {
      throw new StoreIoException("cannot delete " + location(name), e);
    }
  }

  public void sync() {
    try {
      volume.syncDirectory();
    } catch (IOException e) {
      throw new StoreIoException("cannot sync " + location(), e);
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

  @Override
  public void close() {
    closed = true;
    Closeable held = lock;
    lock = null;
    try {
      if (held != null) {
        held.close();
      }
    } catch (IOException e) {
      throw new StoreIoException("cannot unlock " + location(), e);
    }
  }
}
