package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What load learns from the rest of a file: spellings, COPY's escapes, and a whole table. */
class LoadSurveyTest {
  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void name() {
    db = temp.resolve("db");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          DECIMAL(12, 3) | 586,920~1,234,567.5       | 586920.000~1234567.500
          DECIMAL(12, 3) | 1,234,567~586,920         | 1234567.000~586920.000
          DECIMAL(12, 3) | 586,920~7~1,5             | 586.920~7.000~1.500
          DOUBLE         | 1.234~12,5                | 1234.0~12.5
          DATE           | 03/04/2025~31/01/2025     | 2025-04-03~2025-01-31
          DATE           | 1/31/2025~03/04/2025      | 2025-01-31~2025-03-04
          TIMESTAMP      | 3/4/2025 1:00~1/31/2025   | 2025-03-04 01:00:00~2025-01-31 00:00:00
          TIMESTAMPTZ    | 3/4/2025 1:00:00.000001+02~1/31/2025 | 2025-03-03 23:00:00.000001+00~2025-01-31 00:00:00+00
          UUID           | {ABCDEF00000040008000000000000001} | abcdef00-0000-4000-8000-000000000001
          BYTEA          | \\x00ff                   | 0x00ff
          """)
  void anotherRowSettlesAColumn(String type, String fields, String values) {
    create(type);
    pipe(file(",", "\"", fields.split("~")), "load", db, "t", "-").out();
    assertThat(column()).containsExactly(values.split("~"));
  }

  @Test
  void theSettlingRowMayBeFarDown() {
    create("DATE");
    String[] dates = new String[25_000];
    Arrays.fill(dates, "03/04/2025");
    pipe(file(",", "", dates), "load", db, "t", "-").failsWith(2, "line 2", "--date-order");
    dates[24_000] = "04/30/2025";
    pipe(file(",", "", dates), "load", db, "t", "-").out();
    assertThat(column()).hasSize(dates.length).containsOnly("2025-03-04", "2025-04-30");
  }

  @Test
  void rowsThatDisagreeSettleNothing() {
    create("DATE");
    pipe(file(",", "", "03/04/2025", "31/01/2025", "01/31/2025"), "load", db, "t", "-")
        .failsWith(2, "line 4", "different orders");
    pipe(file(",", "", "03.04.2025", "03/04/2025"), "load", db, "t", "-").failsWith(2, "ambiguous");
  }

  @Test
  void theEscapesOfCopyAreRead() {
    create("TEXT");
    Terminal.Result result =
        pipe(
            file("\t", "", "a\\\\b\\tc", "\\N", "", "\"q\" ", "\\\\N") + "\\.\n",
            "load",
            db,
            "t",
            "-");
    assertThat(result.err()).contains("COPY");
    assertThat(column()).containsExactly("a\\b\tc", "", "\"\"", "\"\"\"q\"\" \"", "\\N");
  }

  @Test
  void aFileWithQuotesIsNotTakenForCopy() {
    nomt("sql", db, "-c", "CREATE TABLE t (id INT, v TEXT)").out();
    assertThat(pipe("id\tv\n\\N\t\"ann\"\n", "load", db, "t", "-").err()).isEmpty();
    assertThat(column()).containsExactly("ann");
  }

  @Test
  void aBackslashThatMayBeEitherIsKeptWithAMessage() {
    create("TEXT");
    String path = file("\t", "", "C:\\temp");
    assertThat(pipe(path, "load", db, "t", "-").err()).contains("kept as it is", "--escapes");
    assertThat(column()).containsExactly("C:\\temp");
    pipe(path, "load", db, "t", "-", "--escapes", "copy", "--duplicates", "last").out();
    assertThat(column()).containsExactly("C:\temp");
    pipe(path, "load", db, "t", "-", "--escapes", "none", "--duplicates", "last").out();
    assertThat(column()).containsExactly("C:\\temp");
    pipe(
            file("\t", "", "\\\\nas\\backup", "C:\\Users"),
            "load",
            db,
            "t",
            "-",
            "--duplicates",
            "last")
        .out();
    assertThat(column()).containsExactly("\\\\nas\\backup", "C:\\Users");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1~-2~NULL~                       | BIGINT
          1~9223372036854775808            | DECIMAL(78, 0)
          586,920~1,234,567.5              | DECIMAL(78, 1)
          (7)~−1.5~3-                      | DECIMAL(78, 1)
          1,25~2                           | DECIMAL(78, 2)
          1.5~2e-9                         | DOUBLE
          true~F                           | BOOLEAN
          0x00ff~\\x                       | VARBINARY
          03/04/2025~31/01/2025            | DATE
          2025-03-04~2025-03-04 10:00      | TIMESTAMP
          2025-03-04T10:00Z~2025-03-04 10:00:00+05:30 | TIMESTAMP WITH TIME ZONE
          abcdef00-0000-4000-8000-000000000001 | UUID
          10:00~1:45 PM                    | TIME
          007~12                           | TEXT
          +15550100                        | TEXT
          1~one                            | TEXT
          1.2.3                            | TEXT
          192.168.100.200~10.217.160.110   | TEXT
          192.168.100.200~1.500.000        | BIGINT
          ~                                | TEXT
          """)
  void createChoosesATypeThatLosesNothing(String fields, String type) {
    assertThat(pipe(file(";", "", fields.split("~", -1)), "load", db, "t", "-", "--create").lines())
        .startsWith(
            "CREATE TABLE \"t\" (",
            "  \"id\" BIGINT,",
            "  \"v\" " + type + ",",
            "  PRIMARY KEY (\"id\")",
            ");")
        .hasSize(6);
    assertThat(nomt("root", db).out()).startsWith("1 ");
  }

