package dev.nomt4j.allocator.internal.io;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.nomt4j.allocator.NotAStoreException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.channels.NonWritableChannelException;
import java.nio.file.AccessDeniedException;
import java.nio.file.ClosedDirectoryStreamException;
import java.nio.file.OpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A real file that survives interrupts.
 *
 * <p>An interrupt closes a {@link FileChannel} for every thread. Positional reads and writes can be
 * repeated, so they reopen it and go on. A sync cannot be repeated, because the system reports a
 * write-back error only once. It goes through a second channel, of a kind that ignores interrupts.
 */
final class DiskFile implements Volume.File {
  private static final TransferBuffers BUFFERS = new TransferBuffers();
  private static final ByteBuffer NO_BYTES = ByteBuffer.allocate(0);

  /** The calls that can be repeated. */
  private enum Call {
    READ,
    WRITE,
    SIZE
  }

  private final PinnedDirectory directory;
  private final String name;
  private final @Nullable Object key;
  private final Set<OpenOption> options = new HashSet<>();
  private final int alignmentBytes;

  /** Only a file that can be written has one. */
  private final @Nullable AsynchronousFileChannel control;

  private volatile FileChannel data;
  private boolean closed;

  private DiskFile(
      PinnedDirectory directory, String name, @Nullable Object key, boolean write, boolean direct)
      throws IOException {
    this.directory = directory;
    this.name = name;
    this.key = key;
    options.add(READ);
    if (write) {
      options.add(WRITE);
    }
    if (direct) {
      options.add(DirectIo.option());
    }
    alignmentBytes = direct ? DirectIo.alignmentBytes(directory.realPath) : 1;
    data = direct ? openDirectly() : directory.open(name, options);
    try {
      control = write ? directory.openTwin(name, data) : null;
    } catch (IOException | RuntimeException e) {
      data.close();
      throw e;
    }
  }

  /** Opens a file. The location is the directory's name, for messages. */
  static DiskFile open(
      PinnedDirectory directory, String location, String name, Volume.Mode mode, boolean direct)
      throws IOException {
    if (mode == Volume.Mode.CREATE) {
      directory.open(name, Set.of(CREATE_NEW, WRITE)).close();
    }
    BasicFileAttributes attributes = directory.attributes(name);
    if (!attributes.isRegularFile()) {
      throw new NotAStoreException(location, name + " is not a regular file");
    }
    return new DiskFile(directory, name, attributes.fileKey(), mode != Volume.Mode.READ, direct);
  }

  @Override
  public int read(long position, byte[] bytes, int offset, int length) throws IOException {
    int slot = BUFFERS.acquire(length);
    try {
      ByteBuffer buffer = BUFFERS.buffer(slot);
      int done = 0;
      while (done < length) {
        buffer.clear().limit(Math.min(length - done, buffer.capacity()));
        int count = (int) call(Call.READ, position + done, buffer);
        if (count <= 0) {
          break;
        }
        buffer.get(0, bytes, offset + done, count);
        done += count;
        if ((count & (alignmentBytes - 1)) != 0) {
          break; // The file ends here, where no direct read may start.
        }
      }
      return done;
    } finally {
      BUFFERS.release(slot);
    }
  }

  @Override
  public void write(long position, byte[] bytes, int offset, int length) throws IOException {
    int slot = BUFFERS.acquire(length);
    try {
      ByteBuffer buffer = BUFFERS.buffer(slot);
      int done = 0;
      while (done < length) {
        int count = Math.min(length - done, buffer.capacity());
        buffer.clear().limit(count).put(0, bytes, offset + done, count);
        done += (int) call(Call.WRITE, position + done, buffer);
      }
    } finally {
      BUFFERS.release(slot);
    }
  }

  @Override
  public long size() throws IOException {
    return control == null ? call(Call.SIZE, 0, NO_BYTES) : control.size();
  }

  @Override
  public void truncate(long size) throws IOException {
    control().truncate(size);
  }

  @Override
  public void sync() throws IOException {
    control().force(false);
    ensureInPlace();
  }

  @Override
  public void ensureInPlace() throws IOException {
    directory.ensureInPlace(name, key);
  }

  @Override
  public synchronized void close() throws IOException {
    closed = true;
    try (control) {
      data.close();
    }
  }

  /** Makes one call of the system, or repeats it until no interrupt gets in the way. */
  private long call(Call call, long position, ByteBuffer buffer) throws IOException {
    boolean interrupted = Thread.interrupted();
    try {
      while (true) {
        FileChannel channel = data;
        try {
          if (call == Call.READ) {
            return channel.read(buffer, position);
          }
          return call == Call.WRITE ? channel.write(buffer, position) : channel.size();
        } catch (ClosedChannelException e) {
          interrupted |= Thread.interrupted();
          reopen(channel, e);
          buffer.rewind();
        }
      }
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Another thread may have reopened it already.
  private synchronized void reopen(FileChannel broken, ClosedChannelException cause)
      throws IOException {
    if (closed) {
      throw cause;
    } else if (data != broken) {
      return;
    }
    try {
      FileChannel channel = directory.open(name, options);
      try {
        if (!Objects.equals(key, directory.attributes(name).fileKey())) {
          throw new IOException("the file was replaced while it was open");
        }
      } catch (IOException | RuntimeException e) {
        channel.close();
        throw e;
      }
      data = channel;
    } catch (ClosedDirectoryStreamException e) {
      throw cause;
    }
  }

  private FileChannel openDirectly() throws IOException {
    try {
      return directory.open(name, options);
    } catch (AccessDeniedException e) {
      throw e;
    } catch (IOException | UnsupportedOperationException e) {
      throw DirectIo.unavailable(String.valueOf(e.getMessage()), e);
    }
  }

  private AsynchronousFileChannel control() {
    if (control == null) {
      throw new NonWritableChannelException();
    }
    return control;
  }
}
