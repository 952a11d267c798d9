package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.VectorSet.Vector;
import dev.nomt4j.cli.input.Hex;
import dev.nomt4j.sql.SqlDatabase;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The vectors of SQL rows. What is accepted is compared with what a query gives. */
final class RowVectors {
  private static final String ACCOUNTS =
      """
      CREATE TABLE owners (id INT PRIMARY KEY); INSERT INTO owners VALUES (7);
      CREATE TABLE accounts (name VARCHAR(9) COLLATE NOCASE PRIMARY KEY, balance DECIMAL(30, 2) NOT NULL
        CHECK (balance >= 0), nonce BIGINT, owner INT REFERENCES owners, frozen BOOLEAN DEFAULT FALSE, code BLOB);
      CREATE INDEX by_nonce ON accounts (nonce DESC);
      INSERT INTO accounts VALUES ('alice', 100.5, 9223372036854775807, 7, FALSE, X'00ff'), ('Bob', 0, NULL, NULL, NULL, NULL);
      ALTER TABLE accounts ADD opened DATE DEFAULT '2025-03-04';
      ALTER TABLE accounts ADD note TEXT;
      INSERT INTO accounts (name, balance, note) VALUES ('名前😀', 1, '=1+1'), ('é', 2, ' a;"b"'), ('', 3, '');
      """;

  /**
   * Values at the edges of each type's encodings, in ascending order, and the last is left absent.
   */
  private static final Map<String, String> VALUES =
      new TreeMap<>(
          Map.ofEntries(
              Map.entry("BOOLEAN", "false|true"),
              Map.entry("TINYINT", "-128|-1|0|127|5"),
              Map.entry("SMALLINT", "-32768|-257|-256|255|256|5"),
              Map.entry("INTEGER", "-2147483648|128|2147483647|5"),
              Map.entry("BIGINT", "-9223372036854775808|9007199254740993|5"),
              Map.entry(
                  "DECIMAL(78, 3)",
                  "-" + "9".repeat(75) + "|-0.001|0|1.5|" + "9".repeat(75) + "|5"),
              Map.entry(
                  "DOUBLE",
                  "-1e300|-0.1|0|4.9E-324|1e-7|0.000001|1125899906842624.25|1e15|1e16|1e23|5"),
              Map.entry("TEXT", "|a|a b|~\u007f|é\u3fff\u4000|😀|\ufeffx|z"),
              Map.entry("TEXT COLLATE RTRIM", "a  |b|c "),
              Map.entry("BLOB", "0x|0x00|0x0000ff|0xff|0x05"),
              Map.entry("DATE", "0001-01-01|1969-12-31|2024-02-29|9999-12-31|2000-01-01"),
              Map.entry("TIME", "00:00|12:30:00.5|12:30:00.500001|23:59:59.999999999|01:00"),
              Map.entry(
                  "TIMESTAMP",
                  "0001-01-01|1969-12-31 23:59:59.999|1969-12-31 23:59:59.9995|2025-03-04 10:00|2000-01-01"),
              Map.entry(
                  "TIMESTAMP WITH TIME ZONE",
                  "1969-12-31 23:00:00.000000001Z|2025-03-04 10:00+05:30|2000-01-01"),
              Map.entry(
                  "UUID",
                  "00000000-0000-0000-0000-000000000001|ffffffff-0000-4000-8000-00000000abcd|80000000-0000-0000-0000-000000000000")));

  private final VectorSet vectors;
  private final Path temp;

  RowVectors(VectorSet vectors, Path temp) {
    this.vectors = vectors;
    this.temp = temp;
  }

  void addAll() throws SQLException {
    for (Scheme scheme : Scheme.values()) {
      addAccounts(scheme, temp.resolve("accounts " + scheme));
    }
    addTypes(temp.resolve("types"));
    addOddTables(temp.resolve("odd"));
    addOwnSettings();
    addBrokenRows(temp.resolve("whole"));
  }

