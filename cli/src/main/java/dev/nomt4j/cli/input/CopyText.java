package dev.nomt4j.cli.input;

import static dev.nomt4j.cli.input.BadInputException.quote;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A field in the text format of PostgreSQL's COPY. Nothing is quoted: a backslash escapes a
 * delimiter, a line end or itself, and {@code \N} alone is NULL.
 */
public final class CopyText {
  public static final String NULL = "\\N";

  /** The line that may follow the last row. */
  public static final String END = "\\.";

  private static final String LETTERS = "bfnrtv\\";
  private static final String MEANINGS = "\b\f\n\r\t\013\\";
  private static final Pattern BYTE = Pattern.compile("([0-7]{1,3})|x(\\p{XDigit}{1,2})");

  private CopyText() {}

  /** Tells whether each backslash of a field is one that COPY would have written. */
  public static boolean couldHaveWritten(String field) {
    for (int at = field.indexOf('\\'); at >= 0; at = field.indexOf('\\', at + 2)) {
      if (at + 1 == field.length() || LETTERS.indexOf(field.charAt(at + 1)) < 0) {
        return field.equals(NULL) || field.equals(END);
      }
    }
    return true;
  }

  /** Returns a field's text, or null for NULL. */
  public static @Nullable String unescape(String field) {
    if (field.equals(NULL)) {
      return null;
    }
    StringBuilder text = new StringBuilder(field.length());
    int done = 0;
    for (int at = field.indexOf('\\'); at >= 0; at = field.indexOf('\\', done)) {
      text.append(field, done, at);
      done = appendEscaped(field, at + 1, text);
    }
    return text.append(field, done, field.length()).toString();
  }

  /** Takes what follows a backslash, and returns where that ends. */
  private static int appendEscaped(String field, int at, StringBuilder text) {
    if (at == field.length()) {
      throw new BadInputException("the field " + quote(field) + " ends in a lone backslash");
    }
    int letter = LETTERS.indexOf(field.charAt(at));
    Matcher code = letter < 0 ? BYTE.matcher(field).region(at, field.length()) : null;
    if (code == null || !code.lookingAt()) {
      text.append(letter < 0 ? field.charAt(at) : MEANINGS.charAt(letter));
      return at + 1;
    }
    int value =
        code.group(1) == null
            ? Integer.parseInt(code.group(2), 16)
            : Integer.parseInt(code.group(1), 8);
    if (value >= 0x80) {
      throw new BadInputException(
          "the escape " + quote("\\" + code.group()) + " is not ASCII: write the letter itself");
    }
    text.append((char) value);
    return code.end();
  }
}
