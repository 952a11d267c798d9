package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.nomt4j.sql.internal.parse.Script;
import java.io.StringReader;
import java.sql.DriverManager;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Types, names and limits, and each of the ways in which Calcite by itself would surprise. */
class LanguageTest {
  private final Db db = Db.inMemory();

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void everyTypeComesBackAsItWentIn() {
    String big = "9".repeat(78);
    db.run(
            "CREATE TABLE t (a BOOL, b TINYINT, c SMALLINT, d BIGINT, e NUMERIC(78), f DOUBLE PRECISION, g NVARCHAR(3), h BYTEA, i DATE, j TIME, k DATETIME, PRIMARY KEY (e, h))")
        .run(
            "INSERT INTO t VALUES (TRUE, -128, 32767, -9223372036854775808, -"
                + big
                + ", 0.1, '日😀é', X'00FF', '0001-01-01', '23:59:59.999', '1969-12-31 23:59:59.5')");
    String row =
        "true|-128|32767|-9223372036854775808|-"
            + big
            + "|0.1|日😀é|0x00ff|0001-01-01|23:59:59.999|1969-12-31 23:59:59.500";
    db.expect("SELECT * FROM t", row)
        .expect("SELECT * FROM t WHERE e = -" + big + " AND h = X'00ff'", row)
        .expect(
            "SELECT e + 1, e / 9 FROM t WHERE g = '日😀é' AND b < c AND k < '1970-01-01'",
            "-" + "9".repeat(77) + "8|-" + "1".repeat(78) + "." + "0".repeat(16));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "TINYINT; 128; 22003",
        "INT; 2147483648; 22003",
        "INT; 1.5; 22003",
        "INT; 'x'; 22018",
        "BIGINT; 9223372036854775808; 22003",
        "DECIMAL(4,2); 100; 22003",
        "DECIMAL(4,2); 1.001; 22003",
        "DOUBLE; 1e999; 22003",
        "VARCHAR(2); 'abc'; 22001",
        "BINARY(1); X'0000'; 22001",
        "BOOLEAN; 2; 22018",
        "DATE; '2023-02-29'; 22007",
        "DATE; '2023-01-01 10:00:00'; 22008",
        "TIME; '10:00:00.0000000001'; 22007",
        "INT; 1 / 0; 22012"
      })
  void aValueThatDoesNotFitIsAnError(String type, String value, String state) {
    db.run("CREATE TABLE t (v " + type + ")")
        .refuses("INSERT INTO t VALUES (" + value + ")", state, "line 1, column 23");
  }

  @Test
  void overflowIsAnError() {
    db.run(
        "CREATE TABLE t (id INT PRIMARY KEY, n BIGINT); INSERT INTO t VALUES (1, 9223372036854775807), (2, 1)");
    for (String overflow :
        List.of(
            "n + 1",
            "-n - 2",
            "n * 2",
            "ABS(-n - 1)",
            "SUM(n)",
            "SUM(n) OVER ()",
            "CAST(n AS INT)",
            "id + 2147483647",
            "9".repeat(78) + " + id")) {
      db.refuses("SELECT " + overflow + " FROM t", "22003");
    }
    db.expect(
            "SELECT AVG(n), AVG(id), 7 / 2, -7 % 2, ROUND(2.675, 2) FROM t",
            "4.611686018427388E18|1.5|3|-1|2.68")
        .expect("SELECT id FROM t WHERE id <> 1 AND 4 / (id - 1) > 0", "2");
  }

  @Test
  void functionsAndEscapesGiveWhatUsersExpect() {
    db.expect(
            "SELECT {fn ABS(-1)}, + 'a', {d '2020-01-02'}, LENGTH(X'0102'), LENGTH('😀'), X'7F' < X'80'",
            "1|a|2020-01-02|2|1|true")
        .expect(
            "SELECT LEAD(v, 1, 0) OVER (ORDER BY v), LAG(v, 1, NULL) OVER (ORDER BY v), AVG(v) OVER () = 2 FROM (VALUES (1.5), (2.5)) AS t (v) ORDER BY v",
            "2.5|null|true",
            "0.0|1.5|true");
  }

  @Test
  void aWhereNeedsNoFromAndALimitMayBeAnyLong() {
    String once = "INSERT INTO t SELECT 1 WHERE NOT EXISTS (SELECT 1 FROM t WHERE a = 1)";
    db.run("CREATE TABLE t (a INT); INSERT\u00a0INTO t VALUES (2)")
        .expect(once, "1")
        .expect(once, "0")
        .expect("SELECT 1 IS DISTINCT FROM 2, COUNT(*) FILTER (WHERE TRUE) WHERE TRUE", "true|1")
        .expect("SELECT a FROM t ORDER BY a LIMIT 9223372036854775807 OFFSET 1", "2")
        .expect("SELECT a FROM t LIMIT 1 OFFSET 3000000000");
  }

  @Test
  void textIsNeitherPaddedNorTrimmed() {
    db.expect("SELECT x || '.' FROM (VALUES ('a'), ('bcd')) AS v (x)", "a.", "bcd.")
        .expect(
            "SELECT 'a' = 'a ', CASE WHEN TRUE THEN 'a' ELSE 'bcd' END || '.', CAST('a' AS CHAR(3))",
            "false|a.|a");
  }

  @Test
  void commonWordsAreNamesAndNamesKeepTheirCase() throws SQLException {
    db.run(
            "CREATE TABLE user (Key INT PRIMARY KEY, value TEXT, user TEXT, date DATE, timestamp TIMESTAMP, year INT CHECK (year = EXTRACT(YEAR FROM date)), count INT)")
        .run(
            "INSERT INTO USER (key, value, user, date, year, count) VALUES (1, 'v', 'u', DATE '2020-01-02', 2020, 0); UPDATE user SET count = count + 1 WHERE user = 'u'")
        .expect(
            "SELECT [KEY], `value`, \"user\", user.user, date, timestamp, count, COUNT(*) AS value FROM user WHERE date > DATE '2020-01-01' GROUP BY key, 2, user, date, timestamp, count",
            "1|v|u|u|2020-01-02|null|1|1")
        .expect(
            "WITH result (month, time) AS (SELECT year, 2 FROM user) SELECT month + time position, SUM(time) OVER (ORDER BY month ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) FROM result ORDER BY position",
            "2022|2");
    try (Statement statement = db.connection().createStatement()) {
      ResultSetMetaData columns =
          statement.executeQuery("SELECT KEY, key AS KEY2, key + 1 FROM user").getMetaData();
      assertThat(
              List.of(
                  columns.getColumnLabel(1), columns.getColumnLabel(2), columns.getColumnLabel(3)))
          .containsExactly("Key", "KEY2", "key + 1");
    }
  }

  @Test
  void namesAndParametersStayText() {
    String odd = "x\"; } /* \\u0022 '); DROP TABLE t; --";
    String name = Script.quote(odd);
    db.run("CREATE TABLE t (" + name + " TEXT CHECK (" + name + " <> ''), \"class\" INT)");
    db.rows("INSERT INTO t VALUES (?, 1)", odd + "\n\0");
    assertThat(
            db.one(
                "SELECT "
                    + name
                    + ", ROW("
                    + name
                    + ", \"class\") IS NULL, RANK() OVER (ORDER BY \"class\") FROM t o WHERE "
                    + name
                    + " = ? AND EXISTS (SELECT 1 FROM t i WHERE i."
                    + name
                    + " = o."
                    + name
                    + ")",
                odd + "\n\0"))
        .isEqualTo(odd + "\n\0|false|1");
    db.expect("SELECT '" + odd.replace("'", "''") + "\r\n'", odd + "\r\n");
  }

  @Test
  void nothingReachesOutsideTheDatabase() {
    db.refuses("CREATE FUNCTION f AS 'java.lang.Math'", "0A000")
        .refuses("CREATE TABLE t (a INT) USING \"java.lang.String\"", "42000", "not registered")
        .refuses("SELECT XMLTRANSFORM('a', 'b')", "42000")
        .refuses("SELECT EXTRACTVALUE('<a/>', '/a')", "42000")
        .refuses("SELECT * FROM metadata.tables", "42S02")
        .refuses("SELECT SYSTEM_USER, 1", "42S22");
    Db.assertState("08001", () -> DriverManager.getConnection("jdbc:nomt:mem:?model=inline:{}"));
  }

  @Test
  void anErrorHasItsLineAndColumn() {
    db.run("CREATE TABLE t (a INT)")
        .refuses("SELECT 'x\ny',\n  b FROM t", "42S22", "line 3, column 3")
        .refuses("SELECT a\nFROM t WHERE a = = 1", "42601", "line 2, column 1")
        .refuses("UPDATE t\n SET a = b + 1", "42S22", "line 2, column 10")
        .refuses("CREATE TABLE u (\n a WIDGET)", "42601", "line 2, column 4")
        .refuses("SELECT 'a", "42601", "line 1, column 8")
        .refuses("SELECT a FROM", "42601")
        .refuses("SELECT 1; SELECT 2", "42601", "one statement")
        .refuses("UPDATE t SET a = MAX(a)", "42000", "aggregate");
  }

  @Test
  void limitsAreRefused() {
    db.refuses("SELECT " + "(".repeat(65) + "1" + ")".repeat(65), "54001", "64")
        .refuses("SELECT 1" + " ".repeat(16 << 20), "54000")
        .refuses("SELECT 1" + ", 1".repeat(20_000), "54001", "tokens")
        .expect("SELECT " + "(".repeat(64) + "1" + ")".repeat(64), "1")
        .run("CREATE TABLE t (k TEXT PRIMARY KEY)")
        .refuses("INSERT INTO t VALUES ('" + "k".repeat(1000) + "')", "54000", "t_pkey")
        .expect("SELECT * FROM t WHERE k = '" + "k".repeat(5000) + "'");
  }

  @Test
  void collationsApplyWhereverTextIsCompared() {
    db.database()
        .registerCollation(
            "reverse",
            text -> new StringBuilder(text).reverse().toString().toLowerCase(Locale.ROOT));
    db.run(
            "CREATE TABLE t (id INT PRIMARY KEY, n TEXT COLLATE NOCASE, r TEXT COLLATE RTRIM UNIQUE, v TEXT COLLATE reverse); INSERT INTO t VALUES (1, 'a', 'x ', 'ab'), (2, 'B', 'y', 'ba'), (3, 'A', NULL, 'C')")
        .refuses("INSERT INTO t (id, r) VALUES (4, 'x')", "23505")
        .refuses("SELECT n COLLATE klingon FROM t", "42000", "KLINGON")
        .expect("SELECT id FROM t WHERE n IN ('A', 'q') AND n = 'a' ORDER BY id", "1", "3")
        .expect("SELECT id FROM t WHERE n = 'a' COLLATE BINARY", "1")
        .expect("SELECT id FROM t ORDER BY v", "2", "1", "3")
        .expect("SELECT UPPER(n), COUNT(*) FROM t GROUP BY n ORDER BY n", "A|2", "B|1")
        .expect("SELECT MAX(n), COUNT(DISTINCT n) FROM t", "B|2")
        .expect("SELECT DISTINCT MAX(n) OVER () FROM t", "B")
        .expect("SELECT COUNT(*) FROM (SELECT n FROM t EXCEPT SELECT 'b') x", "1")
        .expect("SELECT id FROM t o WHERE 'b' IN (SELECT n FROM t i WHERE i.n = o.n)", "2");
  }

  @Test
  void alteringKeepsConstraintsAndViewsWorking() throws SQLException {
    db.run(
            "CREATE TABLE c (id INT PRIMARY KEY, p INT REFERENCES p (id), n INT CHECK (c.n > 0)); INSERT INTO c VALUES (1, NULL, 1)")
        .refuses("INSERT INTO c VALUES (2, 1, 1)", "23503", "does not exist")
        .refuses("CREATE TABLE p (id INT)", "42000", "unique key")
        .run(
            "CREATE TABLE p (id INT PRIMARY KEY); INSERT INTO p VALUES (1); CREATE VIEW every AS SELECT * FROM c; CREATE VIEW ids AS SELECT id FROM every")
        .run(
            "ALTER TABLE p RENAME TO q; ALTER TABLE q RENAME id TO k; ALTER TABLE c RENAME n TO value; ALTER TABLE c ADD z INT NOT NULL DEFAULT 4; INSERT INTO c VALUES (2, 1, 1, 5)")
        .refuses("UPDATE c SET value = 0", "23514", "c_n_check")
        .refuses("DELETE FROM q", "23503")
        .refuses("ALTER TABLE c RENAME id TO x", "2BP01", "ids")
        .refuses("ALTER TABLE c DROP COLUMN value", "2BP01", "c_n_check")
        .refuses("ALTER TABLE c ADD y INT NOT NULL", "23502")
        .refuses("ALTER TABLE c ADD CHECK (z > 4)", "23514")
        .refuses("ALTER TABLE c ADD UNIQUE (value)", "23505")
        .refuses("ALTER TABLE c ADD FOREIGN KEY (z) REFERENCES q", "23503")
        .refuses("ALTER TABLE q DROP PRIMARY KEY", "42000")
        .run("ALTER TABLE c DROP CONSTRAINT c_n_check; UPDATE c SET value = 0")
        .expect("SELECT value, z FROM every ORDER BY id", "0|4", "0|5");
    try (Db copy = Db.inMemory().run(String.join(";", db.database().schema()))) {
      assertThat(copy.database().schema()).isEqualTo(db.database().schema());
    }
  }

  @Test
  void aScriptSplitsAtSemicolonsOutsideQuotesAndComments() throws Exception {
    Script script =
        new Script(new StringReader("-- a;\n;SELECT ';' /* ; */, [;] ;  SELECT\n  nope"));
    assertThat(script.next()).isEqualTo(new Script.Piece("SELECT ';' /* ; */, [;] ", 2, 2));
    Script.Piece last = script.next();
    assertThat(
            last.describe(catchThrowableOfType(SQLException.class, () -> db.execute(last.sql()))))
        .startsWith("line 3, column 3: ");
    assertThat(script.next()).isNull();
    assertThat(
            Stream.of("SELECT 1; -- x", "", "SELECT ';", "SELECT 1", "/* ;")
                .map(Script::isComplete))
        .containsExactly(true, true, false, false, false);
  }
}
