package dev.nomt4j.sql.internal.value;

/** Identifiers, which match in any case. */
public final class Names {
  /** The most characters in a name. */
  public static final int MAX_LENGTH = 128;

  /** Starts the names of our own tables and functions. No user's name can contain it. */
  public static final String HIDDEN = "\u001f";

  private Names() {}

  /** Returns the form that all of a name's spellings share. */
  public static String fold(String name) {
    char[] chars = name.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      chars[i] = Unicode.fold(chars[i]);
    }
    return new String(chars);
  }

  public static boolean same(String a, String b) {
    return a.equals(b) || (a.length() == b.length() && fold(a).equals(fold(b)));
  }

  public static String quote(String name) {
    return '"' + name.replace("\"", "\"\"") + '"';
  }

  public static String quoteText(String text) {
    return "'" + text.replace("'", "''") + "'";
  }

  /** Shifts the case of ASCII letters only, which no version of Unicode changes. */
  public static String upperAscii(String text) {
    return shift(text, 'a', 'A');
  }

  public static String lowerAscii(String text) {
    return shift(text, 'A', 'a');
  }

  private static String shift(String text, char from, char to) {
    char[] chars = text.toCharArray();
    for (int i = 0; i < chars.length; i++) {
      if (chars[i] >= from && chars[i] < from + 26) {
        chars[i] = (char) (chars[i] - from + to);
      }
    }
    return new String(chars);
  }
}
