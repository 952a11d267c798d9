package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.plan.analyze.Spelling;
import dev.nomt4j.sql.internal.value.Like;
import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.value.Unicode;
import dev.nomt4j.sql.internal.value.Values;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.StringJoiner;
import java.util.function.Function;
import org.apache.calcite.runtime.SqlFunctions;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.jspecify.annotations.Nullable;

/**
 * The functions that build, count or match text. Calcite's take a character to be a UTF-16 unit,
 * and so cut surrogate pairs in half; its patterns backtrack; and none of them counts its work.
 */
final class StringFunctions {
  /** A search is charged as if it compared each character with each, at this many to the unit. */
  private static final int COMPARISONS_PER_UNIT = 4096;

  private StringFunctions() {}

  /** Returns the function with one of Calcite's names, whose first argument is text. */
  static Functions.@Nullable Body named(String name) {
    return switch (name) {
      case "CHAR_LENGTH", "CHARACTER_LENGTH" -> (run, in) -> length(text(in, 0));
      case "UPPER" -> building(in -> Unicode.upper(text(in, 0)));
      case "LOWER" -> building(in -> Unicode.lower(text(in, 0)));
      case "SUBSTRING" ->
          building(in -> substring(text(in, 0), count(in, 1), in.length > 2 ? in[2] : null));
      case "LEFT" -> building(in -> before(text(in, 0), count(in, 1)));
      case "RIGHT" -> building(in -> after(text(in, 0), length(text(in, 0)) - count(in, 1)));
      case "OVERLAY" -> building(StringFunctions::overlay);
      case "||" -> (run, in) -> concat(work(run), in);
      case "REPEAT" -> (run, in) -> repeat(work(run), text(in, 0), count(in, 1));
      case "SPACE" -> (run, in) -> repeat(work(run), " ", count(in, 0));
      case "LPAD" -> (run, in) -> padding(work(run), in) + before(text(in, 0), count(in, 1));
      case "RPAD" -> (run, in) -> before(text(in, 0), count(in, 1)) + padding(work(run), in);
      case "REPLACE" ->
          searching((run, in) -> replace(work(run), text(in, 0), text(in, 1), text(in, 2)));
      case "POSITION" -> searching((run, in) -> position(in));
      case "LIKE" ->
          searching(
              (run, in) -> Like.matches(text(in, 0), text(in, 1), escape(in), work(run)::poll));
      case "ILIKE" -> searching((run, in) -> likeInAnyCase(work(run), in));
      default -> null;
    };
  }

  private static WorkMeter work(Scalar.Context run) {
    return run.context().work();
  }

  /** For a function whose result is never much longer than its arguments. */
  private static Functions.Body building(Function<Object[], String> function) {
    return (run, in) -> {
      String result = function.apply(in);
      work(run).build(result.length());
      return result;
    };
  }

  private static Functions.Body searching(Functions.Body function) {
    return (run, in) -> {
      chargeSearch(work(run), text(in, 0).length(), text(in, 1).length());
      return function.apply(run, in);
    };
  }

  private static void chargeSearch(WorkMeter work, long textLength, long patternLength) {
    work.charge(textLength * patternLength / COMPARISONS_PER_UNIT);
  }

  /** Returns SIMILAR TO, which keeps its last pattern for the next row. */
  static Functions.Body similar() {
    Object key = new Object();
    return (run, in) -> {
      SimilarPattern pattern = (SimilarPattern) run.memo().get(key);
      if (pattern == null || !pattern.is(text(in, 1), escape(in))) {
        pattern = new SimilarPattern(text(in, 1), escape(in));
        work(run).build(pattern.length());
        run.memo().put(key, pattern);
      }
      chargeSearch(work(run), text(in, 0).length(), pattern.length());
      return pattern.matches(text(in, 0), work(run));
    };
  }

  /** Leaves out NULLs. */
  static String concat(WorkMeter work, @Nullable Object[] parts) {
    long length = 0;
    StringJoiner whole = new StringJoiner("");
    for (Object part : parts) {
      String text = part == null ? "" : Spelling.of(part);
      length += text.length();
      WorkMeter.checkLength(length);
      whole.add(text);
    }
    work.build(length);
    return whole.toString();
  }

  private static String repeat(WorkMeter work, String text, long times) {
    int count = (int) Math.max(0, Math.min(times, Integer.MAX_VALUE));
    work.build((long) count * text.length());
    return text.repeat(count);
  }

  private static String replace(WorkMeter work, String text, String sought, String replacement) {
    if (sought.isEmpty()) {
      return text;
    }
    long length = text.length();
    for (int at = text.indexOf(sought); at >= 0; at = text.indexOf(sought, at + sought.length())) {
      length += replacement.length() - sought.length();
    }
    work.build(length);
    return text.replace(sought, replacement);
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

  static int length(String text) {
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

  private static String padding(WorkMeter work, Object[] in) {
    String filler = in.length > 2 ? text(in, 2) : " ";
    long width = count(in, 1);
    if (width < 0 || width > Integer.MAX_VALUE || filler.isEmpty()) {
      throw SqlState.BAD_ARGUMENT.failure(
          "cannot pad to a length of " + in[1] + " with " + Values.describe(filler));
    }
    int missing = (int) Math.max(0, width - length(text(in, 0)));
    return repeat(work, filler, missing / length(filler))
        + before(filler, missing % length(filler));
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

  private static Object likeInAnyCase(WorkMeter work, Object[] in) {
    int escape = escape(in);
    return Like.matches(
        Names.lowerAscii(text(in, 0)),
        Names.lowerAscii(text(in, 1)),
        escape >= 'A' && escape <= 'Z' ? Character.toLowerCase(escape) : escape,
        work::poll);
  }

  private static int escape(Object[] in) {
    if (in.length > 2 && length(text(in, 2)) != 1) {
      throw SqlState.BAD_ARGUMENT.failure(
          "an escape is one character, not " + Values.describe(in[2]));
    }
    return in.length > 2 ? text(in, 2).codePointAt(0) : Like.NO_ESCAPE;
  }

  /** Removes any of some characters from one end of a text, or from both. */
  static String trim(WorkMeter work, SqlTrimFunction.Flag ends, String characters, String text) {
    chargeSearch(work, text.length(), characters.length());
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
    work.build(end - start);
    return text.substring(start, end);
  }
}