  @Test
  void createFindsTheHeaderAndKeepsNamesAsText() {
    String csv = "Holders, 2025\n\n\"a\"\"); DROP TABLE t; --\"\tb\t\tc\nx\t1\t2\t3\nx\t4\t5\t6\n";
    assertThat(pipe(csv, "load", db, "t", "-", "--create", "--ignore-column", "C").out())
        .doesNotContain("PRIMARY KEY");
    assertThat(nomt("sql", db, "-c", "SELECT * FROM t", "--format", "csv").lines())
        .containsExactly("\"a\"\"); DROP TABLE t; --\",b,column_3", "x,1,2", "x,4,5");
    assertThat(pipe(csv, "load", db, "u", "-", "--create", "--primary-key", "b").out())
        .contains("PRIMARY KEY (\"b\")");
    pipe("a\n1", "load", db, "t", "-", "--create").failsWith(2, "already a table");
  }

  @Test
  void aCreateThatFailsLeavesNothing() {
    pipe("id,n\n1,\"1,234\"\n", "load", db, "t", "-", "--create").failsWith(2, "--decimal");
    pipe("1,2\n3,4\n", "load", db, "t", "-", "--create").failsWith(2, "--no-header");
    assertThat(db).doesNotExist();
    assertThat(pipe("1,2\n3,4\n", "load", db, "t", "-", "--create", "--no-header").out())
        .contains("\"column_2\" BIGINT");
    assertThat(pipe("column_1\n", "load", db, "t", "-").err()).contains("a header and no rows");
  }

  private void create(String type) {
    nomt("sql", db, "-c", "CREATE TABLE t (id INT PRIMARY KEY, v " + type + ")").out();
  }

  private static String file(String delimiter, String mark, String... fields) {
    return IntStream.range(0, fields.length)
        .mapToObj(i -> (i + 1) + delimiter + mark + fields[i] + mark + "\n")
        .collect(joining("", "id" + delimiter + "v\n", ""));
  }

  private List<String> column() {
    List<String> lines =
        nomt("sql", db, "-c", "SELECT v FROM t ORDER BY id", "--format", "csv").lines();
    return lines.subList(1, lines.size());
  }
}
