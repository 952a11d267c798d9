package dev.nomt4j.cli.input;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.cli.input.CsvFile.Row;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Rows that are kept to be read again, since a pipe cannot be. The first are held in memory, and
 * the rest go to a temporary file. Rows may be added while cursors are open.
 */
public final class RowSpool implements Closeable {
  private static final long MEMORY_BYTES = 2 << 20;
  private static final int FIELD_BYTES = 48;

  /** As many characters as {@code writeUTF} takes at once. It keeps lone surrogates. */
  private static final int PIECE_CHARS = 0xFFFF / 3;

  private final List<Row> held = new ArrayList<>();
  private final List<Closeable> streams = new ArrayList<>();
  private long heldBytes;
  private long size;
  private @Nullable Path file;
  private @Nullable DataOutputStream out;
  private boolean unflushed;

  public long size() {
    return size;
  }

  public void add(Row row) {
    size++;
    if (heldBytes < MEMORY_BYTES) {
      held.add(row);
      for (int i = 0; i < row.fields().size(); i++) {
        heldBytes += FIELD_BYTES + row.text(i).length();
      }
      return;
    }
    try {
      write(row, out == null ? create() : out);
      unflushed = true;
    } catch (IOException e) {
      throw unusable(e);
    }
  }

  private DataOutputStream create() throws IOException {
    file = Files.createTempFile("nomt-rows", null);
    file.toFile().deleteOnExit();
    out = new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file), 1 << 16));
    streams.add(out);
    return out;
  }

  private static void write(Row row, DataOutputStream out) throws IOException {
    out.writeLong(row.line());
    out.writeChar(row.delimiter());
    out.writeInt(row.fields().size());
    for (String field : row.fields()) {
      out.writeInt(field == null ? -1 : field.length());
      for (int at = 0; field != null && at < field.length(); at += PIECE_CHARS) {
        out.writeUTF(field.substring(at, Math.min(field.length(), at + PIECE_CHARS)));
      }
    }
  }

  private static Row read(DataInputStream in) throws IOException {
    long line = in.readLong();
    char delimiter = in.readChar();
    @Nullable String[] fields = new String[in.readInt()];
    for (int i = 0; i < fields.length; i++) {
      int length = in.readInt();
      StringBuilder field = new StringBuilder(Math.max(0, length));
      while (field.length() < length) {
        field.append(in.readUTF());
      }
      fields[i] = length < 0 ? null : field.toString();
    }
    return new Row(line, delimiter, Arrays.asList(fields));
  }

  /** Returns a cursor at the first row. It is closed with the spool. */
  public Rereading reread() {
    return new Rereading();
  }

  @Override
  public void close() throws IOException {
    try {
      for (Closeable stream : streams) {
        stream.close();
      }
    } finally {
      if (file != null) {
        Files.deleteIfExists(file);
      }
    }
  }

  private static UncheckedIOException unusable(IOException e) {
    return new UncheckedIOException("cannot keep rows in a temporary file: " + e.getMessage(), e);
  }

  /** A place among the rows. */
  public final class Rereading {
    private long position;
    private @Nullable DataInputStream in;

    /** Returns how many rows have been read. */
    public long position() {
      return position;
    }

    /** Returns the next row, or null if none has been added yet. */
    public @Nullable Row next() {
      if (position == size) {
        return null;
      } else if (position < held.size()) {
        return held.get((int) position++);
      }
      try {
        if (unflushed) {
          requireNonNull(out).flush();
          unflushed = false;
        }
        if (in == null) {
          in =
              new DataInputStream(
                  new BufferedInputStream(Files.newInputStream(requireNonNull(file))));
          streams.add(in);
        }
        position++;
        return read(in);
      } catch (IOException e) {
        throw unusable(e);
      }
    }
  }
}
