package dev.nomt4j.sql.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Binary values and UUIDs: their spellings, and a UUID's bytes. */
public final class Binaries {
  public static final int UUID_BYTES = 16;

  private static final Pattern UUID_DIGITS =
      Pattern.compile("(?:\\p{XDigit}{4}-?){7}\\p{XDigit}{4}");
  private static final Pattern OCTAL = Pattern.compile("\\\\[0-3][0-7][0-7]");

  private Binaries() {}

  /**
   * Reads {@code 0x00ff}, and PostgreSQL's {@code \x00ff} and {@code a\000b}. Returns null for a
   * bad one.
   */
  static byte @Nullable [] parse(String text) {
    if (text.regionMatches(true, 0, "0x", 0, 2) || text.startsWith("\\x")) {
      return Values.isHex(text.substring(2)) ? HexFormat.of().parseHex(text.substring(2)) : null;
    }
    ByteSink bytes = new ByteSink();
    int from = 0;
    for (int at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', from)) {
      bytes.put(text.substring(from, at).getBytes(UTF_8));
      if (text.startsWith("\\\\", at)) {
        from = at + 2;
        bytes.put('\\');
      } else if (OCTAL.matcher(text).region(at, text.length()).lookingAt()) {
        from = at + 4;
        bytes.put(Integer.parseInt(text, at + 1, from, 8));
      } else {
        return null;
      }
    }
    return bytes.put(text.substring(from).getBytes(UTF_8)).toBytes();
  }

  /** Returns the UUID that is, or is spelt by, a value; or else null. */
  static @Nullable UUID uuid(Object value) {
    if (value instanceof byte[] bytes && bytes.length == UUID_BYTES) {
      ByteBuffer buffer = ByteBuffer.wrap(bytes);
      return new UUID(buffer.getLong(), buffer.getLong());
    } else if (value instanceof String text) {
      String bare =
          text.startsWith("{") && text.endsWith("}") ? text.substring(1, text.length() - 1) : text;
      if (UUID_DIGITS.matcher(bare).matches()) {
        return uuid(HexFormat.of().parseHex(bare.replace("-", "")));
      }
      // Groups may leave out their leading zeros.
      return text.matches("\\p{XDigit}{1,8}(-\\p{XDigit}{1,4}){3}-\\p{XDigit}{1,12}")
          ? UUID.fromString(text)
          : null;
    }
    return value instanceof UUID given ? given : null;
  }

  public static byte[] bytes(UUID id) {
    return ByteBuffer.allocate(UUID_BYTES)
        .putLong(id.getMostSignificantBits())
        .putLong(id.getLeastSignificantBits())
        .array();
  }
}
