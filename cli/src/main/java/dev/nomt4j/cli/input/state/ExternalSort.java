package dev.nomt4j.cli.input.state;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * A stable sort of any number of entries in bounded memory. Sorted runs follow each other in one
 * temporary file, which is gone after a crash too. An entry in a run is:
 *
 * <pre>line: i64, value length: i32, key length: u8, key, value</pre>
 */
final class ExternalSort implements Closeable {
  private static final int HEADER_BYTES = Long.BYTES + Integer.BYTES + 1;
  private static final int HEAP_BYTES_PER_ENTRY = 88;
  private static final int BUFFER_BYTES = 1 << 16;
  private static final byte[] UNREAD = {};

  private final Path directory;
  private final long budgetBytes;
  private final int fanIn;
  private final List<StateEntry> pending = new ArrayList<>();
  private final ByteBuffer output = ByteBuffer.allocate(BUFFER_BYTES);
  private List<Run> runs = new ArrayList<>();
  private long pendingBytes;
  private @Nullable FileChannel file;

  interface Sink {
    void accept(StateEntry entry) throws IOException;
  }

  private record Run(long start, long end) {}

  ExternalSort(Path directory, long budgetBytes) {
    this.directory = directory;
    this.budgetBytes = budgetBytes;
    this.fanIn = (int) Math.max(2, budgetBytes / BUFFER_BYTES);
  }

  /** Adds an entry whose key is at most 255 bytes. */
  void add(StateEntry entry) throws IOException {
    pending.add(entry);
    pendingBytes += HEAP_BYTES_PER_ENTRY + entry.key.length + entry.value.length;
    if (pendingBytes >= budgetBytes) {
      spill();
    }
  }

  /** Gives {@code sink} every entry in key order, and equal keys in the order they were added. */
  void drain(Sink sink) throws IOException {
    if (runs.isEmpty()) {
      drainPending(sink);
      return;
    }
    spill();
    while (runs.size() > fanIn) {
      List<Run> longer = new ArrayList<>();
      for (int from = 0; from < runs.size(); from += fanIn) {
        long start = file().position();
        merge(runs.subList(from, Math.min(runs.size(), from + fanIn)), this::write);
        longer.add(endRun(start));
      }
      runs = longer;
    }
    merge(runs, sink);
  }

  private void drainPending(Sink sink) throws IOException {
    pending.sort(null);
    for (StateEntry entry : pending) {
      sink.accept(entry);
    }
    pending.clear();
    pendingBytes = 0;
  }

  private void spill() throws IOException {
    long start = file().position();
    drainPending(this::write);
    runs.add(endRun(start));
  }

  private void merge(List<Run> inputs, Sink sink) throws IOException {
    PriorityQueue<Cursor> queue = new PriorityQueue<>();
    for (Run run : inputs) {
      Cursor cursor = new Cursor(run);
      if (cursor.advance()) {
        queue.add(cursor);
      }
    }
    for (Cursor cursor = queue.poll(); cursor != null; cursor = queue.poll()) {
      sink.accept(cursor.take());
      if (cursor.advance()) {
        queue.add(cursor);
      }
    }
  }

  private void write(StateEntry entry) throws IOException {
    if (output.remaining() < HEADER_BYTES) {
      flush();
    }
    output.putLong(entry.line).putInt(entry.value.length).put((byte) entry.key.length);
    write(entry.key);
    write(entry.value);
  }

  private void write(byte[] bytes) throws IOException {
    for (int done = 0; done < bytes.length; ) {
      if (!output.hasRemaining()) {
        flush();
      }
      int count = Math.min(output.remaining(), bytes.length - done);
      output.put(bytes, done, count);
      done += count;
    }
  }

  private Run endRun(long start) throws IOException {
    flush();
    return new Run(start, file().position());
  }

  private void flush() throws IOException {
    output.flip();
    try {
      while (output.hasRemaining()) {
        file().write(output);
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
    output.clear();
  }

  private FileChannel file() throws IOException {
    if (file == null) {
      try {
        Path path = Files.createTempFile(directory, "nomt-sort", ".tmp");
        file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
      } catch (IOException e) {
        throw noRoom(e);
      }
    }
    return file;
  }

  private IOException noRoom(IOException e) {
    return new IOException(
        "cannot sort in " + directory + " (" + e + "): name another place with --temp-dir", e);
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  /** Stands between an entry's key and its value, so that a merge holds one value at a time. */
  private final class Cursor implements Comparable<Cursor> {
    private final Run run;
    private final ByteBuffer input = ByteBuffer.allocate(BUFFER_BYTES).flip();
    private long position;
    private StateEntry next = new StateEntry(UNREAD, UNREAD, 0);
    private int valueLength;

    Cursor(Run run) {
      this.run = run;
      this.position = run.start();
    }

    boolean advance() throws IOException {
      if (position == run.end() && !input.hasRemaining()) {
        return false;
      }
      ByteBuffer header = ByteBuffer.wrap(read(HEADER_BYTES));
      long line = header.getLong();
      valueLength = header.getInt();
      next = new StateEntry(read(header.get() & 0xff), UNREAD, line);
      return true;
    }

    StateEntry take() throws IOException {
      return new StateEntry(next.key, read(valueLength), next.line);
    }

    private byte[] read(int length) throws IOException {
      byte[] bytes = new byte[length];
      for (int done = 0; done < length; ) {
        if (!input.hasRemaining()) {
          input.clear().limit((int) Math.min(BUFFER_BYTES, run.end() - position));
          if (file().read(input, position) <= 0) {
            throw new EOFException("the sort's file in " + directory + " is cut short");
          }
          position += input.flip().remaining();
        }
        int count = Math.min(input.remaining(), length - done);
        input.get(bytes, done, count);
        done += count;
      }
      return bytes;
    }

    @Override
    public int compareTo(Cursor other) {
      int order = next.compareTo(other.next);
      return order != 0 ? order : Long.compare(run.start(), other.run.start());
    }
  }
}
