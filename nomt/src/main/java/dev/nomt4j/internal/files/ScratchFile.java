package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.StoreException;
import dev.nomt4j.allocator.StoreIoException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.thread.DaemonPool;
import dev.nomt4j.overlay.internal.chronicle.SpillFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/**
 * A file of the spill, in the store's directory.
 *
 * <p>Chronicle Map opens files by path, and a path may come to lead to another store. So the file
 * is created and deleted through the {@link Directory}, under a random name: a path at which that
 * name exists leads to it, and no path leads to a file of somebody else's.
 */
public final class ScratchFile implements SpillFile {
  private static final int BLOCK_BYTES = 256 << 10;
  private static final DaemonPool OPENERS = new DaemonPool("nomt4j-spill", 2, 1024);

  private final Directory directory;
  private final String name;
  private final Path path;
  private final StoreFile file;
  private boolean unlinked;

  private ScratchFile(Directory directory, Path realPath) {
    this.directory = directory;
    name =
        DirectoryLayout.SPILL_PREFIX
            + (UUID.randomUUID().getLeastSignificantBits() & Long.MAX_VALUE);
    path = realPath.resolve(name);
    file = directory.open(name, Volume.Mode.CREATE);
  }

  /** Returns a source of new files in a directory on the disk, which has just been locked. */
  public static Supplier<SpillFile> in(Directory directory) {
    try {
      Path realPath = Path.of(directory.location()).toRealPath();
      return () -> new ScratchFile(directory, realPath);
    } catch (IOException e) {
      throw new StoreIoException("cannot find " + directory.location(), e);
    }
  }

  @Override
  public void ensureRoom(long bytes) {
    byte[] zeros = new byte[BLOCK_BYTES];
    for (long position = 0; position < bytes; position += BLOCK_BYTES) {
      file.write(position, zeros, 0, BLOCK_BYTES);
    }
    file.truncate(0);
  }

  @Override
  public <T> T openWith(Opener<T> opener) {
    if (!Files.exists(path)) {
      throw moved();
    }
    CompletableFuture<T> opened = new CompletableFuture<>();
    Runnable open =
        () -> {
          try {
            opened.complete(opener.open(path));
          } catch (IOException | RuntimeException | Error e) {
            opened.completeExceptionally(e);
          }
        };
    // An interrupt would close the library's channel, and nobody interrupts the pool's threads.
    boolean interrupted = Thread.interrupted();
    try {
      if (!OPENERS.offer(open)) {
        open.run();
      }
      return opened.join();
    } catch (CompletionException e) {
      throw failed("map", Objects.requireNonNullElse(e.getCause(), e));
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void reserve() {
    long size = file.size();
    if (size == 0) {
      throw moved();
    }
    byte[] block = new byte[BLOCK_BYTES];
    for (long position = 0; position < size; position += BLOCK_BYTES) {
      file.write(position, block, 0, file.readUpTo(position, block, 0, BLOCK_BYTES));
    }
    unlink();
  }

  @Override
  public RuntimeException failed(String action, Throwable cause) {
    return new StoreIoException("cannot " + action + " " + file.location(), cause);
  }

  @Override
  public RuntimeException damaged(String problem) {
    return file.damaged(0, problem);
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (StoreException e) {
      // Nothing in it is wanted any more.
    }
    unlink();
    // If the directory moved just as the library looked, it made a file of this name elsewhere.
    path.toFile().delete();
  }

  private RuntimeException moved() {
    return failed("map", new IOException("the store's directory has been moved"));
  }

  /** Takes the name away, so that not even a crash leaves the file. */
  private void unlink() {
    if (unlinked) {
      return;
    }
    try {
      directory.delete(name);
      unlinked = true;
    } catch (StoreException | IllegalStateException e) {
      // Windows refuses while the file is mapped, and a closed store always does. Closing tries
      // again, and then the next opening.
    }
  }
}
