package dev.nomt4j.overlay.internal.chronicle;

import java.io.IOException;
import java.nio.file.Path;

/** A new, empty file that the store lends to the spill. It fails as the store's own files do. */
public interface SpillFile extends AutoCloseable {
  /** Opens a file by its path. */
  @FunctionalInterface
  interface Opener<T> {
    T open(Path path) throws IOException;
  }

  /** Throws unless the disk has room for so many bytes. The file stays empty. */
  void ensureRoom(long bytes);

  /** Lets the library open the file, out of the reach of interrupts. The path is good only then. */
  <T> T openWith(Opener<T> opener);

  /**
   * Has the disk set space aside for the file's bytes, without changing them. A write to mapped
   * memory has no way to report that the disk is full.
   */
  void reserve();

  RuntimeException failed(String action, Throwable cause);

  RuntimeException damaged(String problem);

  /** Removes the file. It never throws. */
  @Override
  void close();
}
