package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.NotAStoreException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A directory of the real file system. The first call that finds it pins it: until {@link
 * #release}, no other is touched, whatever becomes of the path.
 */
public final class DiskVolume implements Volume {
  private final Path path;
  private @Nullable PinnedDirectory pinned;
  private volatile @Nullable DirectoryLock lock;

  public DiskVolume(Path path) {
    this.path = path;
  }

  @Override
  public String location() {
    return path.toString();
  }

  @Override
  public List<String> list() throws IOException {
    try {
      return directory().list();
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (NotDirectoryException e) {
      throw new NotAStoreException(location(), "it is a file, or lies under one");
    }
  }

  @Override
  public File open(String name, Mode mode, boolean direct) throws IOException {
    PinnedDirectory directory = directory();
    if (mode != Mode.READ) {
      directory.ensureInPlace();
      ensureOwned(directory);
    }
    return DiskFile.open(directory, location(), name, mode, direct);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    ensureOwned(directory()).rename(from, to);
  }

  @Override
  public void delete(String name) throws IOException {
    ensureOwned(directory()).delete(name);
  }

  @Override
  public void syncDirectory() throws IOException {
    directory().sync();
  }

  @Override
  public Closeable lock(boolean shared) throws IOException {
    if (!shared && !list().contains(LOCK_FILE)) {
      createDurably(place());
    }
    DirectoryLock acquired = DirectoryLock.acquire(directory(), location(), shared);
    lock = acquired;
    return acquired;
  }

  @Override
  public synchronized void release() throws IOException {
    try (PinnedDirectory last = pinned) {
      pinned = null;
      lock = null;
    }
  }

  private synchronized PinnedDirectory directory() throws IOException {
    if (pinned == null) {
      pinned = PinnedDirectory.open(path);
    }
    return pinned;
  }

  /** Returns where the directory is, or is to be made. */
  private synchronized Path place() {
    return pinned == null ? path.toAbsolutePath() : pinned.realPath;
  }

  private PinnedDirectory ensureOwned(PinnedDirectory directory) throws IOException {
    DirectoryLock held = lock;
    if (held != null) {
      held.ensureHeld(directory);
    }
    return directory;
  }

  /** Syncs even a directory that exists: whoever has just made it need not have. */
  private static void createDurably(Path path) throws IOException {
    Path parent = path.getParent();
    if (parent == null) {
      return;
    }
    if (!Files.isDirectory(parent)) {
      createDurably(parent);
    }
    boolean found = Files.isDirectory(path);
    if (!found) {
      Files.createDirectories(path);
    }
    // A parent that we cannot change, and perhaps cannot even open, is its owner's to sync.
    if (!found || (Files.isWritable(parent) && Files.isReadable(parent))) {
      PinnedDirectory.sync(parent);
    }
  }
}