  private void addAccounts(Scheme scheme, Path db) {
    nomt("sql", db, "-c", ACCOUNTS, "--scheme", scheme).out();
    String name = scheme + " accounts ";
    for (String form : List.of("json", "binary")) {
      for (String key : List.of("alice", "BOB", "nobody")) {
        Vector row =
            vectors.prove(name + key + " " + form, db, form, List.of("--table", "accounts", key));
        assertThat(row.output()).isEqualTo(query(db, "accounts WHERE name = '" + key + "'"));
        if (form.equals("binary") && !key.equals("BOB")) {
          vectors.damage(row).forEach(valid -> assertThat(valid.output()).isEqualTo(row.output()));
        }
      }
    }
    List<String> table = List.of("--table", "accounts");
    for (String format : List.of("--format=table", "--format=json", "--format=csv")) {
      assertThat(
              vectors
                  .prove(name + format, db, "binary", table, format, "--table=ACCOUNTS")
                  .output())
          .isEqualTo(query(db, "accounts ORDER BY name", format));
    }
    vectors.prove(name + "for a spreadsheet", db, "json", table, "--format=csv", "--spreadsheet");
    Vector alice =
        vectors.prove(
            name + "asked",
            db,
            "json",
            List.of("--table", "accounts", "alice"),
            "--table=accounts",
            "--key=alice");
    for (String question :
        List.of(
            "--table=accounts",
            "--table=accounts --key=bob",
            "--table=owners --key=alice",
            "--key-prefix=01")) {
      vectors.refuse(
          name + question + " asked wrongly",
          "json",
          alice.proof(),
          alice.root(),
          question.split(" "));
    }
    String json = new String(alice.proof(), UTF_8);
    for (String key :
        List.of("[]", "[\"Bob\"]", "[\"alice\",\"alice\"]", "[\"too long a name\"]", "[1]")) {
      vectors.refuse(
          name + "relabelled " + key,
          "json",
          json.replace("[\"alice\"]", key).getBytes(UTF_8),
          alice.root());
    }
  }

  private void addTypes(Path db) {
    int number = 0;
    for (Map.Entry<String, String> type : VALUES.entrySet()) {
      List<String> values = List.of(type.getValue().split("\\|"));
      String rows =
          values.stream()
              .limit(values.size() - 1)
              .map(value -> "('" + value + "', 1)")
              .collect(joining(", "));
      for (String order : List.of("ASC", "DESC")) {
        String table = "t" + number++;
        nomt(
                "sql",
                db,
                "-c",
                "CREATE TABLE "
                    + table
                    + " (k "
                    + type.getKey()
                    + ", n INT, PRIMARY KEY (k "
                    + order
                    + ", n)); INSERT INTO "
                    + table
                    + " VALUES "
                    + rows)
            .out();
        String name = type.getKey() + " " + order;
        assertThat(
                vectors
                    .prove(name, db, "binary", List.of("--table", table), "--format=json")
                    .output())
            .isEqualTo(query(db, table + " ORDER BY k " + order, "--format=json"));
        for (String value : values) {
          Vector row =
              vectors.prove(
                  name + " " + value,
                  db,
                  "binary",
                  List.of("--table", table, "--", value, "1"),
                  "--format=csv");
          assertThat(row.output()).hasLineCount(values.indexOf(value) == values.size() - 1 ? 1 : 2);
        }
      }
    }
    Vector row =
        vectors.prove(
            "a negative key",
            db,
            "json",
            List.of("--table", "t0", "--", "-9223372036854775808", "1"),
            "--table",
            "t0",
            "--key",
            "-9223372036854775808",
            "--key",
            "01");
    byte[] respelt = new String(row.proof(), UTF_8).replace("\"1\"]", "\"1.0\"]").getBytes(UTF_8);
    vectors.refuse("a key in another spelling", "json", respelt, row.root());
  }

