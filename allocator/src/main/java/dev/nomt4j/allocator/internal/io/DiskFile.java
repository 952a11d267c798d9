package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nomt4j.allocator.NotAStoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.jspecify.annotations.Nullable;

/**
 * A real file that survives interrupts.
 *
 * <p>An interrupt closes a {@link FileChannel} for every thread. Positional reads and writes can be
 * repeated, so they reopen it and go on. A sync cannot be repeated, because the system reports a
 * write-back error only once. It goes through a second channel, of a kind that ignores interrupts.
 */
final class DiskFile implements Volume.File {
  /** The JDK keeps a native buffer per thread, as large as that thread's largest transfer. */
  private static final int MAX_TRANSFER_BYTES = 1 << 20;

  private static final int DIRECT_TRANSFER_BYTES = 256 << 10;
  private static final int ALIGNMENT_BYTES = 4096;

  private final Path path;
  private final @Nullable Object identity;
  private final Set<OpenOption> options;
  private final boolean direct;
  private final AsynchronousFileChannel control;
  private volatile FileChannel data;

  /**
   * Idle buffers for direct I/O. If JDK 17 has to align a buffer itself, it caches one that it
   * cannot free, and that thread's next longer transfer, on any channel, throws.
   */
  private final Deque<ByteBuffer> aligned = new ConcurrentLinkedDeque<>();

  private DiskFile(Path path, Set<OpenOption> access, boolean direct) throws IOException {
    this.path = path;
    this.direct = direct;
    identity = identify(path);
    options = new HashSet<>(access);
    if (direct) {
      options.add(directOption());
    }
    control = AsynchronousFileChannel.open(path, access, null);
    try {
      data = FileChannel.open(path, options);
    } catch (IOException | UnsupportedOperationException e) {
      control.close();
      throw direct ? new IOException("direct I/O is not available: " + e.getMessage(), e) : io(e);
    }
  }

  static DiskFile open(Path path, Volume.Mode mode, boolean direct) throws IOException {
    if (mode == Volume.Mode.CREATE) {
      Files.createFile(path);
    }
    return new DiskFile(
        path, mode == Volume.Mode.READ ? Set.of(READ) : Set.of(READ, WRITE), direct);
  }

  @Override
  public int read(long position, byte[] bytes, int offset, int length) throws IOException {
    return direct
        ? transferDirectly(position, bytes, offset, length, false)
        : transferCached(position, bytes, offset, length, false);
  }

  @Override
  public void write(long position, byte[] bytes, int offset, int length) throws IOException {
    if (direct) {
      transferDirectly(position, bytes, offset, length, true);
    } else {
      transferCached(position, bytes, offset, length, true);
    }
  }

  private int transferCached(long position, byte[] bytes, int offset, int length, boolean write)
      throws IOException {
    int done = 0;
    while (done < length) {
      int wanted = Math.min(length - done, MAX_TRANSFER_BYTES);
      int count = transfer(position + done, ByteBuffer.wrap(bytes, offset + done, wanted), write);
      if (count < 0) {
        break;
      }
      done += count;
    }
    return done;
  }

  private int transferDirectly(long position, byte[] bytes, int offset, int length, boolean write)
      throws IOException {
    ByteBuffer buffer = aligned.poll();
    if (buffer == null) {
      buffer =
          ByteBuffer.allocateDirect(DIRECT_TRANSFER_BYTES + ALIGNMENT_BYTES)
              .alignedSlice(ALIGNMENT_BYTES);
    }
    int done = 0;
    while (done < length) {
      buffer.clear().limit(Math.min(length - done, DIRECT_TRANSFER_BYTES));
      if (write) {
        buffer.put(0, bytes, offset + done, buffer.limit());
      }
      int count = Math.max(0, transfer(position + done, buffer, write));
      if (!write) {
        buffer.get(0, bytes, offset + done, count);
      }
      done += count;
      if (!write && (count == 0 || count % ALIGNMENT_BYTES != 0)) {
        break;
      }
    }
    aligned.push(buffer);
    return done;
  }

  /** Makes one call of the system, or repeats it until no interrupt gets in the way. */
  private int transfer(long position, ByteBuffer buffer, boolean write) throws IOException {
    boolean interrupted = Thread.interrupted();
    int start = buffer.position();
    try {
      while (true) {
        FileChannel channel = data;
        try {
          return write ? channel.write(buffer, position) : channel.read(buffer, position);
        } catch (ClosedChannelException e) {
          interrupted |= Thread.interrupted();
          reopen(channel, e);
          buffer.position(start);
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Another thread may have reopened it already.
  private synchronized void reopen(FileChannel closed, ClosedChannelException cause)
      throws IOException {
    if (!control.isOpen()) {
      throw cause;
    }
    if (data == closed) {
      if (!Objects.equals(identity, identify(path))) {
        throw new IOException("the file was replaced while it was open");
      }
      data = FileChannel.open(path, options);
    }
  }

  @Override
  public long size() throws IOException {
    return control.size();
  }

  @Override
  public void truncate(long size) throws IOException {
    control.truncate(size);
  }

  @Override
  public void sync() throws IOException {
    control.force(false);
  }

  @Override
  public synchronized void close() throws IOException {
    try (control) {
      data.close();
    }
  }

  private static @Nullable Object identify(Path path) throws IOException {
    BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
    if (!attributes.isRegularFile()) {
      throw new NotAStoreException(
          String.valueOf(path.getParent()), path.getFileName() + " is not a regular file");
    }
    return attributes.fileKey();
  }

  private static IOException io(Exception e) {
    return e instanceof IOException io ? io : new IOException(e);
  }

  /**
   * Found by name, so that a runtime without the {@code jdk.unsupported} module lacks only this.
   */
  private static OpenOption directOption() throws IOException {
    try {
      return (OpenOption)
          Class.forName("com.sun.nio.file.ExtendedOpenOption").getField("DIRECT").get(null);
    } catch (ReflectiveOperationException e) {
      throw new IOException("direct I/O needs the jdk.unsupported module", e);
    }
  }
}
