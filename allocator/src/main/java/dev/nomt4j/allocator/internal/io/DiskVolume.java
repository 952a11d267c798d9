package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.NotAStoreException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** A directory of the real file system. */
public final class DiskVolume implements Volume {
  /** Windows cannot open a directory, so it offers no way to sync one. */
  private static final boolean SYNCS_DIRECTORIES =
      !System.getProperty("os.name", "").startsWith("Windows");

  private final Path directory;

  public DiskVolume(Path directory) {
    this.directory = directory;
  }

  @Override
  public String location() {
    return directory.toString();
  }

  @Override
  public List<String> list() throws IOException {
    List<String> names = new ArrayList<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(directory)) {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (NoSuchFileException e) {
      return List.of();
    } catch (NotDirectoryException e) {
      throw new NotAStoreException(location(), "it is a file, or lies under one");
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  @Override
  public File open(String name, Mode mode, boolean direct) throws IOException {
    return DiskFile.open(directory.resolve(name), mode, direct);
  }

  @Override
  public void rename(String from, String to) throws IOException {
    Files.move(directory.resolve(from), directory.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String name) throws IOException {
    Files.delete(directory.resolve(name));
  }

  @Override
  public void syncDirectory() throws IOException {
    sync(directory);
  }

  @Override
  public Closeable lock(boolean shared) throws IOException {
    if (!shared && !Files.exists(directory.resolve(LOCK_FILE))) {
      createDurably(directory.toAbsolutePath());
    }
    return DirectoryLock.acquire(directory, shared);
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
      sync(parent);
    }
  }

  private static void sync(Path path) throws IOException {
    if (SYNCS_DIRECTORIES) {
      try (var channel = AsynchronousFileChannel.open(path, StandardOpenOption.READ)) {
        channel.force(true);
      }
    }
  }
}
