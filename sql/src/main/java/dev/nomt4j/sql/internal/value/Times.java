package dev.nomt4j.sql.internal.value;

import dev.nomt4j.sql.table.ColumnType;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Dates and times: their text, their range, and their numbers, which count days or milliseconds.
 */
public final class Times {
  private static final int NANOS_PER_MILLI = 1_000_000;
  private static final Pattern DATE_TIME =
      Pattern.compile(
          "(?:(\\d{4})-(\\d\\d?)-(\\d\\d?))?(?:(?:^|[ T])(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)?)?");

  private Times() {}

  /** Returns a LocalDate, a LocalTime or a LocalDateTime, as the text has it. */
  static Object parse(String text, ColumnType.Kind wanted) {
    Matcher parts = DATE_TIME.matcher(text.strip());
    try {
      if (!text.isBlank() && parts.matches()) {
        if (parts.group(4) == null) {
          return date(parts);
        }
        return parts.group(1) == null ? time(parts) : date(parts).atTime(time(parts));
      }
    } catch (DateTimeException e) {
      throw SqlState.BAD_DATETIME.failure(
          Values.describe(text) + " is not a valid date or time", e);
    }
    String form =
        switch (wanted) {
          case DATE -> "YYYY-MM-DD";
          case TIME -> "HH:MM:SS";
          default -> "YYYY-MM-DD HH:MM:SS";
        };
    throw SqlState.BAD_DATETIME.failure(Values.describe(text) + " is not of the form " + form);
  }

  private static LocalDate date(Matcher parts) {
    return LocalDate.of(field(parts, 1), field(parts, 2), field(parts, 3));
  }

  private static LocalTime time(Matcher parts) {
    String fraction = Objects.requireNonNullElse(parts.group(7), "") + "000000000";
    return LocalTime.of(
        field(parts, 4),
        field(parts, 5),
        field(parts, 6),
        Integer.parseInt(fraction.substring(0, 9)));
  }

  private static int field(Matcher parts, int group) {
    return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
  }

  static LocalDate checked(LocalDate date) {
    if (date.getYear() < 1 || date.getYear() > 9999) {
      throw SqlState.DATETIME_OVERFLOW.failure(date + " is outside the years 1 to 9999");
    }
    return date;
  }

  static LocalTime checked(LocalTime time) {
    if (time.toNanoOfDay() % NANOS_PER_MILLI != 0) {
      throw SqlState.DATETIME_OVERFLOW.failure(time + " is finer than a millisecond");
    }
    return time;
  }

  static String text(LocalTime time) {
    return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
  }

  public static long number(Object value) {
    if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.toNanoOfDay() / NANOS_PER_MILLI;
    }
    return ((LocalDateTime) value).toInstant(ZoneOffset.UTC).toEpochMilli();
  }

  public static Object ofNumber(ColumnType.Kind kind, long number) {
    return switch (kind) {
      case DATE -> LocalDate.ofEpochDay(number);
      case TIME -> LocalTime.ofNanoOfDay(Math.floorMod(number, 86_400_000L) * NANOS_PER_MILLI);
      default -> LocalDateTime.ofInstant(Instant.ofEpochMilli(number), ZoneOffset.UTC);
    };
  }
}
