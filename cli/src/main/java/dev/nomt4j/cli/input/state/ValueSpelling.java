package dev.nomt4j.cli.input.state;

import static dev.nomt4j.cli.input.BadInputException.quote;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.Hex;
import java.math.BigInteger;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the values of keys: as hex or, if a user has given a width, as decimal numbers. */
public final class ValueSpelling {
  private static final int MAX_WIDTH_BYTES = 64;
  private static final int MAX_DIGITS = 200;
  private static final String REMEDY = "for decimal numbers, use --decimal-values BYTES";

  /** The bytes of a decimal value, or 0 if values are hex. */
  private final int widthBytes;

  private final boolean littleEndian;
  private final Consumer<String> notices;
  private boolean warned;

  private ValueSpelling(int widthBytes, boolean littleEndian, Consumer<String> notices) {
    this.widthBytes = widthBytes;
    this.littleEndian = littleEndian;
    this.notices = notices;
  }

  /** Reads hex, and tells {@code notices} of the first value that looks like a decimal number. */
  public static ValueSpelling hex(Consumer<String> notices) {
    return new ValueSpelling(0, false, notices);
  }

  /** Takes a width such as {@code 32}, or {@code 8le} for little-endian. */
  public static ValueSpelling decimal(String width) {
    Matcher parts = Pattern.compile("(?i)([1-9]\\d?)(le|be)?").matcher(width);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > MAX_WIDTH_BYTES) {
      throw new BadInputException(
          "--decimal-values takes 1 to %s bytes, as in 32 or 8le, not %s"
              .formatted(MAX_WIDTH_BYTES, quote(width)));
    }
    return new ValueSpelling(
        Integer.parseInt(parts.group(1)), "le".equalsIgnoreCase(parts.group(2)), notice -> {});
  }

  public boolean isDecimal() {
    return widthBytes > 0;
  }

  /** Reads a value, beside its key as that is written. */
  public byte[] read(String keyText, String valueText) {
    String text = valueText.strip();
    if (isDecimal() && !Hex.hasPrefix(text)) {
      return number(text);
    } else if (!isDigits(text) || text.startsWith("0")) {
      return Hex.value(text);
    } else if (text.length() % 2 != 0) {
      throw new BadInputException(
          "the value %s has an odd number of hex digits (%s): %s"
              .formatted(quote(text), text.length(), REMEDY));
    }
    if (!warned && Hex.hasPrefix(keyText)) {
      warned = true;
      notices.accept(
          "the value %s has no 0x, and is read as hex, which makes it %s: %s"
              .formatted(quote(text), new BigInteger(text, 16), REMEDY));
    }
    return Hex.value(text);
  }

  private byte[] number(String text) {
    if (!isDigits(text)) {
      throw new BadInputException(
          "the value " + quote(text) + " is neither plain decimal digits nor hex after 0x");
    }
    BigInteger number = new BigInteger(text);
    if (number.bitLength() > Byte.SIZE * widthBytes) {
      throw new BadInputException(
          "the value " + quote(text) + " is too large for --decimal-values " + widthBytes);
    }
    byte[] digits = number.toByteArray();
    byte[] value = new byte[widthBytes];
    for (int i = 0; i < Math.min(widthBytes, digits.length); i++) {
      value[littleEndian ? i : widthBytes - 1 - i] = digits[digits.length - 1 - i];
    }
    return value;
  }

  private static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty() && text.length() <= MAX_DIGITS;
  }
}
