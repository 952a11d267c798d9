package dev.nomt4j.cli.output;

import java.util.HexFormat;

/** Makes text safe to show: nothing in it can move the cursor, or reorder or end the line. */
public final class Printable {
  private Printable() {}

  /** Writes each control character as JSON and Java would: {@code \n}, or by its code. */
  public static String escape(String text) {
    if (escapedLength(text) == text.length()) {
      return text;
    }
    StringBuilder safe = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      if (!isControl(c)) {
        safe.appendCodePoint(c);
        continue;
      }
      safe.append('\\');
      switch (c) {
        case '\n' -> safe.append('n');
        case '\r' -> safe.append('r');
        case '\t' -> safe.append('t');
        default -> safe.append('u').append(HexFormat.of().toHexDigits((char) c));
      }
    }
    return safe.toString();
  }

  /** Returns text as a JSON string. */
  public static String quoted(String text) {
    return '"' + escape(text.replace("\\", "\\\\").replace("\"", "\\\"")) + '"';
  }

  /** Returns the length of {@link #escape}'s result, without making it. */
  public static long escapedLength(String text) {
    long length = text.length();
    for (int at = 0; at < text.length(); ) {
      int c = text.codePointAt(at);
      at += Character.charCount(c);
      if (isControl(c)) {
        length += c == '\n' || c == '\r' || c == '\t' ? 1 : 5;
      }
    }
    return length;
  }

  private static boolean isControl(int c) {
    boolean breaksOrReordersLine = (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069);
    boolean loneSurrogate = c >= Character.MIN_SURROGATE && c <= Character.MAX_SURROGATE;
    return Character.isISOControl(c) || breaksOrReordersLine || loneSurrogate;
  }
}
