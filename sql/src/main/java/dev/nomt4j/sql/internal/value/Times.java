package dev.nomt4j.sql.internal.value;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.table.ColumnType.Kind;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.Temporal;
import org.jspecify.annotations.Nullable;

/**
 * Dates and times: their text, their range, and their numbers. A date's number counts days. Any
 * other counts whole milliseconds, and the nanoseconds that are left are its fraction.
 *
 * <p>The time zone is UTC. An {@code OffsetDateTime} stands for a timestamp that has yet to meet
 * its type: with a time zone it is its instant, and without one it is its local time.
 */
public final class Times {
  public static final int NANOS_PER_MILLI = 1_000_000;

  private Times() {}

  /** Converts as an assignment does. Returns null if the value is of the wrong sort. */
  static @Nullable Object convert(Object value, Kind kind) {
    if (kind == Kind.TIME) {
      return value instanceof LocalTime ? value : null;
    }
    LocalDateTime moment =
        value instanceof OffsetDateTime given && kind == Kind.TIMESTAMP_WITH_TIMEZONE
            ? local(given.toInstant())
            : local(value);
    if (moment == null) {
      return null;
    }
    LocalDate date = moment.toLocalDate();
    if (date.getYear() < 1 || date.getYear() > 9999) {
      throw SqlState.DATETIME_OVERFLOW.failure(date + " is outside the years 1 to 9999");
    } else if (kind != Kind.DATE) {
      return kind == Kind.TIMESTAMP ? moment : moment.toInstant(ZoneOffset.UTC);
    } else if (!moment.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw SqlState.DATETIME_OVERFLOW.failure(
          Values.describe(value) + " has a time, and DATE has none");
    }
    return date;
  }

  /** Returns the date and time that a value shows, or null if it has no date. */
  static @Nullable LocalDateTime local(Object value) {
    if (value instanceof LocalDate date) {
      return date.atStartOfDay();
    } else if (value instanceof Instant instant) {
      return LocalDateTime.ofInstant(instant, ZoneOffset.UTC);
    } else if (value instanceof OffsetDateTime moment) {
      return moment.toLocalDateTime();
    }
    return value instanceof LocalDateTime moment ? moment : null;
  }

  static String text(Temporal value) {
    if (value instanceof LocalDate) {
      return value.toString();
    } else if (value instanceof LocalTime time) {
      return time.getSecond() == 0 && time.getNano() == 0 ? time + ":00" : time.toString();
    }
    LocalDateTime moment = requireNonNull(local(value));
    return moment.toLocalDate()
        + " "
        + text(moment.toLocalTime())
        + (value instanceof Instant ? "+00" : "");
  }

  /** Returns the days or the milliseconds, rounded down. */
  public static long number(Object value) {
    if (value instanceof LocalDate date) {
      return date.toEpochDay();
    } else if (value instanceof LocalTime time) {
      return time.toNanoOfDay() / NANOS_PER_MILLI;
    }
    return requireNonNull(local(value)).toInstant(ZoneOffset.UTC).toEpochMilli();
  }

  /** Returns the nanoseconds that {@link #number} leaves out. */
  public static int fraction(Object value) {
    return value instanceof LocalDate
        ? 0
        : ((Temporal) value).get(ChronoField.NANO_OF_SECOND) % NANOS_PER_MILLI;
  }

  public static Object ofNumber(Kind kind, long number, int fraction) {
    return switch (kind) {
      case DATE -> LocalDate.ofEpochDay(number);
      case TIME ->
          LocalTime.ofNanoOfDay(Math.floorMod(number, 86_400_000L) * NANOS_PER_MILLI + fraction);
      case TIMESTAMP ->
          LocalDateTime.ofInstant(Instant.ofEpochMilli(number).plusNanos(fraction), ZoneOffset.UTC);
      default -> Instant.ofEpochMilli(number).plusNanos(fraction);
    };
  }
}
