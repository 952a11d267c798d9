package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.BadInputException.quote;
import static java.lang.Integer.parseInt;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.Spellings.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the dates and times of one column, whatever the machine's locale and time zone. A day above
 * 12 settles whether the whole column puts the day or the month first.
 */
final class DateParser {
  private static final int MAX_CHARS = 80;
  private static final String CLOCK =
      "(?<hour>\\d{1,2}):(?<minute>\\d{2})(?::(?<second>\\d{2})(?:[.,](?<fraction>\\d{1,9}))?)?"
          + " ?(?:(?<half>[AP])\\.?M\\.?)?";
  private static final Pattern TIME = Pattern.compile(CLOCK);
  private static final Pattern TIMESTAMP =
      Pattern.compile(
          "(?<date>.+?)(?:T|,? +)" + CLOCK + " ?(?<zone>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2}){0,2})?");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})[-/.年] ?(\\d{1,2})[-/.月] ?(\\d{1,2})[.日]?");
  private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d{2})(\\d{2})");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d{1,2})([-/.]) ?(\\d{1,2})\\2 ?(\\d{4})");
  private static final String DAY = "(?<day>\\d{1,2})(?:ST|ND|RD|TH|\\.)?";
  private static final String MONTH = "(?<month>[A-Z]{3,9})\\.?";
  private static final Pattern DAY_THEN_NAME =
      Pattern.compile(DAY + "[-/ ]?" + MONTH + ",?[-/ ]?(?<year>\\d{4})");
  private static final Pattern NAME_THEN_DAY =
      Pattern.compile(MONTH + "[-/ ]" + DAY + ",?[-/ ](?<year>\\d{4})");

  private final Spellings spellings;
  private final LaterFields later;
  private @Nullable DateOrder settled;
  private @Nullable DateOrder seen;
  private String seenIn = "";

  DateParser(Spellings spellings, LaterFields later) {
    this.later = later;
    this.spellings = spellings;
  }

  LocalDate date(String text) {
    LocalDateTime moment = timestamp(text);
    if (!moment.toLocalTime().equals(LocalTime.MIDNIGHT)) {
      throw new BadInputException(quote(text) + " has a time of day, which a DATE cannot hold");
    }
    return moment.toLocalDate();
  }

  LocalTime time(String text) {
    Matcher parts = TIME.matcher(normalize(text));
    if (!parts.matches()) {
      throw new BadInputException(quote(text) + " is not a time, such as 13:45:00");
    }
    try {
      return clock(parts);
    } catch (DateTimeException e) {
      throw new BadInputException(quote(text) + " is not a time: " + e.getMessage(), e);
    }
  }

  LocalDateTime timestamp(String text) {
    return inUtc(text, spellings.toUtc());
  }

  /** A time with no offset is in UTC, as it is to SQL. */
  Instant instant(String text) {
    return inUtc(text, true).toInstant(ZoneOffset.UTC);
  }

  private LocalDateTime inUtc(String text, boolean takesOffset) {
    String plain = normalize(text);
    Matcher parts = TIMESTAMP.matcher(plain);
    try {
      if (!parts.matches()) {
        return calendar(plain, text).atStartOfDay();
      }
      LocalDateTime local = calendar(parts.group("date"), text).atTime(clock(parts));
      return local.minusSeconds(offsetSeconds(parts.group("zone"), text, takesOffset));
    } catch (DateTimeException e) {
      throw new BadInputException(quote(text) + " is not a date: " + e.getMessage(), e);
    }
  }

  private static String normalize(String text) {
    return text.length() > MAX_CHARS ? "" : NumberParser.toAscii(text).toUpperCase(Locale.ROOT);
  }

  private static int offsetSeconds(@Nullable String zone, String text, boolean allowed) {
    int seconds =
        zone == null || Character.isLetter(zone.charAt(0))
            ? 0
            : ZoneOffset.of(zone).getTotalSeconds();
    if (seconds != 0 && !allowed) {
      throw new BadInputException(
          quote(text) + " has an offset, which the column cannot hold: convert with --to-utc");
    }
    return seconds;
  }

  private static LocalTime clock(Matcher parts) {
    int hour = parseInt(parts.group("hour"));
    String half = parts.group("half");
    if (half != null) {
      if (hour < 1 || hour > 12) {
        throw new DateTimeException("an hour before AM or PM is 1 to 12");
      }
      hour = hour % 12 + (half.equals("P") ? 12 : 0);
    }
    String second = parts.group("second");
    String fraction = parts.group("fraction");
    return LocalTime.of(
        hour,
        parseInt(parts.group("minute")),
        second == null ? 0 : parseInt(second),
        fraction == null ? 0 : parseInt(fraction + "0".repeat(9 - fraction.length())));
  }

  private LocalDate calendar(String date, String text) {
    Matcher parts = YEAR_FIRST.matcher(date);
    if (parts.matches() || parts.usePattern(COMPACT).matches()) {
      return LocalDate.of(number(parts, 1), number(parts, 2), number(parts, 3));
    }
    if (parts.usePattern(YEAR_LAST).matches()) {
      int first = number(parts, 1);
      int second = number(parts, 3);
      return first == second || order(first, second, parts.group(2), text) == DateOrder.DMY
          ? LocalDate.of(number(parts, 4), second, first)
          : LocalDate.of(number(parts, 4), first, second);
    }
    if (parts.usePattern(DAY_THEN_NAME).matches() || parts.usePattern(NAME_THEN_DAY).matches()) {
      for (Month month : Month.values()) {
        if (month.name().startsWith(parts.group("month"))) {
          return LocalDate.of(parseInt(parts.group("year")), month, parseInt(parts.group("day")));
        }
      }
    }
    throw new BadInputException(quote(text) + whyNotADate(date));
  }

  private static String whyNotADate(String date) {
    if (date.matches("\\d+([.,]\\d+)?")) {
      return " is a number, not a date, and where its count starts is unknown: format the column"
          + " as dates before exporting it";
    }
    return date.matches("\\d{1,2}[-/. ]\\w+[-/. ]\\d{2}")
        ? " has a year of two digits, which is ambiguous: write all four"
        : " is not a date, such as 2025-03-04";
  }

  /** Dates with dots have the day first wherever they are written. */
  private DateOrder order(int first, int second, String separator, String text) {
    if (spellings.dateOrder() != null) {
      return spellings.dateOrder();
    }
    DateOrder order = second > 12 ? DateOrder.MDY : DateOrder.DMY;
    if (first > 12 || second > 12) {
      settled = order;
    } else if (!separator.equals(".")) {
      order = settledOrder(text);
    }
    if (seen == null) {
      seen = order;
      seenIn = text;
    } else if (seen != order) {
      throw new BadInputException(
          "%s and the earlier %s put day and month in different orders: see --date-order"
              .formatted(quote(text), quote(seenIn)));
    }
    return order;
  }

  private DateOrder settledOrder(String text) {
    if (settled == null && !later.equals(LaterFields.NONE)) {
      DateParser trial = new DateParser(spellings, LaterFields.NONE);
      later.tryUntil(trial::instant, () -> trial.settled != null);
      settled = trial.settled;
    }
    if (settled == null) {
      throw new BadInputException(
          quote(text) + " is ambiguous: say which comes first with --date-order dmy or mdy");
    }
    return settled;
  }

  private static int number(Matcher parts, int group) {
    return parseInt(parts.group(group));
  }
}
