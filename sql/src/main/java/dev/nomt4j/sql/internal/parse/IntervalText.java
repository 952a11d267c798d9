package dev.nomt4j.sql.internal.parse;

import dev.nomt4j.sql.internal.value.Names;
import dev.nomt4j.sql.internal.value.SqlState;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns an interval with its units in the text, as in {@code '1 day 2 hours'}, into a standard one.
 */
final class IntervalText {
  private static final Pattern PART = Pattern.compile("\\G *([-+]?\\d{1,9}) *([a-z]+?)s?\\b *");
  private static final Map<String, Integer> MONTHS = Map.of("year", 12, "month", 1, "mon", 1);
  private static final long DAY_MILLIS = 86_400_000;
  private static final Map<String, Long> MILLIS =
      Map.of(
          "week",
          7 * DAY_MILLIS,
          "day",
          DAY_MILLIS,
          "hour",
          3_600_000L,
          "minute",
          60_000L,
          "min",
          60_000L,
          "second",
          1000L,
          "sec",
          1000L,
          "millisecond",
          1L);
  private static final int MAX_LENGTH = 100;

  private IntervalText() {}

  static boolean hasUnit(Token text) {
    return text.type() == Token.Type.STRING && text.text().chars().anyMatch(c -> c >= 'A');
  }

  static List<Token> standard(Token keyword, Token text) {
    long months = 0;
    long millis = 0;
    int read = 0;
    for (Matcher part = PART.matcher(Names.lowerAscii(text.text()));
        read < MAX_LENGTH
            && part.find()
            && (MONTHS.containsKey(part.group(2)) || MILLIS.containsKey(part.group(2)));
        read = part.end()) {
      months += Long.parseLong(part.group(1)) * MONTHS.getOrDefault(part.group(2), 0);
      millis += Long.parseLong(part.group(1)) * MILLIS.getOrDefault(part.group(2), 0L);
    }
    if (read < text.text().length() || (months != 0 && millis != 0)) {
      throw text.failure(
          SqlState.NOT_SUPPORTED,
          "the interval "
              + text
              + " is not supported; give whole years and months, or whole weeks down to milliseconds");
    }
    boolean seconds = millis % DAY_MILLIS != 0;
    String count =
        seconds
            ? BigDecimal.valueOf(millis, 3).toPlainString()
            : String.valueOf(months + millis / DAY_MILLIS);
    List<Token> tokens =
        new ArrayList<>(
            List.of(keyword.as(Token.Type.WORD, "INTERVAL"), text.as(Token.Type.STRING, count)));
    Lexer.stored(months != 0 ? "MONTH(9)" : seconds ? "SECOND(9, 3)" : "DAY(9)")
        .forEach(token -> tokens.add(text.as(token.type(), token.text())));
    return tokens;
  }
}
