package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nomt4j.allocator.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A lock on a store's directory, against this process and others.
 *
 * <p>Under POSIX, closing any descriptor of a file drops the whole process's lock on it. So a
 * second opener in this process must be refused from a table, before it touches the file. The table
 * goes by a directory's identity, since its path may come to name another.
 */
final class DirectoryLock implements Closeable {
  private static final Map<Object, DirectoryLock> HELD = new HashMap<>();

  /** Channels that met another class loader's lock. Closing them would drop that lock. */
  private static final List<Closeable> NEVER_CLOSED = new ArrayList<>();

  private final Object identity;
  private final boolean shared;
  private final @Nullable Closeable channel;
  private final @Nullable Object fileKey;
  private int holders = 1;

  private DirectoryLock(PinnedDirectory directory, String location, boolean shared)
      throws IOException {
    this.shared = shared;
    identity = directory.identity();
    channel = lockFile(directory, location, shared);
    try {
      fileKey = shared ? null : directory.attributes(Volume.LOCK_FILE).fileKey();
    } catch (IOException e) {
      Objects.requireNonNull(channel).close();
      throw e;
    }
  }

  /** Returns a lock that must be closed exactly once, and before the directory. */
  static DirectoryLock acquire(PinnedDirectory directory, String location, boolean shared)
      throws IOException {
    synchronized (HELD) {
      DirectoryLock lock = HELD.get(directory.identity());
      if (lock == null) {
        lock = new DirectoryLock(directory, location, shared);
        HELD.put(lock.identity, lock);
      } else if (shared && lock.shared) {
        lock.holders++;
      } else {
        throw new StoreLockedException(location, "this process");
      }
      return lock;
    }
  }

  /** Fails if a writer's lock file has gone: the directory may be another store's by now. */
  void ensureHeld(PinnedDirectory directory) throws IOException {
    try {
      if (shared || Objects.equals(fileKey, directory.attributes(Volume.LOCK_FILE).fileKey())) {
        return;
      }
    } catch (NoSuchFileException e) {
      directory.ensureInPlace();
    }
    throw PinnedDirectory.displaced("lock file");
  }

  /** No interrupt closes the channel, since {@code tryLock} does not block. */
  private static @Nullable Closeable lockFile(
      PinnedDirectory directory, String location, boolean shared) throws IOException {
    if (shared && !directory.list().contains(Volume.LOCK_FILE)) {
      return null; // A copy that no writer has opened, and a reader may not create the file.
    }
    FileChannel channel =
        directory.open(Volume.LOCK_FILE, shared ? Set.of(READ) : Set.of(READ, WRITE, CREATE));
    try {
      if (channel.tryLock(0, Long.MAX_VALUE, shared) != null) {
        return channel;
      }
    } catch (OverlappingFileLockException e) {
      NEVER_CLOSED.add(channel);
      throw new StoreLockedException(location, "this process");
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    channel.close();
    throw new StoreLockedException(location, "another process");
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD) {
      if (--holders == 0) {
        HELD.remove(identity);
        if (channel != null) {
          channel.close();
        }
      }
    }
  }
}
