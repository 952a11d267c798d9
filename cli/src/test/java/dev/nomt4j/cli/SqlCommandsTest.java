package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.C;
import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.publicData;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SqlCommandsTest {
  private static final String ACCOUNTS =
      """
      CREATE TABLE accounts (name TEXT PRIMARY KEY, balance DECIMAL(30, 2), open BOOLEAN, note TEXT);
      INSERT INTO accounts VALUES ('alice', 1.5, TRUE, ''), ('bob', NULL, FALSE, 'a;b');
      """;

  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void create() {
    db = temp.resolve("db");
    assertThat(pipe(ACCOUNTS, "sql", db, "-", "--format", "csv").out()).isEmpty();
  }

  @Test
  void printsRowsInEachFormat() {
    String query = "SELECT * FROM accounts ORDER BY name";
    assertThat(nomt("sql", db, "-c", query, "--format", "csv").lines())
        .containsExactly("name,balance,open,note", "alice,1.50,true,\"\"", "bob,,false,a;b");
    assertThat(nomt("sql", db, "-c", query, "--format", "json").lines())
        .containsExactly(
            "{\"name\":\"alice\",\"balance\":\"1.50\",\"open\":true,\"note\":\"\"}",
            "{\"name\":\"bob\",\"balance\":null,\"open\":false,\"note\":\"a;b\"}");
    assertThat(nomt("sql", db, "-c", query).lines())
        .contains("bob   |    NULL | false | a;b", "(2 rows)");
  }

  @Test
  void stopsAtTheFirstErrorAndPlacesIt() {
    String script =
        "DELETE FROM accounts WHERE name = 'bob';\n\n  SELECT nope FROM accounts;\nDROP TABLE accounts;";
    pipe(script, "sql", db, "-").failsWith(1, "standard input, line 3, column 10", "nope");
    assertThat(names()).containsExactly("alice");
  }

  @Test
  void saysWhenATransactionIsLeftOpen() {
    assertThat(nomt("sql", db, "-c", "BEGIN; DELETE FROM accounts").err()).contains("rolled back");
    assertThat(names()).containsExactly("alice", "bob");
  }

  @Test
  void readsThePastAndCannotWriteIt() {
    assertThat(
            nomt("sql", db, "--at", 1, "-c", "SELECT name FROM accounts", "--format", "csv")
                .lines())
        .containsExactly("name");
    nomt("sql", db, "--at", 1, "-c", "DELETE FROM accounts").failsWith(1);
  }

  @Test
  void aScriptGivesOneRootHoweverItIsSaved() throws IOException {
    String script =
        "-- Café\nCREATE TABLE t (v TEXT PRIMARY KEY);\nINSERT INTO t VALUES ('two\nZoë');\n";
    Charset windows = Charset.forName("windows-1252");
    String root = rootOf("clean", script.getBytes(UTF_8));
    assertThat(rootOf("crlf", ("\uFEFF" + script.replace("\n", "\r\n")).getBytes(UTF_8)))
        .isEqualTo(root);
    assertThat(rootOf("cr", script.replace('\n', '\r').getBytes(Charset.forName("UTF-16"))))
        .isEqualTo(root);
    assertThat(rootOf("paged", script.getBytes(windows), "--encoding", "cp1252")).isEqualTo(root);
    String plain = script.replace("ë", "é").replace("(v", "(/* São */ v");
    assertThat(rootOf("latin", plain.getBytes(windows)))
        .isEqualTo(rootOf("utf8", plain.getBytes(UTF_8)));
    assertThat(rootOf("kept", script.replace("\n", "\r\n").getBytes(UTF_8), "--keep-cr"))
        .isNotEqualTo(root);

    Path unnamed = Files.write(temp.resolve("paged.sql"), script.getBytes(windows));
    nomt("sql", temp.resolve("unnamed"), unnamed).failsWith(2, "line 4", "--encoding");
    assertThat(temp.resolve("unnamed")).doesNotExist();
  }

  @Test
  void aPipedShellTakesDotCommandsAndCountsLines() {
    String typed =
        ".tables\n.format csv\nSELECT name\n  FROM accounts WHERE name = 'bob';\n.root\n.schema acc\n.quit\nnonsense;";
    assertThat(pipe(typed, "sql", db).out())
        .startsWith("accounts\nname\nbob\n" + nomt("root", db).out() + "CREATE TABLE");
    pipe(".tables\n\nnonsense;", "sql", db).failsWith(1, "line 3, column 1");
    pipe(".tabels", "sql", db).failsWith(2, ".help");
  }

  @ParameterizedTest
  @ValueSource(strings = {"json", "binary"})
  void provesARowItsAbsenceAndATable(String format) {
    String root = nomt("root", db).out().strip().split(" ")[1];
    byte[] bob = nomt("prove", db, "--table", "accounts", "bob", "--format", format).bytes();
    Terminal.Result shown = pipe(bob, "verify", "-", "--root", root, "--format", "csv");
    assertThat(shown.lines()).containsExactly("name,balance,open,note", "bob,,false,a;b");
    assertThat(shown.err()).contains("the key (bob) of accounts");
    pipe(bob, "verify", "-", "--root", C).failsWith(1, "root");
    pipe(bob, "verify", "-", "--root", root, "--table", "accounts").failsWith(1, "the key (bob)");

    byte[] eve = nomt("prove", db, "--table", "accounts", "eve", "--format", format).bytes();
    assertThat(
            pipe(eve, "verify", "-", "--root", root, "--table", "accounts", "--key", "eve").lines())
        .endsWith("(0 rows)");
    pipe(eve, "verify", "-", "--root", root, "--table", "accounts", "--key", "bob")
        .failsWith(1, "eve");

    byte[] all = nomt("prove", db, "--table", "ACCOUNTS", "--format", format).bytes();
    assertThat(pipe(all, "verify", "-", "--root", root, "--table", "accounts").lines())
        .endsWith("(2 rows)");
    nomt("prove", db, "--table", "none").failsWith(2, "none");
  }

  @Test
  void aRowsKeyIsTakenInAnySpelling() {
    nomt(
            "sql",
            db,
            "-c",
            "CREATE TABLE t (x BYTEA, d DECIMAL(9, 2), m TIMESTAMP, PRIMARY KEY (x, m, d));"
                + "INSERT INTO t VALUES (X'ab', 1.5, '2025-03-04 10:00:00')")
        .out();
    String root = nomt("root", db).out().strip().split(" ")[1];
    byte[] proof = nomt("prove", db, "--table", "t", "AB", "2025-03-04 10:00", "1.5").bytes();
    List<String> verify =
        List.of("verify", "-", "--root", root, "--table=t", "--key=0xAb", "--key=4 Mar 2025 10:00");
    Function<String, Terminal.Result> endingIn =
        last -> pipe(proof, Stream.concat(verify.stream(), Stream.of("--key", last)).toArray());

    assertThat(endingIn.apply("1.5").lines()).endsWith("(1 row)");
    endingIn.apply("1.51").failsWith(1, "but of the key");
    nomt("prove", db, "--table", "t", "AB").failsWith(2, "(x, m, d)");
  }

  @Test
  void aQueryOfAMisspeltDirectoryLeavesNoStore() {
    nomt("sql", temp.resolve("bd"), "-c", "SELECT * FROM accounts").failsWith(1, "accounts");

    assertThat(temp.resolve("bd")).doesNotExist();
  }

  @Test
  void tablesWorkAfterExportAndImport() {
    nomt("sql", db, "-c", "CREATE UNIQUE INDEX by_note ON accounts (note)").out();
    Path copy = temp.resolve("copy");
    String head = pipe(nomt("export", db, "-").bytes(), "import", copy, "-").out();
    assertThat(nomt("check", copy).lines()).endsWith("ok");
    nomt("sql", copy, "-c", "INSERT INTO accounts (name, note) VALUES ('eve', 'a;b')")
        .failsWith(1, "by_note");
    assertThat(nomt("check", copy, "--rebuild").lines()).endsWith("ok");
    assertThat(nomt("root", copy).out()).isEqualTo(head);
  }

  @Test
  void loadsChinookUnchanged() {
    Path chinook = temp.resolve("chinook");
    nomt("sql", chinook, publicData("sql/Chinook_Sqlite.sql")).out();
    assertThat(
            nomt("sql", chinook, "-c", "SELECT count(*) AS n FROM PlaylistTrack", "--format", "csv")
                .lines())
        .containsExactly("n", "8715");
    nomt("sql", chinook, "-c", "DELETE FROM Artist WHERE ArtistId = 1").failsWith(1, "Album");
  }

  private List<String> names() {
    List<String> lines =
        nomt("sql", db, "-c", "SELECT name FROM accounts ORDER BY name", "--format", "csv").lines();
    return lines.subList(1, lines.size());
  }

  private String rootOf(String name, byte[] script, String... options) {
    Object[] command =
        Stream.concat(Stream.of("sql", temp.resolve(name), "-"), Stream.of(options)).toArray();
    pipe(script, command).out();
    return nomt("root", temp.resolve(name)).out();
  }
}
