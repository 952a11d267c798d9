package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nomt4j.allocator.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A lock on a store's directory, against this process and others.
 *
 * <p>Under POSIX, closing any descriptor of a file drops the whole process's lock on it. So a
 * second opener in this process must be refused from a table, before it touches the file.
 */
final class DirectoryLock implements Closeable {
  private static final Map<Path, DirectoryLock> HELD = new HashMap<>();

  /** Channels that met another class loader's lock. Closing them would drop that lock. */
  private static final List<Closeable> NEVER_CLOSED = new ArrayList<>();

  private final Path realPath;
  private final boolean shared;
  private final @Nullable Closeable channel;
  private int holders = 1;

  private DirectoryLock(Path realPath, boolean shared, @Nullable Closeable channel) {
    this.realPath = realPath;
    this.shared = shared;
    this.channel = channel;
  }

  /** Returns a lock that must be closed exactly once. */
  static DirectoryLock acquire(Path directory, boolean shared) throws IOException {
    Path realPath = directory.toRealPath();
    synchronized (HELD) {
      DirectoryLock lock = HELD.get(realPath);
      if (lock == null) {
        lock = new DirectoryLock(realPath, shared, lockFile(directory, shared));
        HELD.put(realPath, lock);
      } else if (shared && lock.shared) {
        lock.holders++;
      } else {
        throw new StoreLockedException(directory.toString(), "this process");
      }
      return lock;
    }
  }

  private static @Nullable Closeable lockFile(Path directory, boolean shared) throws IOException {
    Path file = directory.resolve(Volume.LOCK_FILE);
    if (shared && !Files.exists(file)) {
      return null; // A copy that no writer has opened, and a reader may not create the file.
    }
    AsynchronousFileChannel channel =
        shared
            ? AsynchronousFileChannel.open(file, READ)
            : AsynchronousFileChannel.open(file, READ, WRITE, CREATE);
    try {
      if (channel.tryLock(0, Long.MAX_VALUE, shared) != null) {
        return channel;
      }
    } catch (OverlappingFileLockException e) {
      NEVER_CLOSED.add(channel);
      throw new StoreLockedException(directory.toString(), "this process");
    } catch (IOException e) {
      channel.close();
      throw e;
    }
    channel.close();
    throw new StoreLockedException(directory.toString(), "another process");
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD) {
      if (--holders == 0) {
        HELD.remove(realPath);
        if (channel != null) {
          channel.close();
        }
      }
    }
  }
}
