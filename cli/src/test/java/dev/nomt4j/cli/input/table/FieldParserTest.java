package dev.nomt4j.cli.input.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.cli.input.BadInputException;
import dev.nomt4j.cli.input.table.Spellings.DateOrder;
import dev.nomt4j.cli.input.table.Spellings.DecimalMark;
import dev.nomt4j.cli.input.table.TargetColumn.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          EXACT     | +007                       | 7
          EXACT     | 1,234,567                  | 1234567
          EXACT     | 1,234.5                    | 1234.5
          EXACT     | 1.234,5                    | 1234.5
          EXACT     | 1\u202f234,5               | 1234.5
          EXACT     | 1’234.50                   | 1234.50
          EXACT     | 12,34,567                  | 1234567
          EXACT     | 12,5                       | 12.5
          EXACT     | 0,250                      | 0.25
          EXACT     | 1234,560                   | 1234.56
          EXACT     | .5                         | 0.5
          EXACT     | (7.25)                     | -7.25
          EXACT     | 7-                         | -7
          EXACT     | −7                         | -7
          EXACT     | １２．５                   | 12.5
          EXACT     | 1.2345E+03                 | 1234.5
          EXACT     | 1e+05                      | 100000
          EXACT     | 0xFF                       | 255
          EXACT     | null                       | null
          FLOATING  | 1.234                      | 1.234
          FLOATING  | 1.2E+21                    | 1.2E21
          FLOATING  | 4.9E-324                   | 4.9E-324
          BOOLEAN   | TRUE                       | true
          BOOLEAN   | No                         | false
          DATE      | 2025/3/4                   | 2025-03-04
          DATE      | 20250304                   | 2025-03-04
          DATE      | 2025年3月4日               | 2025-03-04
          DATE      | 04.03.2025                 | 2025-03-04
          DATE      | 31/01/2025                 | 2025-01-31
          DATE      | 1/31/2025                  | 2025-01-31
          DATE      | 03/03/2025                 | 2025-03-03
          DATE      | 4-Mar-2025                 | 2025-03-04
          DATE      | March 4th, 2025            | 2025-03-04
          DATE      | 2025-03-04 00:00:00        | 2025-03-04
          TIME      | 12:05 a.m.                 | 00:05
          TIME      | 13:45:07.25                | 13:45:07.250
          TIMESTAMP | 2025-03-04t13:45:07Z       | 2025-03-04T13:45:07
          TIMESTAMP | 4 Oct 2025 1:45 PM         | 2025-10-04T13:45
          TIMESTAMP | 1/31/2025, 12:00:01 PM     | 2025-01-31T12:00:01
          TIMESTAMP | 2025-03-04                 | 2025-03-04T00:00
          TEXT      | NULL                       | NULL
          """)
  void readsOrdinarySpellings(Kind kind, String text, String value) {
    assertThat(String.valueOf(parser(kind, Spellings.UNAMBIGUOUS).parse(text))).isEqualTo(value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          EXACT     | 1,234                     | --decimal
          EXACT     | 1.230                     | --decimal
          FLOATING  | 1,234                     | --decimal
          EXACT     | 1.2E+21                   | --exponents
          EXACT     | 1.23457E+06               | --exponents
          EXACT     | 2e+20                     | --exponents
          EXACT     | 1e999999999               | is not a number
          EXACT     | 0.125                     | more decimals than the column's 2
          EXACT     | 1,23,4                    | is not a number
          EXACT     | 12 34                     | is not a number
          EXACT     | --1                       | is not a number
          EXACT     | .                         | is not a number
          EXACT     | 10²                       | is not a number
          EXACT     | 5%                        | is not a number
          EXACT     | n/a                       | is not a number
          FLOATING  | 1e400                     | out of range
          BOOLEAN   | maybe                     | is not true or false
          DATE      | 03/04/2025                | --date-order
          DATE      | 13/04/25                  | a year of two digits
          DATE      | 45720                     | is a number, not a date
          DATE      | 2025-02-30                | is not a date
          DATE      | 2025-03-04 10:00          | has a time of day
          TIME      | 13:00 PM                  | is not a time
          TIMESTAMP | 2025-03-04T10:00:00+02:00 | --to-utc
          """)
  void refusesWhatHasNoReadingOrTwo(Kind kind, String text, String cause) {
    assertThatThrownBy(() -> parser(kind, Spellings.UNAMBIGUOUS).parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(text, cause);
  }

  @Test
  void flagsSettleWhatIsAmbiguous() {
    Spellings us = new Spellings(DecimalMark.POINT, DateOrder.MDY, true, true, "n/a", false);
    Spellings eu = new Spellings(DecimalMark.COMMA, DateOrder.DMY, false, false, null, false);
    assertThat(parser(Kind.EXACT, us).parse("1,230")).hasToString("1230");
    assertThat(parser(Kind.EXACT, eu).parse("1,230")).hasToString("1.23");
    assertThat(parser(Kind.FLOATING, eu).parse("1.234")).isEqualTo(1234.0);
    assertThat(parser(Kind.DATE, us).parse("03/04/2025")).hasToString("2025-03-04");
    assertThat(parser(Kind.DATE, eu).parse("03/04/2025")).hasToString("2025-04-03");
    assertThat(parser(Kind.EXACT, us).parse("1.2E+21")).hasToString("12" + "0".repeat(20));
    assertThat(parser(Kind.TIMESTAMP, us).parse("2025-03-04 01:00+02"))
        .hasToString("2025-03-03T23:00");
    assertThat(parser(Kind.TEXT, us).parse("n/a")).isNull();
    assertThatThrownBy(() -> parser(Kind.EXACT, eu).parse("12.5"))
        .hasMessageContaining("--decimal");
  }

  @Test
  void aColumnKeepsToOneConvention() {
    FieldParser numbers = parser(Kind.FLOATING, Spellings.UNAMBIGUOUS);
    numbers.parse("1.234");
    assertThatThrownBy(() -> numbers.parse("12,5")).hasMessageContainingAll("'1.234'", "--decimal");
    FieldParser dates = parser(Kind.DATE, Spellings.UNAMBIGUOUS);
    dates.parse("03.04.2025");
    assertThatThrownBy(() -> dates.parse("03.14.2025")).hasMessageContaining("--date-order");
  }

  private static FieldParser parser(Kind kind, Spellings spellings) {
    return new FieldParser(
        new TargetColumn("c", kind, 2, true, false),
        spellings,
        new DecimalMarks(','),
        LaterFields.NONE);
  }
}
