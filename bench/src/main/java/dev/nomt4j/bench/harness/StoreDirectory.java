package dev.nomt4j.bench.harness;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import com.sun.nio.file.ExtendedOpenOption;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Copies, sizes and deletes the directory of a closed store. */
public final class StoreDirectory {
  private static final int PAGE_BYTES = 4096;
  private static final int COPY_BYTES = 8 << 20;

  private StoreDirectory() {}

  /**
   * Copies and syncs a store, so that no write-back is left to disturb a run. A direct copy stays
   * out of the OS cache, where it would slow an engine's direct writes; any other starts warm.
   */
  public static void copy(Path from, Path to, boolean direct) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocateDirect(COPY_BYTES + PAGE_BYTES).alignedSlice(PAGE_BYTES);
    Set<OpenOption> options =
        direct ? Set.of(CREATE_NEW, WRITE, ExtendedOpenOption.DIRECT) : Set.of(CREATE_NEW, WRITE);
    for (Path source : walk(from)) {
      Path target = to.resolve(from.relativize(source));
      if (Files.isDirectory(source)) {
        Files.createDirectories(target);
        continue;
      }
      try (FileChannel in = FileChannel.open(source);
          FileChannel out = FileChannel.open(target, options)) {
        while (in.read(buffer.clear()) > 0) {
          // Direct writes are whole pages: the truncation takes the padding off again.
          buffer.limit((buffer.position() + PAGE_BYTES - 1) & -PAGE_BYTES).rewind();
          while (buffer.hasRemaining()) {
            out.write(buffer);
          }
        }
        out.truncate(in.size()).force(true);
      }
    }
  }

  /** Returns the length of all files whose names start with the prefix. */
  static long sizeBytes(Path directory, String prefix) throws IOException {
    long total = 0;
    for (Path path : walk(directory)) {
      if (Files.isRegularFile(path) && path.getFileName().toString().startsWith(prefix)) {
        total += Files.size(path);
      }
    }
    return total;
  }

  public static void delete(Path directory) throws IOException {
    if (Files.exists(directory)) {
      List<Path> paths = walk(directory);
      for (int i = paths.size() - 1; i >= 0; i--) {
        Files.deleteIfExists(paths.get(i));
      }
    }
  }

  private static List<Path> walk(Path directory) throws IOException {
    try (Stream<Path> paths = Files.walk(directory)) {
      return paths.toList();
    }
  }
}
