package dev.nomt4j.allocator.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** What it takes to bypass the system's cache. */
final class DirectIo {
  /** Transfers are whole pages, from buffers that are aligned to one. */
  private static final int PAGE_BYTES = TransferBuffers.ALIGNMENT_BYTES;

  private DirectIo() {}

  /**
   * Found by name, so that a runtime without the {@code jdk.unsupported} module lacks only this.
   */
  static OpenOption option() throws IOException {
    try {
      return (OpenOption)
          Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IOException("direct I/O needs the jdk.unsupported module", e);
    }
  }

  /** Asks a directory's file system what positions, lengths and addresses must be multiples of. */
  static int alignmentBytes(Path directory) throws IOException {
    long blockBytes;
    try {
      blockBytes = Files.getFileStore(directory).getBlockSize();
    } catch (IOException | UnsupportedOperationException e) {
      return PAGE_BYTES; // As in a chroot with no mount table. The JDK still checks each transfer.
    }
    return alignmentBytes(blockBytes);
  }

  static int alignmentBytes(long blockBytes) throws IOException {
    if (blockBytes <= 0 || PAGE_BYTES % blockBytes != 0) {
      throw unavailable(
          "the file system transfers blocks of %d bytes, and a page has %d"
              .formatted(blockBytes, PAGE_BYTES),
          null);
    }
    return (int) blockBytes;
  }

  static IOException unavailable(String reason, @Nullable Exception cause) {
    return new IOException("direct I/O is not available: " + reason, cause);
  }
}
