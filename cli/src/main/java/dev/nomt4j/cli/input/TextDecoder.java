package dev.nomt4j.cli.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import org.jspecify.annotations.Nullable;

/**
 * Turns bytes into text. A byte-order mark decides the encoding; then the one that the user
 * declared; then the zero bytes of unmarked UTF-16; and otherwise UTF-8 is assumed.
 *
 * <p>A byte that does not decode becomes a lone surrogate, which no decoder yields otherwise. That
 * is harmless in a title or a comment. Text that is to be stored goes through {@link CodePage}.
 */
public final class TextDecoder extends Reader {
  private static final int BUFFER_BYTES = 1 << 16;

  /** The surrogate for the byte 0. */
  private static final char UNDECODED = Character.MIN_LOW_SURROGATE;

  private final InputStream in;
  private final @Nullable Charset known;
  private final CharsetDecoder decoder;
  private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_BYTES);
  private final CharBuffer chars;
  private boolean ended;
  private boolean metUndecoded;

  /** Takes a stream that supports {@code mark}. */
  public TextDecoder(InputStream in, @Nullable Charset declared) throws IOException {
    this.in = in;
    this.known = detect(in, declared);
    this.decoder = (known == null ? UTF_8 : known).newDecoder();
    this.chars = CharBuffer.allocate((int) (BUFFER_BYTES * (decoder.maxCharsPerByte() + 1))).flip();
  }

  /** Leaves {@code in} after the byte-order mark, if there is one. */
  private static @Nullable Charset detect(InputStream in, @Nullable Charset declared)
      throws IOException {
    byte[] start = {1, 1, 1, 1};
    in.mark(start.length);
    in.readNBytes(start, 0, start.length);
    in.reset();
    int word = ByteBuffer.wrap(start).getInt();
    if (word == 0xFFFE0000 || word == 0x0000FEFF) {
      return Charset.forName("UTF-32");
    } else if (word >>> 8 == 0xEFBBBF) {
      in.skipNBytes(3);
      return UTF_8;
    } else if (word >>> 16 == 0xFFFE || word >>> 16 == 0xFEFF) {
      in.skipNBytes(2);
      return start[0] == (byte) 0xFF ? UTF_16LE : UTF_16BE;
    } else if (declared == null && (start[0] == 0) != (start[1] == 0)) {
      return start[0] == 0 ? UTF_16BE : UTF_16LE;
    }
    return declared;
  }

  /** Returns the encoding, unless UTF-8 is only assumed. */
  @Nullable Charset known() {
    return known;
  }

  /** Tells whether any byte so far has failed to decode. */
  boolean metUndecoded() {
    return metUndecoded;
  }

  static boolean hasUndecoded(String text) {
    return text.codePoints().anyMatch(TextDecoder::isUndecoded);
  }

  /** Returns the bytes that a text came from, where UTF-8 was assumed. */
  static byte[] source(String text) {
    ByteArrayOutputStream source = new ByteArrayOutputStream();
    for (int c : text.codePoints().toArray()) {
      if (isUndecoded(c)) {
        source.write(c - UNDECODED);
      } else {
        source.writeBytes(Character.toString(c).getBytes(UTF_8));
      }
    }
    return source.toByteArray();
  }

  private static boolean isUndecoded(int codePoint) {
    return codePoint >= UNDECODED && codePoint <= UNDECODED + 0xFF;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    while (length > 0 && !chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      decodeMore();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(into, offset, count);
    return count;
  }

  private void decodeMore() throws IOException {
    int count = in.read(bytes.array(), bytes.position(), bytes.remaining());
    ended = count < 0;
    bytes.position(bytes.position() + Math.max(0, count)).flip();
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, ended);
    for (; result.isError(); result = decoder.decode(bytes, chars, ended)) {
      metUndecoded = true;
      for (int i = 0; i < result.length(); i++) {
        chars.put((char) (UNDECODED + (bytes.get() & 0xFF)));
      }
    }
    if (ended) {
      decoder.flush(chars);
    }
    bytes.compact();
    chars.flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
