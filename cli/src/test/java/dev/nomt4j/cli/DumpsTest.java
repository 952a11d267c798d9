package dev.nomt4j.cli;

import static dev.nomt4j.cli.Terminal.nomt;
import static dev.nomt4j.cli.Terminal.pipe;
import static dev.nomt4j.cli.Terminal.publicData;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Dumps that the real programs make. SQLite's need {@code sqlite3} on the PATH, and PostgreSQL's
 * the server of {@code .ci/postgres}; without them, only the samples here are run.
 */
class DumpsTest {
  private static final String SQLITE_START = "PRAGMA foreign_keys=OFF;\nBEGIN TRANSACTION;\n";
  private static final String POSTGRES_START = "\\restrict k\nSET statement_timeout = 0;\n";

  private static final String SQLITE =
      """
      CREATE TABLE child (id INTEGER PRIMARY KEY AUTOINCREMENT, parent INT NOT NULL REFERENCES [the parent] (id)
        ON DELETE CASCADE DEFERRABLE INITIALLY DEFERRED, note VARCHAR(3) DEFAULT "none" COLLATE NOCASE, -- it's; short
        code BLOB, price NUMERIC(10,2) CHECK (price >= 0), ratio REAL, seen DATETIME, ok BOOLEAN DEFAULT 0, epoch DATETIME);
      CREATE TABLE "the parent" (id INTEGER, name TEXT UNIQUE, PRIMARY KEY (id)) WITHOUT ROWID;
      CREATE TABLE loose (a, b, c NUMERIC);
      INSERT INTO "the parent" VALUES (9000000000, 'Zoë');
      INSERT INTO child VALUES (1, 9000000000, 'a''b;' || char(13, 10) || '\\n', x'00ff', 0.99, 0.1, '2025-03-04 10:00:00', 1, 1700000000),
        (7, 9000000000, NULL, NULL, 2, -1e300, NULL, 0, NULL);
      DELETE FROM child WHERE id = 7;
      INSERT INTO loose VALUES (1, 'x', 1.5), (2.5, 3, 2);
      CREATE INDEX by_note ON child (note);
      CREATE INDEX partial ON child (ratio) WHERE ratio > 0;
      CREATE VIEW names AS SELECT name FROM "the parent";
      ANALYZE;
      """;

  private static final String POSTGRES =
      """
      CREATE SCHEMA shop;
      CREATE TABLE shop."Owner" (id serial PRIMARY KEY, name varchar(40) NOT NULL DEFAULT 'x' UNIQUE,
        note text, born date DEFAULT '2000-01-01', tier varchar(5) CHECK (tier IN ('a', 'b')), share numeric);
      CREATE TABLE acct (id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        owner int REFERENCES shop."Owner" ON DELETE SET NULL, balance numeric(78, 0) DEFAULT -1 CHECK (balance >= -1),
        code bytea DEFAULT '\\x01', seen timestamp(3), clock time, ok boolean DEFAULT true, ratio double precision);
      CREATE SEQUENCE tickets START 10 INCREMENT 5 MAXVALUE 99;
      CREATE TABLE event (id uuid PRIMARY KEY, at timestamptz DEFAULT now(), ticket int DEFAULT nextval('tickets'));
      INSERT INTO event VALUES ('abcdef00-0000-4000-8000-000000000001', '2025-01-02 03:04:05.123456+05:30');
      CREATE INDEX by_seen ON acct (seen DESC, balance);
      CREATE VIEW rich AS SELECT a.id, o.name FROM acct a JOIN shop."Owner" o ON o.id = a.owner
        WHERE a.balance > 5 AND o.name LIKE 'a%';
      COMMENT ON TABLE acct IS 'it''s; here';
      GRANT SELECT ON acct TO PUBLIC;
      INSERT INTO shop."Owner" (name, note, tier, share) VALUES ('ann', E'a\\\\b\\tc\\r\\n\\\\.\\nZoë', 'a', 0.25), ('', '\\N', NULL, 1), ('gone', '', 'b', 1);
      DELETE FROM shop."Owner" WHERE name = 'gone';
      INSERT INTO acct (owner, balance, code, seen, clock, ok, ratio)
        VALUES (1, 10::numeric ^ 70, '\\x00ff', '2025-01-02 03:04:05.678', '01:02:03', false, -1e100), (NULL, NULL, NULL, NULL, NULL, NULL, NULL);
      """;

