package dev.nomt4j.cli.input;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A file or standard input, gunzipped if need be. It never waits for more bytes than a reader asks
 * for, so a pipe can feed it a line at a time. A failure to read is a {@link BadInputException},
 * which tells it from a failure of the store.
 */
public final class InputFile implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final byte[] GZIP = {0x1f, (byte) 0x8b};
  private static final int MAX_FIRST_FIELD_BYTES = 4096;

  private final String name;
  private final long sizeBytes;
  private final Consumer<String> notices;
  private final BinaryKinds kinds = new BinaryKinds();
  private InputStream stream;
  private boolean gzipped;
  private boolean readAsText;
  private LongConsumer progress = bytes -> {};

  /**
   * Opens a file, or takes {@code stdin} if the name is {@code -}.
   *
   * @param notices hears of what a reader passes over, such as a title or a column
   */
  public static InputFile open(String name, InputStream stdin, Consumer<String> notices)
      throws IOException {
    if (name.equals("-")) {
      return new InputFile("standard input", -1, stdin, notices);
    }
    Path path = Path.of(name);
    if (Files.isDirectory(path)) {
      throw new BadInputException(name + " is a directory, not a file");
    }
    try {
      long size = Files.isRegularFile(path) ? Files.size(path) : -1;
      return new InputFile(name, size, Files.newInputStream(path), notices);
    } catch (NoSuchFileException e) {
      throw new BadInputException(name + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(name + ": permission denied", e);
    } catch (IOException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  public InputFile(String name, long sizeBytes, InputStream raw, Consumer<String> notices)
      throws IOException {
    this.name = name;
    this.sizeBytes = sizeBytes;
    this.notices = notices;
    this.stream = new BufferedInputStream(new Source(raw, true), BUFFER_BYTES);
    if (startsWith(GZIP)) {
      kinds.forget();
      gzipped = true;
      stream = new BufferedInputStream(new Source(gunzip(stream), false), BUFFER_BYTES);
    }
  }

  private InputStream gunzip(InputStream compressed) {
    try {
      return new Gunzip(compressed, BUFFER_BYTES);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  public String name() {
    return name;
  }

  /** Returns the size as stored, or -1 for a pipe. */
  public long sizeBytes() {
    return sizeBytes;
  }

  /** Tells {@code listener} the length of each piece that is read from now on, as stored. */
  public void onProgress(LongConsumer listener) {
    progress = listener;
  }

  /** Tells whether the unread bytes start with {@code magic}, and leaves them unread. */
  public boolean startsWith(byte[] magic) throws IOException {
    return Arrays.equals(peek(magic.length), magic);
  }

  /** Returns the next bytes, fewer at the end of the file, and leaves them unread. */
  public byte[] peek(int length) throws IOException {
    stream.mark(length);
    byte[] bytes = stream.readNBytes(length);
    stream.reset();
    return bytes;
  }

  /**
   * Returns the first name in quotes, which tells kinds of JSON apart, or nothing. It leaves the
   * bytes unread, and waits for none after the name.
   */
  public String firstJsonField() throws IOException {
    StringBuilder field = new StringBuilder();
    int quotes = 0;
    stream.mark(MAX_FIRST_FIELD_BYTES);
    for (int count = 0, c = 0; quotes < 2 && c >= 0 && count < MAX_FIRST_FIELD_BYTES; count++) {
      c = stream.read();
      if (c == '"') {
        quotes++;
      } else if (quotes == 1 && c > 0) {
        // Without its zero bytes, UTF-16 reads as ASCII.
        field.append((char) c);
      }
    }
    stream.reset();
    return field.toString();
  }

  /** Returns the unread bytes, as a stream that supports {@code mark}. */
  public InputStream bytes() {
    return stream;
  }

  /** Returns the unread bytes as text. */
  public TextDecoder text(@Nullable Charset declared) throws IOException {
    readAsText = true;
    if (BinaryKinds.isPacked(peek(BinaryKinds.PACKED_MAGIC_BYTES))) {
      blameIfBinary();
    }
    return new TextDecoder(stream, declared);
  }

  /** Returns the file's name and a line of it, as messages give them. */
  public String place(long line) {
    return name + ", line " + line;
  }

  public BadInputException error(String cause) {
    return binaryOr(name + ": " + cause);
  }

  public BadInputException error(long line, @Nullable String cause) {
    return binaryOr(place(line) + ": " + cause);
  }

  /**
   * Where a file is not text at all, whatever a reader of text has tripped over is beside the
   * point.
   */
  private BadInputException binaryOr(String message) {
    String kind = readAsText ? kinds.describe() : null;
    return new BadInputException(kind == null ? message : name + ": the file is " + kind);
  }

  /** Refuses a file that has failed to be read, if the reason is that it is not text. */
  public void blameIfBinary() {
    if (kinds.describe() != null) {
      throw error("it is not text");
    }
  }

  public void notice(String text) {
    notices.accept(name + ": " + text);
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private BadInputException unreadable(IOException e) {
    String cause = e instanceof EOFException ? "the gzip data is cut short" : e.getMessage();
    return new BadInputException(name + " cannot be read: " + cause, e);
  }

  /** Reports no bytes as available, so that the buffer above it reads once and returns. */
  private final class Source extends InputStream {
    private final InputStream in;
    private final boolean counted;

    Source(InputStream in, boolean counted) {
      this.in = in;
      this.counted = counted;
    }

    @Override
    public int read() {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) {
      try {
        int count = in.read(into, offset, length);
        if (count > 0 && counted != gzipped) {
          kinds.see(into, offset, count);
        }
        if (counted && count > 0) {
          progress.accept(count);
        }
        return count;
      } catch (IOException e) {
        throw unreadable(e);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
