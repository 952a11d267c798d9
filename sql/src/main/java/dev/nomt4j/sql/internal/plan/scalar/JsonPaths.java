package dev.nomt4j.sql.internal.plan.scalar;

import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.WorkMeter;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a JSON path before it runs, since the library that runs it can be neither metered nor
 * stopped.
 */
final class JsonPaths {
  private static final int MAX_LENGTH = 10_000;

  private JsonPaths() {}

  /** Takes a JSON function's name and its arguments, of which the first is the document. */
  static void admit(String function, @Nullable Object[] arguments, WorkMeter work) {
    int step =
        switch (function) {
          case "JSON_EXISTS", "JSON_VALUE", "JSON_QUERY", "JSON_KEYS", "JSON_LENGTH" ->
              arguments.length;
          case "JSON_SET", "JSON_INSERT", "JSON_REPLACE" -> 2;
          case "JSON_REMOVE" -> 1;
          default -> 0;
        };
    for (int i = 1; step > 0 && i < arguments.length; i += step) {
      if (arguments[0] instanceof String document && arguments[i] instanceof String path) {
        admit(document, path, work);
      }
    }
  }

  /**
   * Each {@code ..} after the first can reach a value once for each level above it. Each {@code $}
   * in a filter starts again at the root.
   */
  private static void admit(String document, String path, WorkMeter work) {
    if (path.length() > MAX_LENGTH) {
      throw SqlState.TOO_COMPLEX.failure("a JSON path has at most " + MAX_LENGTH + " characters");
    } else if (path.contains("=~") && work.isLimited()) {
      throw SqlState.NOT_SUPPORTED.failure(
          "=~ in a JSON path is not supported under maxWork, since its work cannot be counted");
    }
    int scans = count(path, "..", 0);
    int restarts = path.contains("?(") ? count(path, "$", path.indexOf("?(")) : 0;
    if (scans > 1 || restarts > 0) {
      double visits = document.length() * StrictMath.pow(depth(document), Math.max(0, scans - 1));
      // A path from the root is a few steps, unless it scans.
      boolean rescans =
          restarts > 0
              && (scans > 0
                  || path.indexOf('*', path.indexOf("?(")) > 0
                  || count(path, "?(", 0) > 1);
      work.build(
          (long)
              Math.min(
                  1e15,
                  visits
                      * (rescans ? StrictMath.pow(count(document, ",", 0) + 1.0, restarts) : 1)));
    }
  }

  private static int count(String text, String part, int from) {
    int count = 0;
    for (int at = text.indexOf(part, from); at >= 0; at = text.indexOf(part, at + part.length())) {
      count++;
    }
    return count;
  }

  private static int depth(String document) {
    int deepest = 1;
    boolean quoted = false;
    for (int i = 0, depth = 0; i < document.length(); i++) {
      char c = document.charAt(i);
      i += quoted && c == '\\' ? 1 : 0;
      quoted ^= c == '"';
      depth += quoted ? 0 : c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      deepest = Math.max(deepest, depth);
    }
    return deepest;
  }
}
