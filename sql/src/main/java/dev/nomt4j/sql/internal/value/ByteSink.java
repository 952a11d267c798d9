package dev.nomt4j.sql.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A growing array of bytes. {@link ByteSource} reads what it writes. */
public final class ByteSink {
  private byte[] bytes = new byte[48];
  private int size;

  public int size() {
    return size;
  }

  private void reserve(int more) {
    if (more > bytes.length - size) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, more)));
    }
  }

  public ByteSink put(int value) {
    reserve(1);
    bytes[size++] = (byte) value;
    return this;
  }

  public ByteSink put(byte[] value) {
    reserve(value.length);
    System.arraycopy(value, 0, bytes, size, value.length);
    size += value.length;
    return this;
  }

  /** Makes the sink hold only its first bytes. */
  public ByteSink truncate(int newSize) {
    size = newSize;
    return this;
  }

  /** Writes each char plus 1, up to the first that is not below 0x7F, and returns their number. */
  int putShiftedAscii(String text) {
    reserve(text.length());
    int count = 0;
    for (char unit; count < text.length() && (unit = text.charAt(count)) < 0x7F; count++) {
      bytes[size + count] = (byte) (unit + 1);
    }
    size += count;
    return count;
  }

  /** Writes the low bytes of a number, the most significant first. */
  public ByteSink fixed(long value, int length) {
    reserve(length);
    for (int shift = 8 * (length - 1); shift >= 0; shift -= 8) {
      bytes[size++] = (byte) (value >> shift);
    }
    return this;
  }

  /** Writes unsigned LEB128. */
  public ByteSink varint(long value) {
    long rest = value;
    for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
      put((int) rest | 0x80);
    }
    return put((int) rest);
  }

  public ByteSink flag(boolean value) {
    return put(value ? 1 : 0);
  }

  /** Writes 0 for null, or else the length plus 1 and the bytes. */
  public ByteSink blob(byte @Nullable [] value) {
    return value == null ? put(0) : varint(value.length + 1L).put(value);
  }

  public ByteSink text(@Nullable String value) {
    return blob(value == null ? null : value.getBytes(UTF_8));
  }

  public <T> ByteSink list(Collection<T> items, Consumer<T> writer) {
    varint(items.size());
    items.forEach(writer);
    return this;
  }

  /** Flips every bit from an offset on. */
  void invert(int from) {
    for (int i = from; i < size; i++) {
      bytes[i] = (byte) ~bytes[i];
    }
  }

  public byte[] toBytes() {
    return Arrays.copyOf(bytes, size);
  }
}