  private void addOddTables(Path db) {
    Random random = new Random(2);
    String doubles =
        random
            .longs(300)
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .mapToObj(real -> "('" + real + "')")
            .collect(joining(", "));
    String sql =
        """
        CREATE TABLE "<b>t</b>" ("<i>a</i>" TEXT, b TEXT);
        INSERT INTO "<b>t</b>" VALUES ('<img src=x onerror="alert(1)">', '\u202e</td><script>');
        CREATE TABLE "İßſΣςᾼǅⰯ𐐀" (k INT); CREATE TABLE doubles (d DOUBLE); CREATE TABLE large (n INT);
        """;
    String numbers = IntStream.range(0, 1200).mapToObj(n -> "(" + n + ")").collect(joining(", "));
    nomt(
            "sql",
            db,
            "-c",
            sql,
            "-c",
            "INSERT INTO doubles VALUES " + doubles,
            "-c",
            "INSERT INTO large VALUES " + numbers)
        .out();
    vectors.prove("markup", db, "json", List.of("--table", "<b>t</b>"));
    assertThat(vectors.prove("an odd name", db, "json", List.of("--table", "İßſΣςᾼǅⰯ𐐀")).output())
        .endsWith("(0 rows)\n");
    vectors.prove("doubles", db, "binary", List.of("--table", "doubles"));
    vectors.prove("large", db, "binary", List.of("--table", "large"));
  }

  private void addOwnSettings() throws SQLException {
    try (Nomt db = Nomt.open(temp.resolve("prefixed"))) {
      SqlDatabase tables = SqlDatabase.on(db, new byte[] {0x12, 0x34});
      Vector proof = addTable("key prefix not given", db, tables, "TEXT");
      assertThat(
              vectors
                  .add("key prefix", "binary", proof.proof(), proof.root(), "--key-prefix=1234")
                  .output())
          .endsWith("(2 rows)\n");
    }
    try (Nomt db = Nomt.open(temp.resolve("collated"))) {
      SqlDatabase tables = SqlDatabase.on(db);
      tables.registerCollation("backwards", text -> new StringBuilder(text).reverse().toString());
      addTable("own collation", db, tables, "TEXT COLLATE backwards");
    }
  }

  /** Adds a proof that cannot be verified with the root alone. */
  private Vector addTable(String name, Nomt db, SqlDatabase tables, String type)
      throws SQLException {
    try (Connection connection = tables.connect();
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE words (w " + type + " PRIMARY KEY)");
      statement.execute("INSERT INTO words VALUES ('ab'), ('ba')");
    }
    try (Snapshot view = db.snapshot()) {
      return vectors.refuse(
          name, "binary", tables.proveTable(view, "words").toBytes(), view.root().toString());
    }
  }

  /** True proofs of a state in which a row's bytes are not a row, or are another row's. */
  private void addBrokenRows(Path db) {
    nomt(
            "sql",
            db,
            "-c",
            "CREATE TABLE t (k INT PRIMARY KEY, v INT NOT NULL); INSERT INTO t VALUES (1, 2)")
        .out();
    String state = nomt("scan", db).out();
    String json = nomt("prove", db, "--table", "t", "1").out();
    String inner = json.replaceFirst("(?s).*\"proof\":\"(.*)\".*", "$1");
    Stream<String> keys =
        pipe(Hex.parse("the proof", inner), "verify", "-", "--root", VectorSet.rootOf(db))
            .lines()
            .stream()
            .map(line -> line.split(",")[0]);
    List<String> subject = keys.toList();
    for (String row :
        List.of("02010202", "02020202", "0201", "020102", "0201020200", "0201060100000000")) {
      Path broken = temp.resolve(row);
      pipe(state.replace(",0x02010202\n", ",0x" + row + "\n"), "import", broken, "-").out();
      byte[] proof =
          nomt(Stream.concat(Stream.of("prove", broken, "--format=binary"), subject.stream())
                  .toArray())
              .bytes();
      Vector vector =
          vectors.add(
              "the row " + row,
              "json",
              json.replace(inner, Hex.format(proof)).getBytes(UTF_8),
              VectorSet.rootOf(broken));
      assertThat(vector.exitCode()).as(row).isEqualTo(row.equals("02010202") ? 0 : 1);
    }
  }

  private static String query(Path db, String from, String... options) {
    return nomt(Stream.concat(
                Stream.of("sql", db, "-c", "SELECT * FROM " + from), Stream.of(options))
            .toArray())
        .out();
  }
}
