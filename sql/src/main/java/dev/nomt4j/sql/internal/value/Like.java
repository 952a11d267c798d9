package dev.nomt4j.sql.internal.value;

/**
 * Matches LIKE patterns, a code point at a time. Only the last {@code %} is ever tried again, so no
 * pattern takes longer than its length times the text's.
 */
public final class Like {
  /** Stands for an escape character where there is none. */
  public static final int NO_ESCAPE = -1;

  private Like() {}

  public static boolean matches(String text, String pattern, int escape) {
    return matches(text, pattern, escape, () -> {});
  }

  /** An escape makes any character after it plain, and one at the end matches nothing. */
  public static boolean matches(String text, String pattern, int escape, Runnable onRetry) {
    int inPattern = 0;
    int retryPattern = -1;
    int retryText = 0;
    for (int inText = 0; inText < text.length() || inPattern < pattern.length(); ) {
      int wanted = codePoint(pattern, inPattern);
      boolean escaped = wanted >= 0 && wanted == escape;
      if (escaped) {
        inPattern += Character.charCount(escape);
        wanted = codePoint(pattern, inPattern);
      }
      int found = codePoint(text, inText);
      if (wanted == '%' && !escaped) {
        retryPattern = ++inPattern;
        retryText = inText;
      } else if (found >= 0 && (wanted == found || (wanted == '_' && !escaped))) {
        inPattern += Character.charCount(wanted);
        inText += Character.charCount(found);
      } else if (retryPattern >= 0 && retryText < text.length()) {
        onRetry.run();
        retryText += Character.charCount(text.codePointAt(retryText));
        inPattern = retryPattern;
        inText = retryText;
      } else {
        return false;
      }
    }
    return true;
  }

  private static int codePoint(String text, int index) {
    return index < text.length() ? text.codePointAt(index) : -1;
  }
}
