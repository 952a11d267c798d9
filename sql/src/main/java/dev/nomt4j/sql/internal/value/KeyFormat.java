package dev.nomt4j.sql.internal.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Encodes values so that unsigned byte order is SQL order, and equal values are equal bytes.
 *
 * <pre>
 * NULL            00
 * exact numbers   80+n, then the n bytes of v; or 7F-n, then the low n bytes of a negative v.
 *                 n is least. A DECIMAL is its unscaled value at the column's scale; BOOLEAN is
 *                 0 or 1; DATE counts days, a time or a timestamp milliseconds
 * a finer time    the millisecond before it in the key's order, the mark, and its distance from
 *                 that in nanoseconds (3 bytes). The last two are never flipped
 * UUID            01, the 16 bytes
 * DOUBLE          01, the 8 IEEE bytes with the sign flipped (all bits, if negative)
 * text            01, each UTF-16 unit u of the folded text, 00. u is one byte u+1 below 7F, two
 *                 bytes 8000+u below 4000, and otherwise C0 and two bytes
 * binary          01, the bytes with 00 as 00 FF, 00 00
 * </pre>
 *
 * Keys concatenate, and a descending column flips its bits. No encoding is a prefix of another,
 * except that a millisecond's is one of the finer times after it. The <i>mark</i> puts those above
 * all keys that go on from the millisecond itself. It is FF, which only a descending NULL starts
 * with, and one more FF for each of those that can come next.
 */
public final class KeyFormat {
  private KeyFormat() {}

  public static void write(
      ByteSink out, @Nullable Object value, Collation collation, boolean descending) {
    write(out, value, collation, descending, 1);
  }

  /**
   * Appends a mark. What ends in one is above every key with the same values, and below the next.
   */
  public static ByteSink mark(ByteSink out, int markBytes) {
    for (int i = 0; i < markBytes; i++) {
      out.put(0xFF);
    }
    return out;
  }

  public static void write(
      ByteSink out,
      @Nullable Object value,
      Collation collation,
      boolean descending,
      int markBytes) {
    int start = out.size();
    int fraction = 0;
    if (value == null) {
      out.put(0);
    } else if (value instanceof Integer || value instanceof Long) {
      integer(out, ((Number) value).longValue());
    } else if (value instanceof String text) {
      text(out, collation.isBinary() ? text : collation.fold(text));
    } else if (value instanceof byte[] bytes) {
      binary(out, bytes);
    } else if (value instanceof BigDecimal decimal) {
      integer(out, decimal.unscaledValue());
    } else if (value instanceof Double real) {
      long bits = Double.doubleToLongBits(real + 0.0);
      out.put(1).fixed(bits ^ (bits >> 63 | Long.MIN_VALUE), Long.BYTES);
    } else if (value instanceof Boolean truth) {
      integer(out, truth ? 1 : 0);
    } else if (value instanceof UUID id) {
      out.put(1).put(Binaries.bytes(id));
    } else {
      fraction = Times.fraction(value);
      integer(out, Times.number(value) + (descending && fraction > 0 ? 1 : 0));
    }
    if (descending) {
      out.invert(start);
    }
    if (fraction > 0) {
      mark(out, markBytes).fixed(descending ? Times.NANOS_PER_MILLI - fraction : fraction, 3);
    }
  }

  private static void integer(ByteSink out, long value) {
    int length = (Long.SIZE - Long.numberOfLeadingZeros(value < 0 ? ~value : value) + 7) / 8;
    out.put(value < 0 ? 0x7F - length : 0x80 + length).fixed(value, length);
  }

  private static void integer(ByteSink out, BigInteger value) {
    int length = (value.bitLength() + 7) / 8;
    byte[] bytes = value.toByteArray();
    out.put(value.signum() < 0 ? 0x7F - length : 0x80 + length);
    out.put(Arrays.copyOfRange(bytes, bytes.length - length, bytes.length));
  }

  private static void text(ByteSink out, String text) {
    out.put(1);
    for (int i = out.putShiftedAscii(text); i < text.length(); i++) {
      char unit = text.charAt(i);
      if (unit < 0x7F) {
        out.put(unit + 1);
      } else if (unit < 0x4000) {
        out.fixed(0x8000 + unit, 2);
      } else {
        out.put(0xC0).fixed(unit, 2);
      }
    }
    out.put(0);
  }

  private static void binary(ByteSink out, byte[] bytes) {
    out.put(1);
    for (byte next : bytes) {
      out.put(next);
      if (next == 0) {
        out.put(0xFF);
      }
    }
    out.put(0).put(0);
  }
}
