package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.StoreLockedException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A directory on the heap. It can be reopened for as long as this object is kept. */
public final class MemoryVolume implements Volume {
  private final Map<String, MemoryFile> files = new TreeMap<>();
  private int holders;
  private boolean exclusive;

  @Override
  public String location() {
    return "(memory)";
  }

  @Override
  public synchronized List<String> list() {
    return new ArrayList<>(files.keySet());
  }

  @Override
  public synchronized File open(String name, Mode mode, boolean direct) throws IOException {
    if (mode == Mode.CREATE && files.putIfAbsent(name, new MemoryFile()) != null) {
      throw new FileAlreadyExistsException(name);
    }
    return existing(name);
  }

  @Override
  public synchronized void rename(String from, String to) throws IOException {
    files.put(to, existing(from));
    files.remove(from);
  }

  @Override
  public synchronized void delete(String name) throws IOException {
    files.remove(name, existing(name));
  }

  @Override
  public void syncDirectory() {}

  @Override
  public synchronized Closeable lock(boolean shared) {
    if (holders > 0 && (exclusive || !shared)) {
      throw new StoreLockedException(location(), "this process");
    }
    holders++;
    exclusive = !shared;
    return this::unlock;
  }

  private synchronized void unlock() {
    holders--;
  }

  private MemoryFile existing(String name) throws NoSuchFileException {
    MemoryFile file = files.get(name);
    if (file == null) {
      throw new NoSuchFileException(name);
    }
    return file;
  }

  private static final class MemoryFile implements File {
    private static final int CHUNK_BYTES = 1 << 14;

    private final List<byte[]> chunks = new ArrayList<>();
    private long size;

    @Override
    public synchronized int read(long position, byte[] bytes, int offset, int length) {
      int available = (int) Math.max(0, Math.min(length, size - position));
      copy(position, bytes, offset, available, false);
      return available;
    }

    @Override
    public synchronized void write(long position, byte[] bytes, int offset, int length) {
      size = Math.max(size, position + length);
      while ((long) chunks.size() * CHUNK_BYTES < size) {
        chunks.add(new byte[CHUNK_BYTES]);
      }
      copy(position, bytes, offset, length, true);
    }

    private void copy(long position, byte[] bytes, int offset, int length, boolean inwards) {
      for (int done = 0; done < length; ) {
        byte[] chunk = chunks.get((int) ((position + done) / CHUNK_BYTES));
        int at = (int) ((position + done) % CHUNK_BYTES);
        int count = Math.min(length - done, CHUNK_BYTES - at);
        if (inwards) {
          System.arraycopy(bytes, offset + done, chunk, at, count);
        } else {
          System.arraycopy(chunk, at, bytes, offset + done, count);
        }
        done += count;
      }
    }

    @Override
    public synchronized long size() {
      return size;
    }

    @Override
    public synchronized void truncate(long newSize) {
      if (newSize < size) {
        size = newSize;
        int last = (int) (size / CHUNK_BYTES);
        chunks.subList(last + 1, chunks.size()).clear();
        Arrays.fill(chunks.get(last), (int) (size % CHUNK_BYTES), CHUNK_BYTES, (byte) 0);
      }
    }

    @Override
    public void sync() {}

    @Override
    public void close() {}
  }
}
