package dev.nomt4j.cli.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;

/**
 * Reads all the members of a gzip file, or fails. The JDK's reader ends without a word if a pipe is
 * slow with the next member, or if that member's header is damaged.
 */
final class Gunzip extends GZIPInputStream {
  private static final int TRAILER_BYTES = 8;

  private final Compressed compressed;

  Gunzip(InputStream in, int bufferBytes) throws IOException {
    this(new Compressed(in), bufferBytes);
  }

  private Gunzip(Compressed compressed, int bufferBytes) throws IOException {
    super(compressed, bufferBytes);
    this.compressed = compressed;
  }

  @Override
  protected void fill() throws IOException {
    super.fill();
    compressed.bytesSinceFill = 0;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    if (count < 0 && inf.getRemaining() + compressed.bytesSinceFill > TRAILER_BYTES) {
      throw new ZipException("other bytes follow the gzip data");
    }
    return count;
  }

  private static final class Compressed extends FilterInputStream {
    long bytesSinceFill;

    Compressed(InputStream in) {
      super(in);
    }

    /** Another member is looked for only if bytes are available. */
    @Override
    public int available() {
      return 1;
    }

    @Override
    public int read() throws IOException {
      int next = super.read();
      bytesSinceFill += next < 0 ? 0 : 1;
      return next;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = super.read(into, offset, length);
      bytesSinceFill += Math.max(0, count);
      return count;
    }
  }
}
