package dev.nomt4j.sql.internal.value;

import dev.nomt4j.sql.table.ColumnType.Kind;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads dates and times as ISO 8601 spells them, and as PostgreSQL does where there is no doubt.
 */
final class TimeText {
  private static final Pattern TIME_AND_OFFSET =
      Pattern.compile(
          "(?:^|[ T])(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)?"
              + " ?(?:(Z|UTC|GMT)|(?:UTC|GMT)?([-+]\\d\\d(?::?\\d\\d){0,2}))?$");
  private static final String YEAR = "(?<year>\\d{4})";
  private static final String DAY = "(?<day>\\d\\d?)";
  private static final String NAME = "(?<month>[A-Za-z]{3,9})";
  private static final List<Pattern> DATES =
      Stream.of(
              YEAR + "([-/.])(?<month>\\d\\d?|[A-Za-z]{3,9})\\2" + DAY,
              YEAR + "(?<month>\\d\\d)(?<day>\\d\\d)",
              DAY + "[- ]" + NAME + "[- ]" + YEAR,
              NAME + "[- ]" + DAY + "(?:-|,? )" + YEAR)
          .map(Pattern::compile)
          .toList();

  /** No spelling is longer. */
  private static final int MAX_LENGTH = 64;

  private TimeText() {}

  /** Returns a LocalDate, a LocalTime, a LocalDateTime or an OffsetDateTime, as the text has it. */
  static Object parse(String text, Kind wanted) {
    Object value;
    try {
      String stripped = text.strip();
      value = stripped.length() > MAX_LENGTH ? null : read(stripped);
    } catch (DateTimeException e) {
      throw SqlState.BAD_DATETIME.failure(
          Values.describe(text) + " is not a valid date or time", e);
    }
    if (value != null) {
      return value;
    }
    String form =
        switch (wanted) {
          case DATE -> "YYYY-MM-DD";
          case TIME -> "HH:MM:SS";
          case TIMESTAMP -> "YYYY-MM-DD HH:MM:SS";
          default -> "YYYY-MM-DD HH:MM:SS+HH:MM";
        };
    throw SqlState.BAD_DATETIME.failure(Values.describe(text) + " is not of the form " + form);
  }

  private static @Nullable Object read(String text) {
    Matcher clock = TIME_AND_OFFSET.matcher(text);
    if (!clock.find()) {
      return date(text);
    }
    String fraction = Objects.requireNonNullElse(clock.group(4), "") + "000000000";
    LocalTime time =
        LocalTime.of(
            field(clock, 1),
            field(clock, 2),
            field(clock, 3),
            Integer.parseInt(fraction.substring(0, 9)));
    String offset = clock.group(5) != null ? "Z" : clock.group(6);
    if (clock.start() == 0) {
      return offset == null ? time : null;
    }
    LocalDate date = date(text.substring(0, clock.start()));
    if (date == null) {
      return null;
    }
    return offset == null ? date.atTime(time) : date.atTime(time).atOffset(ZoneOffset.of(offset));
  }

  private static int field(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  private static @Nullable LocalDate date(String text) {
    for (Pattern form : DATES) {
      Matcher parts = form.matcher(text);
      if (parts.matches()) {
        return LocalDate.of(
            Integer.parseInt(parts.group("year")),
            month(parts.group("month")),
            Integer.parseInt(parts.group("day")));
      }
    }
    return null;
  }

  /** Returns 0 for a word that is no month's name, nor the start of one. */
  private static int month(String text) {
    if (text.charAt(0) <= '9') {
      return Integer.parseInt(text);
    }
    return Stream.of(Month.values())
        .filter(month -> month.name().startsWith(Names.upperAscii(text)))
        .mapToInt(Month::getValue)
        .findFirst()
        .orElse(0);
  }
}
