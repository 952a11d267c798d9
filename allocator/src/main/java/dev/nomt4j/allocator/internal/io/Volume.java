package dev.nomt4j.allocator.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/**
 * A directory of files: all that a store asks of the operating system. Implementations are
 * thread-safe, and no call is disturbed by {@link Thread#interrupt}.
 *
 * <p>Written bytes are durable only after {@link File#sync}, and a created, renamed or deleted name
 * only after {@link #syncDirectory}. Either sync fails if the next opener would no longer find what
 * it has made durable.
 */
public interface Volume {
  /** The empty file that {@link #lock} may create. */
  String LOCK_FILE = "lock";

  /** How a file is opened. */
  enum Mode {
    READ,
    WRITE,
    /** As {@link #WRITE}, for a file that does not exist yet. */
    CREATE
  }

  /** Returns the directory's name, for messages. */
  String location();

  /** Returns the names in the directory: none if it does not exist. */
  List<String> list() throws IOException;

  /** Opens a file. A {@code direct} one bypasses the system's cache, and takes whole pages only. */
  File open(String name, Mode mode, boolean direct) throws IOException;

  void rename(String from, String to) throws IOException;

  void delete(String name) throws IOException;

  void syncDirectory() throws IOException;

  /**
   * Keeps other openers out until the result is closed. Shared locks admit each other and write
   * nothing. An exclusive lock durably creates the directory if need be.
   *
   * @throws dev.nomt4j.allocator.StoreLockedException if another opener is in the way
   */
  Closeable lock(boolean shared) throws IOException;

  /** Lets go of the directory, after its lock and files. The next call looks for it afresh. */
  default void release() throws IOException {}

  /** An open file. */
  interface File extends Closeable {
    /** Reads {@code length} bytes, or as many as the file has there, and returns their number. */
    int read(long position, byte[] bytes, int offset, int length) throws IOException;

    void write(long position, byte[] bytes, int offset, int length) throws IOException;

    long size() throws IOException;

    void truncate(long size) throws IOException;

    void sync() throws IOException;

    /** Fails if this file or its directory has been moved, replaced or deleted. */
    default void ensureInPlace() throws IOException {}
  }
}
