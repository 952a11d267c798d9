package dev.nomt4j.cli.output;

import static java.util.Arrays.asList;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import dev.nomt4j.cli.output.ColumnHeading.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RowWriterTest {
  private static final List<ColumnHeading> HEADINGS =
      List.of(new ColumnHeading("name", Kind.TEXT), new ColumnHeading("n", Kind.NUMBER));
  private static final String CONTROLS = "a\033[2J\u009b\u202e\\\"\r\n";

  private final List<String> lines = new ArrayList<>();

  @Test
  void aTableAlignsWideCharactersAndNumbers() {
    RowWriter table = new TableWriter(HEADINGS, lines::add);
    table.row(asList("日本語", "7"));
    table.row(asList(null, "-120"));
    table.finish();
    assertThat(lines)
        .containsExactly(
            "name   |    n", "-------+-----", "日本語 |    7", "NULL   | -120", "(2 rows)");
  }

  @Test
  void aLongTableStreams() {
    RowWriter table = new TableWriter(HEADINGS, lines::add);
    for (int i = 0; i < 1500; i++) {
      table.row(asList("x", "1"));
    }
    assertThat(lines).hasSize(1502);
  }

  @Test
  void csvTellsNullFromEmptyText() {
    RowWriter csv = new CsvWriter(HEADINGS, lines::add, false, false);
    csv.row(asList("", null));
    csv.row(asList("say \"a, b\"", "1"));
    assertThat(lines).containsExactly("name,n", "\"\",", "\"say \"\"a, b\"\"\",1");
  }

  @Test
  void csvForASpreadsheetKeepsFormulasAsTextAndNumbersAsNumbers() {
    RowWriter csv = new CsvWriter(HEADINGS, lines::add, false, true);
    csv.row(asList("=1+1", "-1"));
    csv.row(asList(" @x", "1"));
    csv.row(asList("a;=b", "1"));
    assertThat(lines).containsExactly("name,n", "'=1+1,-1", "' @x,1", "\"a;=b\",1");
  }

  @Test
  void noFormatLetsTextDriveATerminal() {
    for (RowWriter writer :
        List.of(
            new TableWriter(HEADINGS, lines::add),
            new CsvWriter(HEADINGS, lines::add, true, false),
            new JsonWriter(HEADINGS, lines::add))) {
      writer.row(asList(CONTROLS, "1"));
      writer.finish();
    }
    assertThat(lines).hasSize(7).allMatch(line -> line.matches("[ -~]*"));
  }

  @Test
  void jsonTextReadsBackExactly() throws IOException {
    new JsonWriter(HEADINGS, lines::add).row(asList(CONTROLS + "😀", "1"));
    try (JsonParser parser = new JsonFactory().createParser(lines.get(0))) {
      parser.nextToken();
      parser.nextFieldName();
      assertThat(parser.nextTextValue()).isEqualTo(CONTROLS + "😀");
    }
  }

  @Test
  void jsonLosesNoDigitAndNoColumn() {
    List<ColumnHeading> headings =
        List.of(
            new ColumnHeading("a", Kind.DECIMAL),
            new ColumnHeading("a", Kind.NUMBER),
            new ColumnHeading("a_2", Kind.BOOLEAN),
            new ColumnHeading("b", Kind.TEXT));
    new JsonWriter(headings, lines::add).row(asList("1.10", "NaN", "TRUE", null));
    assertThat(lines).containsExactly("{\"a\":\"1.10\",\"a_3\":\"NaN\",\"a_2\":true,\"b\":null}");
  }
}
