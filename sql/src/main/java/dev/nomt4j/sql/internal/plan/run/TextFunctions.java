package dev.nomt4j.sql.internal.plan.run;

import dev.nomt4j.sql.internal.value.Like;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Values;
import java.util.function.Function;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.jspecify.annotations.Nullable;

/**
 * The functions that count or match characters. Calcite's take a character to be a UTF-16 unit, and
 * so cut surrogate pairs in half; its LIKE also backtracks, and has {@code _} miss a line's end.
 */
public final class TextFunctions {
  private TextFunctions() {}

  /** Returns the function with one of Calcite's names, whose first argument is text. */
  public static @Nullable Function<Object[], Object> named(String name) {
    return switch (name) {
      case "CHAR_LENGTH" -> in -> length(text(in, 0));
      case "SUBSTRING" -> in -> substring(text(in, 0), count(in, 1), in.length > 2 ? in[2] : null);
      case "LEFT" -> in -> before(text(in, 0), count(in, 1));
      case "RIGHT" -> in -> after(text(in, 0), length(text(in, 0)) - count(in, 1));
      case "LPAD" -> in -> padding(in) + before(text(in, 0), count(in, 1));
      case "RPAD" -> in -> before(text(in, 0), count(in, 1)) + padding(in);
      case "OVERLAY" -> TextFunctions::overlay;
      case "POSITION" -> TextFunctions::position;
      case "LIKE" -> in -> Like.matches(text(in, 0), text(in, 1), escape(in));
      case "ILIKE" -> TextFunctions::likeInAnyCase;
      default -> null;
    };
  }

  private static String text(Object[] arguments, int index) {
    return Values.text(arguments[index]);
  }

  private static long count(Object[] arguments, int index) {
    return count(arguments[index]);
  }

  /** Returns a number within bounds that no text reaches, and that sums do not overflow. */
  private static long count(Object number) {
    return (long) Math.max(-0x1p52, Math.min(0x1p52, ((Number) number).doubleValue()));
  }

  public static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private static int offset(String text, long characters) {
    return text.offsetByCodePoints(0, (int) Math.max(0, Math.min(characters, length(text))));
  }

  private static String before(String text, long characters) {
    return text.substring(0, offset(text, characters));
  }

  private static String after(String text, long characters) {
    return text.substring(offset(text, characters));
  }

  private static String substring(String text, long first, @Nullable Object length) {
    if (length != null && count(length) < 0) {
      throw SqlState.BAD_ARGUMENT.failure("a substring's length cannot be " + length);
    }
    return after(length == null ? text : before(text, first - 1 + count(length)), first - 1);
  }

  private static String overlay(Object[] in) {
    long kept = count(in, 2) - 1;
    long replaced = in.length > 3 ? count(in, 3) : length(text(in, 1));
    return before(text(in, 0), kept) + text(in, 1) + after(text(in, 0), kept + replaced);
  }

  private static String padding(Object[] in) {
    String filler = in.length > 2 ? text(in, 2) : " ";
    long width = count(in, 1);
    if (width < 0 || width > Integer.MAX_VALUE || filler.isEmpty()) {
      throw SqlState.BAD_ARGUMENT.failure(
          "cannot pad to a length of " + in[1] + " with " + Values.describe(filler));
    }
    int missing = (int) Math.max(0, width - length(text(in, 0)));
    return filler.repeat(missing / length(filler)) + before(filler, missing % length(filler));
  }

  /** Takes what to seek, the text, where to start (from the end, if negative) and which match. */
  private static Object position(Object[] in) {
    String text = text(in, 1);
    long start = in.length > 2 ? count(in, 2) : 1;
    long skipped = start < 0 ? length(text) + start : start - 1;
    if (start != 0 && (skipped < 0 || skipped > length(text))) {
      return 0;
    }
    int from = start == 0 ? 0 : offset(text, skipped) + (start < 0 ? -text.length() : 1);
    int match = in.length > 3 ? (int) Math.max(0, Math.min(count(in, 3), Integer.MAX_VALUE)) : 1;
    int found =
        in.length > 2
            ? SqlFunctions.position(text(in, 0), text, from, match)
            : text.indexOf(text(in, 0)) + 1;
    return found == 0 ? 0 : text.codePointCount(0, found - 1) + 1;
  }

  private static Object likeInAnyCase(Object[] in) {
    int escape = escape(in);
    return Like.matches(
        Names.lowerAscii(text(in, 0)),
        Names.lowerAscii(text(in, 1)),
        escape >= 'A' && escape <= 'Z' ? Character.toLowerCase(escape) : escape);
  }

  private static int escape(Object[] in) {
    if (in.length > 2 && length(text(in, 2)) != 1) {
      throw SqlState.BAD_ARGUMENT.failure(
          "an escape is one character, not " + Values.describe(in[2]));
    }
    return in.length > 2 ? text(in, 2).codePointAt(0) : Like.NO_ESCAPE;
  }

  /** Removes any of some characters from one end of a text, or from both. */
  public static String trim(SqlTrimFunction.Flag ends, String characters, String text) {
    int start = 0;
    int end = text.length();
    while (ends.getLeft() > 0 && start < end && characters.indexOf(text.codePointAt(start)) >= 0) {
      start = text.offsetByCodePoints(start, 1);
    }
    while (ends.getRight() > 0
        && start < end
        && characters.indexOf(text.codePointBefore(end)) >= 0) {
      end = text.offsetByCodePoints(end, -1);
    }
    return text.substring(start, end);
  }
}
