package dev.nomt4j.cli.input.table;

import static dev.nomt4j.cli.input.SavedForms.utf8;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.cli.input.CsvDialect;
import dev.nomt4j.cli.input.SavedForms;
import dev.nomt4j.cli.input.table.TableFile.Layout;
import dev.nomt4j.cli.input.table.TargetColumn.Kind;
import dev.nomt4j.cli.output.ColumnHeading;
import dev.nomt4j.cli.output.CsvWriter;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableFileTest {
  private static final List<TargetColumn> PEOPLE =
      List.of(
          new TargetColumn("id", Kind.EXACT, 0, false, true),
          new TargetColumn("full_name", Kind.TEXT, 0, true, false));
  private static final List<TargetColumn> DOUBLES =
      List.of(
          new TargetColumn("a", Kind.FLOATING, 0, true, false),
          new TargetColumn("b", Kind.FLOATING, 0, true, false));
  private static final Layout BY_HEADER = new Layout(false, List.of(), false, null);
  private static final String CLEAN = "id,full_name\n1,Zoë\n2,\n";
  private static final String ROWS = "[{full_name=Zoë, id=1}, {full_name=null, id=2}]";

  private final List<String> notices = new ArrayList<>();

  @ParameterizedTest
  @MethodSource("dev.nomt4j.cli.input.SavedForms#savedForms")
  void readsTheSameHoweverItIsSaved(Function<String, byte[]> save) throws IOException {
    assertThat(read(save.apply(CLEAN))).hasToString(ROWS);
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id;full_name\n1;Zoë\n2;",
        "id\tfull_name\n1\tZoë\n2\t",
        "Full Name , ID\n Zoë , 1.0\n,2",
        "\"id\",\"full_name\"\n\"1\", \"Zoë\"\n\"2\",",
        "id,full_name,\n1,Zoë,\n2,,\n,,",
        ",id,full_name\n0,1,Zoë\n1,2,",
        "id,age,full_name\n1,30,Zoë\n2,31,",
        "People, by \"id\n\nExported,today\nid,full_name\n1,Zoë\n2,",
        "People,\nid,full_name\n1,Zoë\n2,",
        "sep=;\nid;full_name\n1;Zoë\n2;"
      })
  void readsEverydayLayouts(String text) throws IOException {
    assertThat(read(utf8(text))).hasToString(ROWS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,Zoë~2,Al                      | 1 | use --no-header
          id,ful_name~1,Zoë               | 1 | has no column 'ful_name', and the file lacks 'full_name'
          full_name~Zoë                   | 1 | the header lacks 'id'
          id,ID,full_name~1,1,Zoë         | 1 | names 'id' twice
          1,Zoë~id,full_name~2,Al         | 1 | the header is on line 2
          1,~id,full_name~2,Al            | 1 | the header is on line 2
          id,full_name~1,"a~b"~x,Al       | 4 | column 'id': 'x' is not a number
          Title~~id,full_name~1,Smith, Al | 4 | the row has 3 fields, not 2
          id,full_name~1,Zoë~2            | 3 | the row has 1 field, not 2
          id,full_name~1,A~id,full_name   | 3 | the header comes again
          id,full_name~n/a,Al             | 2 | name it with --null
          """)
  void namesTheLineAndTheCause(String text, int line, String cause) {
    assertThatThrownBy(() -> read(utf8(text.replace('~', '\n'))))
        .hasMessageStartingWith("f, line " + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void quotedEmptyTextIsNullOnlyWhereEverythingIsQuoted() throws IOException {
    assertThat(read(utf8("id,full_name\n1,\"\"")).get(0)).containsEntry("full_name", "");
    String quoted = "'id','full_name'\n'1','Zoë'\n'2',''\n".replace('\'', '"');
    assertThat(read(utf8(quoted + "\"3\",")).get(1)).containsEntry("full_name", "");
    assertThat(notices).isEmpty();
    assertThat(read(utf8(quoted))).hasToString(ROWS);
    assertThat(notices).singleElement().asString().contains("--null");
  }

  @Test
  void saysWhatItPassesOver() throws IOException {
    read(utf8("Title\nid,age,full_name\n1,30,Zoë\n"));
    assertThat(String.join("\n", notices)).contains("'age'", "the header is on line 2");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, name, Müller-Größe José",
    "windows-1250, name, Józef",
    "windows-1252, name, €5 – ©",
    "windows-1252, Käufer, O’Brien",
    "windows-1252, año, Muñoz crème",
    "windows-1250, Příjmení, Dvořák",
    "windows-1251, Имя, Иван Ёж",
    "windows-1253, Όνομα, Ζωή",
    "windows-932, 名前, 表ソ太郎",
    "windows-936, 姓名, 联通"
  })
  void readsACodePageWhereItHasOneReading(Charset page, String column, String text)
      throws IOException {
    assertThat(readTexts(column, (column + "\n" + text).getBytes(page), SavedForms.DETECT))
        .containsExactly(Map.of(column, text));
    assertThat(notices).singleElement().asString().contains("Windows code page");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1252, name, São, 'Săo'",
    "windows-1252, Käufer, Zoë, 'Zoė'",
    "windows-1250, name, Dvořák, 'Dvořák' in windows-1250",
    "windows-1251, name, дцй, not UTF-8",
    "windows-1251, name, 5 ч, not UTF-8",
    "IBM850, name, Jörg, not UTF-8",
    "x-MacRoman, name, García, not UTF-8"
  })
  void refusesACodePageWhereItHasSeveral(Charset page, String column, String text, String cause)
      throws IOException {
    byte[] bytes = (column + "\n" + text).getBytes(page);

    assertThatThrownBy(() -> readTexts(column, bytes, SavedForms.DETECT))
        .hasMessageContainingAll("line 2", cause, "--encoding");
    assertThat(readTexts(column, bytes, new CsvDialect(page, null, 0)))
        .containsExactly(Map.of(column, text));
  }

  @Test
  void aCodePageDoesNotMatterOutsideTheValues() throws IOException {
    byte[] bytes = "São\nid,país,full_name\n1,Año,Al".getBytes(Charset.forName("windows-1252"));

    assertThat(read(bytes)).hasToString("[{full_name=Al, id=1}]");
  }

  @Test
  void aFileThatIsUtf8OnlyInPartIsRefused() {
    String far = "a\n".repeat(100_000);
    for (String latin1 : List.of("name,note\nÃ©,é", "name\nÃ©\n" + far + "Café", "ï»¿name\nCafé")) {
      assertThatThrownBy(() -> readTexts("name", latin1.getBytes(ISO_8859_1), SavedForms.DETECT))
          .hasMessageContainingAll("UTF-8", "--encoding");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"a|b\n12,5|1.234", "a|b\n1|1.234\n12,5|1", "a;b\n1;1.234\n1;2.345"})
  void aDecimalCommaInAnyColumnOrSemicolonsMakeAPointAmbiguous(String text) {
    assertThatThrownBy(() -> read(utf8(text), DOUBLES, SavedForms.DETECT, BY_HEADER))
        .hasMessageContainingAll("'1.234' is ambiguous", "--decimal");
  }

  @Test
  void aLaterDecimalPointSettlesAFileWithSemicolons() throws IOException {
    assertThat(read(utf8("a;b\n1;1.234\n12.5;1"), DOUBLES, SavedForms.DETECT, BY_HEADER))
        .hasToString("[{a=1.0, b=1.234}, {a=12.5, b=1.0}]");
  }

  @Test
  void flagsDescribeOtherLayouts() throws IOException {
    Layout headless = new Layout(true, List.of(), false, null);
    assertThat(read(utf8("9:x\r\n1:Zoë\r\n2:"), PEOPLE, new CsvDialect(null, ':', 1), headless))
        .hasToString(ROWS);
    Layout ignoring = new Layout(false, List.of("Nick"), false, null);
    assertThat(read(utf8("id,nick\n1,Al"), PEOPLE, SavedForms.DETECT, ignoring))
        .hasToString("[{id=1}]");
  }

  @Test
  void aLineBreakInATextIsTheSameFromWindows() throws IOException {
    assertThat(read(utf8("id,full_name\r\n1,\"a\r\nb\"\r\n")).get(0))
        .containsEntry("full_name", "a\nb");
  }

  @Test
  void readsBackWhatTheCsvWriterWrote() throws IOException {
    Random random = new Random(1);
    String[] pieces = {
      "", " ", ",", ";", "\"", "\n", "\r", "\r\n", "\t", "a", "é", "\0", "😀", "𠂀"
    };
    StringBuilder csv = new StringBuilder();
    CsvWriter writer =
        new CsvWriter(
            List.of(new ColumnHeading("a", ColumnHeading.Kind.TEXT)),
            line -> csv.append(line).append('\n'),
            false,
            false);
    List<String> written = new ArrayList<>();
    for (int row = 0; row < 3000; row++) {
      StringBuilder text = new StringBuilder();
      random.ints(random.nextInt(4), 0, pieces.length).forEach(i -> text.append(pieces[i]));
      written.add(random.nextInt(10) == 0 ? null : text.toString());
      writer.row(Arrays.asList(written.get(row)));
    }
    List<TargetColumn> table = List.of(new TargetColumn("a", Kind.TEXT, 0, true, false));
    Layout keeping = new Layout(false, List.of(), true, null);
    assertThat(read(utf8(csv.toString()), table, SavedForms.DETECT, keeping))
        .extracting(row -> row.get("a"))
        .isEqualTo(written);
    read(utf8(csv.toString()), table, SavedForms.DETECT, BY_HEADER);
    assertThat(notices).singleElement().asString().contains("--keep-empty-rows");
  }

  private List<Map<String, Object>> readTexts(String column, byte[] bytes, CsvDialect dialect)
      throws IOException {
    return read(
        bytes, List.of(new TargetColumn(column, Kind.TEXT, 0, true, false)), dialect, BY_HEADER);
  }

  private List<Map<String, Object>> read(byte[] bytes) throws IOException {
    return read(bytes, PEOPLE, SavedForms.DETECT, BY_HEADER);
  }

  private List<Map<String, Object>> read(
      byte[] bytes, List<TargetColumn> table, CsvDialect dialect, Layout layout)
      throws IOException {
    TableFile file =
        new TableFile(
            SavedForms.file(bytes, notices), table, dialect, layout, Spellings.UNAMBIGUOUS);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (TableFile.Values row = file.next(); row != null; row = file.next()) {
      Map<String, Object> named = new TreeMap<>();
      for (int i = 0; i < row.values().size(); i++) {
        named.put(file.columns().get(i).name(), row.values().get(i));
      }
      rows.add(named);
    }
    return rows;
  }
}
