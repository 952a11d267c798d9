package dev.nomt4j.allocator.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The one directory that a path named at one moment, whatever the path names later.
 *
 * <p>Symbolic links are resolved once. After that, a call either reaches this directory or fails.
 * Files are told apart by their {@linkplain BasicFileAttributes#fileKey keys}, which the system
 * does not reuse while they are open. Windows has no keys, and moves no directory with open files.
 */
abstract sealed class PinnedDirectory implements Closeable
    permits DirectoryByDescriptor, DirectoryByPath {
  /** Windows cannot open a directory, so it offers no way to sync one. */
  private static final boolean OPENS_DIRECTORIES =
      !System.getProperty("os.name", "").startsWith("Windows");

  final Path realPath;
  private final @Nullable Object key;
  private final @Nullable AsynchronousFileChannel self;

  PinnedDirectory(Path realPath, @Nullable Object key) throws IOException {
    this.realPath = realPath;
    this.key = key;
    self = openToSync(realPath);
  }

  /** Pins a directory, by its descriptor where the JDK can. */
  @SuppressWarnings("StreamResourceLeak") // The result owns the stream.
  static PinnedDirectory open(Path path) throws IOException {
    Path realPath = resolve(path);
    DirectoryStream<Path> stream = Files.newDirectoryStream(realPath);
    if (stream instanceof SecureDirectoryStream<Path> descriptor
        && realPath.getFileSystem().equals(FileSystems.getDefault())) {
      try {
        Object key =
            descriptor
                .getFileAttributeView(BasicFileAttributeView.class)
                .readAttributes()
                .fileKey();
        return confirmed(new DirectoryByDescriptor(realPath, key, descriptor));
      } catch (IOException | RuntimeException e) {
        stream.close();
        throw e;
      }
    }
    stream.close();
    return openByPath(realPath);
  }

  static PinnedDirectory openByPath(Path realPath) throws IOException {
    return confirmed(new DirectoryByPath(realPath, keyAt(realPath)));
  }

  /** Syncs a directory that is not pinned. */
  static void sync(Path path) throws IOException {
    try (AsynchronousFileChannel channel = openToSync(path)) {
      if (channel != null) {
        channel.force(true);
      }
    }
  }

  abstract List<String> list() throws IOException;

  abstract BasicFileAttributes attributes(String name) throws IOException;

  abstract FileChannel open(String name, Set<? extends OpenOption> options) throws IOException;

  /** Opens the file of a channel again, as a kind of channel that ignores interrupts. */
  abstract AsynchronousFileChannel openTwin(String name, FileChannel channel) throws IOException;

  abstract void rename(String from, String to) throws IOException;

  abstract void delete(String name) throws IOException;

  /** Returns a value that is equal for all pins of this directory, and for no other's. */
  final Object identity() {
    return key == null ? realPath : key;
  }

  final void sync() throws IOException {
    if (self != null) {
      self.force(true);
    }
    ensureInPlace();
  }

  /** Fails unless the directory is still where it was found. */
  final void ensureInPlace() throws IOException {
    if (!isAt(realPath, key)) {
      throw displaced("directory");
    }
  }

  /** Fails unless the next opener would find this very file. It costs one call of the system. */
  final void ensureInPlace(String name, @Nullable Object fileKey) throws IOException {
    if (!isAt(realPath.resolve(name), fileKey)) {
      ensureInPlace();
      throw displaced("file");
    }
  }

  @Override
  public void close() throws IOException {
    if (self != null) {
      self.close();
    }
  }

  static IOException displaced(String what) {
    return new IOException("the " + what + " was moved, replaced or deleted while it was open");
  }

  static List<String> names(DirectoryStream<Path> entries) throws IOException {
    List<String> names = new ArrayList<>();
    try {
      for (Path entry : entries) {
        names.add(entry.getFileName().toString());
      }
    } catch (DirectoryIteratorException e) {
      throw e.getCause();
    }
    return names;
  }

  private static Path resolve(Path path) throws IOException {
    try {
      return path.toRealPath();
    } catch (FileSystemException e) {
      // Only opening it says, by the type of its error, that a file is in the way.
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(path)) {
        throw e;
      }
    }
  }

  /** Shows that all that was opened by path was the same directory. */
  private static PinnedDirectory confirmed(PinnedDirectory directory) throws IOException {
    try {
      directory.ensureInPlace();
      return directory;
    } catch (IOException e) {
      directory.close();
      throw e;
    }
  }

  private static @Nullable AsynchronousFileChannel openToSync(Path path) throws IOException {
    return OPENS_DIRECTORIES ? AsynchronousFileChannel.open(path, StandardOpenOption.READ) : null;
  }

  private static boolean isAt(Path path, @Nullable Object key) throws IOException {
    try {
      return Objects.equals(key, keyAt(path));
    } catch (NoSuchFileException e) {
      return false;
    }
  }

  private static @Nullable Object keyAt(Path path) throws IOException {
    return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
  }
}
