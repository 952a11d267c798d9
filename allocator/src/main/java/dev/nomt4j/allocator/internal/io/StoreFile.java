package dev.nomt4j.allocator.internal.io;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.StoreIoException;
import java.io.IOException;

/** An open file of a {@link Directory}. Thread-safe. */
public final class StoreFile implements AutoCloseable {
  private final Directory directory;
  private final String name;
  private final Volume.File file;
  private volatile boolean closed;

  StoreFile(Directory directory, String name, Volume.File file) {
    this.directory = directory;
    this.name = name;
    this.file = file;
  }

  public String location() {
    return directory.location(name);
  }

  /** Reads bytes that must be there. */
  public void read(long position, byte[] bytes, int offset, int length) {
    int count = readUpTo(position, bytes, offset, length);
    if (count < length) {
      throw damaged(position + count, "the file ends too early");
    }
  }

  /** Reads as many of the bytes as the file has, and returns their number. */
  public int readUpTo(long position, byte[] bytes, int offset, int length) {
    try {
      int count = file.read(position, bytes, offset, length);
      directory.ensureOpen();
      directory.bytesRead.add(count);
      return count;
    } catch (IOException e) {
      throw failed("read", e);
    }
  }

  public void write(long position, byte[] bytes, int offset, int length) {
    try {
      file.write(position, bytes, offset, length);
      directory.bytesWritten.add(length);
    } catch (IOException e) {
      throw failed("write", e);
    }
  }

  public long size() {
    try {
      return file.size();
    } catch (IOException e) {
      throw failed("measure", e);
    }
  }

  public void truncate(long size) {
    try {
      file.truncate(size);
    } catch (IOException e) {
      throw failed("truncate", e);
    }
  }

  public void sync() {
    try {
      file.sync();
    } catch (IOException e) {
      throw failed("sync", e);
    }
  }

  /** Fails if the next opener would not find this file. A sync does so too. */
  public void ensureInPlace() {
    try {
      file.ensureInPlace();
    } catch (IOException e) {
      throw failed("write", e);
    }
  }

  public StoreDamagedException damaged(long position, String problem) {
    return new StoreDamagedException(location(), position, problem);
  }

  @Override
  public void close() {
    closed = true;
    try {
      file.close();
    } catch (IOException e) {
      throw new StoreIoException("cannot close " + location(), e);
    }
  }

  private RuntimeException failed(String action, IOException cause) {
    return closed || directory.isClosed()
        ? new IllegalStateException("the store is closed", cause)
        : new StoreIoException("cannot " + action + " " + location(), cause);
  }
}
