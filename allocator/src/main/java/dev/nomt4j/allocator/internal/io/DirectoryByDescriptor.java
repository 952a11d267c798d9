package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.SecureDirectoryStream;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A directory reached with {@code openat} and its kin, which no rename can send elsewhere. */
final class DirectoryByDescriptor extends PinnedDirectory {
  /** A byte that no file has, so that a lock on it is in nobody's way. */
  private static final long PROBE_POSITION = Long.MAX_VALUE - 1;

  private final SecureDirectoryStream<Path> descriptor;

  DirectoryByDescriptor(Path realPath, @Nullable Object key, SecureDirectoryStream<Path> descriptor)
      throws IOException {
    super(realPath, key);
    this.descriptor = descriptor;
  }

  @Override
  List<String> list() throws IOException {
    try (DirectoryStream<Path> entries = descriptor.newDirectoryStream(Path.of("."))) {
      return names(entries);
    }
  }

  @Override
  BasicFileAttributes attributes(String name) throws IOException {
    return descriptor
        .getFileAttributeView(Path.of(name), BasicFileAttributeView.class)
        .readAttributes();
  }

  @Override
  FileChannel open(String name, Set<? extends OpenOption> options) throws IOException {
    return (FileChannel) descriptor.newByteChannel(Path.of(name), options);
  }

  /** The JDK opens such a channel only by path, so this one is checked before it is used. */
  @Override
  AsynchronousFileChannel openTwin(String name, FileChannel channel) throws IOException {
    AsynchronousFileChannel twin;
    try {
      twin = AsynchronousFileChannel.open(realPath.resolve(name), READ, WRITE);
    } catch (NoSuchFileException e) {
      throw displaced("directory");
    }
    try {
      if (!areOneFile(twin, channel)) {
        throw displaced("directory");
      }
      return twin;
    } catch (IOException | RuntimeException e) {
      twin.close();
      throw e;
    }
  }

  @Override
  void rename(String from, String to) throws IOException {
    descriptor.move(Path.of(from), descriptor, Path.of(to));
  }

  @Override
  void delete(String name) throws IOException {
    descriptor.deleteFile(Path.of(name));
  }

  @Override
  public void close() throws IOException {
    try (descriptor) {
      super.close();
    }
  }

  /** A channel does not give its file's key, but the JVM refuses to lock one file's byte twice. */
  private static boolean areOneFile(AsynchronousFileChannel first, FileChannel second)
      throws IOException {
    try (FileLock held = first.tryLock(PROBE_POSITION, 1, true);
        FileLock again = second.tryLock(PROBE_POSITION, 1, true)) {
      return false;
    } catch (OverlappingFileLockException e) {
      return true;
    }
  }
}
