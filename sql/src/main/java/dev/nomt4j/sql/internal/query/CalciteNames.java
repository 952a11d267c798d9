package dev.nomt4j.sql.internal.query;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.Unicode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Names as Calcite sees them. It matches names by the JDK's idea of case, so it is shown a number
 * in place of each character that has a case on some JDKs only.
 */
public final class CalciteNames {
  /** The most characters that Calcite sees of one name. */
  public static final int MAX_LENGTH = 8 * Names.MAX_LENGTH;

  /** Stands on both sides of such a number. No user's name can contain it. */
  private static final char MARK = '\u0002';

  private static final Pattern NUMBERED = Pattern.compile(MARK + "([0-9]{3,6})" + MARK);

  private CalciteNames() {}

  public static String of(String name) {
    if (name.codePoints().noneMatch(Unicode::mayGainCase)) {
      return name;
    }
    StringBuilder shown = new StringBuilder();
    for (int c : name.codePoints().toArray()) {
      if (Unicode.mayGainCase(c)) {
        shown.append(MARK).append(c).append(MARK);
      } else {
        shown.appendCodePoint(c);
      }
    }
    return shown.toString();
  }

  /** Gives back the user's spelling of the names in a text of Calcite's. */
  public static String restore(String text) {
    return NUMBERED
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(Character.toString(Integer.parseInt(found.group(1)))));
  }

  /** Returns a message or a plan of Calcite's as a user should read it. */
  public static String readable(String text) {
    return restore(text).replace(Names.HIDDEN, "");
  }
}