  @TempDir Path temp;
  private Path db;

  @BeforeEach
  void name() {
    db = temp.resolve("db");
  }

  @Test
  void aDumpOfSqlite() throws Exception {
    Terminal.Result result = pipe(sqlite(SQLITE + "\n.dump\n"), "sql", db, "-");
    assertThat(result.out()).isEmpty();
    assertThat(result.err())
        .contains(
            "PRAGMA foreign_keys",
            "DEFERRABLE",
            "child.epoch is made BIGINT",
            "left out CREATE INDEX partial");
    assertThat(nomt("root", db).out()).startsWith("1 ");
    assertThat(rows("SELECT * FROM child"))
        .containsExactly(
            "{'id':1,'parent':9000000000,'note':'a'b;\\r\\n\\\\n','code':'0x00ff','price':'0.99','ratio':0.1,"
                + "'seen':'2025-03-04 10:00:00','ok':true,'epoch':1700000000}");
    assertThat(rows("SELECT a, b, c = 1.5 AS c FROM loose ORDER BY a"))
        .containsExactly("{'a':1.0,'b':'x','c':true}", "{'a':2.5,'b':'3','c':false}");
    assertThat(rows("SELECT * FROM names")).containsExactly("{'name':'Zoë'}");
    assertThat(
            rows(
                "INSERT INTO child (parent) VALUES (9000000000); SELECT id, ok FROM child WHERE note = 'NONE'"))
        .containsExactly("{'id':8,'ok':false}");
    nomt("sql", db, "-c", "UPDATE child SET price = -1").failsWith(1, "price");
    assertThat(rows("DELETE FROM \"the parent\"; SELECT id FROM child")).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          DATE     | '0000-00-00'          | '2025-03-04'          | '0000-00-00'
          DATETIME | '2025-02-30 10:00:00' | '2025-03-04 10:00:00' | '2025-02-30 10:00:00'
          TIME     | '25:00'               | '10:00'               | '25:00'
          INT      | 9007199254740993      | 0.5                   | '9007199254740993'
          INT      | 1700000000000000      | 0.5                   | 1700000000000000.0
          """)
  void aValueThatItsTypeWouldRefuseOrRoundIsKept(
      String type, String odd, String other, String kept) {
    String dump = "CREATE TABLE t(id INT, v %s);\nINSERT INTO t VALUES(1,%s),(2,%s);\nCOMMIT;\n";
    pipe(SQLITE_START + dump.formatted(type, odd, other), "sql", db, "-").out();
    assertThat(rows("SELECT v FROM t WHERE id = 1")).containsExactly("{'v':" + kept + "}");
  }

  @Test
  void aDecimalHasRoomForItsDefault() {
    String table = "CREATE TABLE t (id integer, v numeric DEFAULT 0.5);\n";
    pipe(POSTGRES_START + table + "\\unrestrict k\n", "sql", db, "-").out();
    assertThat(rows("INSERT INTO t (id) VALUES (1); SELECT id FROM t WHERE v = 0.5"))
        .containsExactly("{'id':1}");
  }

  @Test
  void aDefaultThatCannotBeMadeCanBeLeftOut() {
    String dump =
        SQLITE_START
            + "CREATE TABLE t(id INT DEFAULT (1 + 1), at TEXT DEFAULT (datetime('now')), v TEXT DEFAULT (sqlite_version()));\nCOMMIT;\n";
    pipe(dump, "sql", db, "-").failsWith(1, "the default of t.v", "--skip-unsupported");
    assertThat(pipe(dump, "sql", db, "-", "--skip-unsupported").err())
        .contains("left out the default of t.v")
        .doesNotContain("t.at");
    assertThat(rows("INSERT INTO t (at) VALUES ('x'); SELECT * FROM t"))
        .containsExactly("{'id':2,'at':'x','v':null}");
  }

  @Test
  void chinookByWayOfSqlite() throws Exception {
    String script = Files.readString(publicData("sql/Chinook_Sqlite.sql"));
    pipe(sqlite(script + "\n.dump\n"), "sql", db, "-").out();
    assertThat(rows("SELECT count(*) AS n, sum(UnitPrice) AS total FROM Track"))
        .containsExactly("{'n':3503,'total':'3680.97'}");
  }

  @Test
  void dumpsOfPostgresqlGiveOneRootWithCopyAndWithInserts() throws Exception {
    String server = System.getenv("NOMT4J_POSTGRES");
    assumeTrue(server != null, "run this under .ci/postgres");
    String admin = server.substring("jdbc:".length());
    String name = "dump_" + System.nanoTime();
    String url = admin.replace("/postgres?", "/" + name + "?") + "&client_encoding=UTF8";
    program("CREATE DATABASE " + name, "psql", "-X", "-v", "ON_ERROR_STOP=1", admin);
    program(POSTGRES, "psql", "-X", "-v", "ON_ERROR_STOP=1", url);

    String dump = program("", "pg_dump", url);
    Terminal.Result result = pipe(dump + ".root\n", "sql", db, "-");
    assertThat(result.out()).startsWith("1 0x");
    assertThat(result.err())
        .contains("SET statement_timeout", "OWNER TO", "COMMENT ON", "GRANT")
        .doesNotContain("left out");
    for (String style :
        List.of("--inserts", "--column-inserts", "--rows-per-insert=9", "--clean", "--create")) {
      pipe(program("", "pg_dump", style, url), "sql", temp.resolve(style), "-").out();
      assertThat(nomt("root", temp.resolve(style)).out()).isEqualTo(nomt("root", db).out());
    }
    pipe(
            dump.substring(0, dump.indexOf("ADD CONSTRAINT")).replaceFirst("ALTER[^;]*$", ""),
            "sql",
            temp.resolve("cut"),
            "-")
        .failsWith(2, "cut short");

    assertThat(rows("SELECT name, note FROM Owner ORDER BY id"))
        .containsExactly(
            "{'name':'ann','note':'a\\\\b\\tc\\r\\n\\\\.\\nZoë'}", "{'name':'','note':'\\\\N'}");
    assertThat(rows("SELECT * FROM acct WHERE id = 1"))
        .containsExactly(
            "{'id':1,'owner':1,'balance':'1"
                + "0".repeat(70)
                + "','code':'0x00ff','seen':'2025-01-02 03:04:05.678',"
                + "'clock':'01:02:03','ok':false,'ratio':-1E100}");
    assertThat(
            rows(
                "INSERT INTO event VALUES ('abcdef00-0000-4000-8000-000000000002', NULL, DEFAULT); SELECT * FROM event ORDER BY id"))
        .containsExactly(
            "{'id':'abcdef00-0000-4000-8000-000000000001','at':'2025-01-01 21:34:05.123456+00','ticket':10}",
            "{'id':'abcdef00-0000-4000-8000-000000000002','at':null,'ticket':15}");
    assertThat(rows("SELECT * FROM rich")).containsExactly("{'id':1,'name':'ann'}");
    assertThat(
            rows("INSERT INTO Owner DEFAULT VALUES; SELECT id, born FROM Owner WHERE name = 'x'"))
        .containsExactly("{'id':4,'born':'2000-01-01'}");
    assertThat(rows("INSERT INTO acct DEFAULT VALUES; SELECT balance, code FROM acct WHERE id = 3"))
        .containsExactly("{'balance':'-1','code':'0x01'}");
    nomt("sql", db, "-c", "UPDATE Owner SET tier = 'c'").failsWith(1, "Owner_tier_check");
    nomt("sql", db, "-c", "UPDATE acct SET owner = 9").failsWith(1, "acct_owner_fkey");
  }

  @Test
  void aTriggerIsLeftOutOnlyOnRequest() {
    String dump =
        SQLITE_START
            + "CREATE TABLE t(v TEXT);\nINSERT INTO t VALUES(unistr('a\\u000a\\\\'));\n"
            + "CREATE TRIGGER stamp AFTER INSERT ON t BEGIN SELECT CASE 1 WHEN 1 THEN 2 END; SELECT 1; END;\nCOMMIT;\n.tables\n";
    pipe(dump, "sql", db, "-").failsWith(1, "line 5", "stamp", "--skip-unsupported");
    assertThat(db).doesNotExist();
    Terminal.Result result = pipe(dump, "sql", db, "-", "--skip-unsupported");
    assertThat(result.lines()).containsExactly("t");
    assertThat(result.err()).contains("left out CREATE TRIGGER stamp");
    assertThat(rows("SELECT v FROM t")).containsExactly("{'v':'a\\n\\\\'}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          sqlite   | CREATE TABLE t(v INT);~INSERT INTO t VALUES(1);~             | 2 | line 5: the dump is cut short
          sqlite   | CREATE TABLE t(v);~INSERT INTO t VALUES('a                   | 2 | line 4: the dump is cut short
          sqlite   | CREATE TABLE t(v);~ROLLBACK;                                 | 2 | met errors
          sqlite   | CREATE TABLE t(v);~UPDATE t SET v = 1;~COMMIT;               | 2 | a dump has no 'UPDATE'
          sqlite   | CREATE TABLE t(v);~INSERT INTO t VALUES(1),(X'00');~COMMIT;  | 2 | both blobs and other values
          sqlite   | CREATE TABLE t(v REAL);~INSERT INTO t VALUES(1e999);~COMMIT; | 2 | not a finite number
          postgres | CREATE TABLE t (v jsonb);~\\unrestrict k                     | 1 | line 3: table t
          postgres | CREATE TABLE t (v int);~COPY t (v) FROM stdin;~1~            | 2 | cut short in the rows of t
          postgres | CREATE TABLE t (v int);~COPY t (v) FROM stdin;~1~x~\\.~\\unrestrict k | 2 | line 6
          postgres | CREATE FUNCTION f() RETURNS int AS $_$ a; 'b $_$;~\\unrestrict k | 1 | --skip-unsupported
          postgres | \\! ls                                                       | 2 | no command
          """)
  void aBadDumpIsRefusedWhole(String program, String rest, int exitCode, String cause) {
    String start = program.equals("sqlite") ? SQLITE_START : POSTGRES_START;
    pipe(start + rest.replace('~', '\n'), "sql", db, "-").failsWith(exitCode, cause);
    assertThat(db).doesNotExist();
  }

  /** Returns rows as JSON with single quotes. */
  private List<String> rows(String sql) {
    return nomt("sql", db, "-c", sql, "--format", "json").out().replace('"', '\'').lines().toList();
  }

  private String sqlite(String script) throws Exception {
    assumeTrue(
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, "sqlite3"))),
        "sqlite3 is not on the PATH");
    return program(script, "sqlite3", "-bail", ":memory:");
  }

  private String program(String input, String... command) throws Exception {
    Path in = Files.writeString(temp.resolve("in"), input);
    Path errors = temp.resolve("errors");
    Process process =
        new ProcessBuilder(command)
            .redirectInput(in.toFile())
            .redirectError(errors.toFile())
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
    return output;
  }
}
