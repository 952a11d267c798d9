package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A directory on a system where the JDK has no {@code openat}. Each call first checks that the path
 * still leads here, and a channel is checked again before it is used. A directory that is replaced
 * between the check and the call can still receive that one creation, rename or deletion.
 */
final class DirectoryByPath extends PinnedDirectory {
  DirectoryByPath(Path realPath, @Nullable Object key) throws IOException {
    super(realPath, key);
  }

  @Override
  List<String> list() throws IOException {
    ensureInPlace();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(realPath)) {
      ensureInPlace();
      return names(entries);
    }
  }

  @Override
  BasicFileAttributes attributes(String name) throws IOException {
    return Files.readAttributes(pathOf(name), BasicFileAttributes.class);
  }

  @Override
  FileChannel open(String name, Set<? extends OpenOption> options) throws IOException {
    return checked(FileChannel.open(pathOf(name), options));
  }

  @Override
  AsynchronousFileChannel openTwin(String name, FileChannel channel) throws IOException {
    return checked(AsynchronousFileChannel.open(pathOf(name), READ, WRITE));
  }

  @Override
  void rename(String from, String to) throws IOException {
    Files.move(pathOf(from), realPath.resolve(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  void delete(String name) throws IOException {
    Files.delete(pathOf(name));
  }

  private Path pathOf(String name) throws IOException {
    ensureInPlace();
    return realPath.resolve(name);
  }

  private <T extends Closeable> T checked(T channel) throws IOException {
    try {
      ensureInPlace();
      return channel;
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }
}
