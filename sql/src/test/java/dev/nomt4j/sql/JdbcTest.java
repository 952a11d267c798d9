package dev.nomt4j.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.LocalDate;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sqlline.SqlLine;

class JdbcTest {
  private static final String ENDLESS =
      "WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT 1 - i FROM n) SELECT COUNT(*) FROM n";

  private final Db db =
      Db.open("jdbc:nomt:mem:jdbc")
          .run(
              "CREATE TABLE t (id BIGSERIAL PRIMARY KEY, name VARCHAR(9) NOT NULL DEFAULT 'x', up BIGINT REFERENCES t ON DELETE CASCADE)");
  private final Connection connection = db.connection();

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void connectionsToOnePathShareAStoreThatTheLastCloses(@TempDir Path directory)
      throws SQLException {
    try (Db first = Db.open("jdbc:nomt:" + directory + "?scheme=jam");
        Db second =
            new Db(new NomtDataSource("jdbc:nomt:" + directory.resolve(".")).getConnection())) {
      first.run("CREATE TABLE k (x INT PRIMARY KEY); INSERT INTO k VALUES (1)");
      second.expect("SELECT x FROM k WHERE x = 1", "1");
      Db.assertState(
          "08001", () -> DriverManager.getConnection("jdbc:nomt:" + directory + "?scheme=sha256"));
    }
    try (Nomt store = Nomt.open(directory, Options.defaults().readOnly(true));
        Db reader = Db.on(store)) {
      reader
          .expect("SELECT x FROM k WHERE x = 1", "1")
          .refuses("INSERT INTO k VALUES (2)", "25006")
          .run("CREATE TABLE m (x INT) USING memory; INSERT INTO m VALUES (1)");
      Db.assertState("25006", reader.database()::rebuildIndexes);
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDirectoryThatTakesTheirPlaceIsNotSharedWithOlderConnections(@TempDir Path parent)
      throws Exception {
    Path directory = parent.resolve("store");
    try (Db first = Db.open("jdbc:nomt:" + directory)) {
      first.run("CREATE TABLE k (x INT PRIMARY KEY); INSERT INTO k VALUES (1)");
      Files.move(directory, parent.resolve("moved"));
      Files.createDirectory(directory);
      try (Db second = Db.open("jdbc:nomt:" + directory)) {
        second.run("CREATE TABLE k (x INT PRIMARY KEY); INSERT INTO k VALUES (2)");
        assertThatThrownBy(() -> first.run("INSERT INTO k VALUES (3)"))
            .hasMessageContaining("the directory was moved");
        first.expect("SELECT x FROM k", "1");
        second.expect("SELECT x FROM k", "2");
      }
    }
  }

  @Test
  void aPreparedBatchIsWholeOrNothingAndGivesItsKeys() throws SQLException {
    try (PreparedStatement insert =
        connection.prepareStatement(
            "INSERT INTO t (name) VALUES (?)", Statement.RETURN_GENERATED_KEYS)) {
      Db.assertState("07001", insert::execute);
      Db.assertState("07009", () -> insert.setInt(2, 0));
      for (String name : new String[] {"a", null}) {
        insert.setString(1, name);
        insert.addBatch();
      }
      assertThatThrownBy(insert::executeBatch)
          .isInstanceOfSatisfying(
              BatchUpdateException.class, e -> assertThat(e.getSQLState()).isEqualTo("23502"));
      insert.setCharacterStream(1, new StringReader("bcd"), 2);
      insert.addBatch();
      insert.addBatch();
      assertThat(insert.executeBatch()).containsExactly(1, 1);
      assertThat(Db.read(insert.getGeneratedKeys())).containsExactly("1", "2");
    }
    assertThat(db.rows("SELECT name FROM t ORDER BY id LIMIT ? OFFSET ?", 5, 1L))
        .containsExactly("bc");
  }

  @Test
  void transactionsAndSavepoints() throws SQLException {
    Db.assertState("25000", connection::commit);
    connection.setAutoCommit(false);
    db.run("INSERT INTO t DEFAULT VALUES");
    Savepoint first = connection.setSavepoint("same");
    db.run("INSERT INTO t DEFAULT VALUES");
    Savepoint second = connection.setSavepoint("same");
    connection.rollback(first);
    Db.assertState("3B001", () -> connection.releaseSavepoint(second));
    connection.setAutoCommit(true);
    try (Db other = Db.open("jdbc:nomt:mem:jdbc")) {
      other.run("BEGIN; INSERT INTO t DEFAULT VALUES");
    }
    db.expect("SELECT id FROM t", "1");
  }

  @Test
  void valuesAreReadAsJdbcTypesAndNeverWrapped() throws SQLException {
    Timestamp moment = Timestamp.valueOf("2020-01-02 03:04:05.678");
    try (PreparedStatement select =
        connection.prepareStatement("SELECT ? AS m, ? + 1 AS n, CAST(NULL AS INT) AS z")) {
      select.setTimestamp(1, moment);
      select.setLong(2, 1L << 40);
      ResultSet row = select.executeQuery();
      Db.assertState("24000", () -> row.getObject(1));
      assertThat(row.next()).isTrue();
      assertThat(
              List.of(
                  row.getObject("M"),
                  row.getObject(1, LocalDate.class),
                  row.getObject(2),
                  row.getInt(3),
                  row.wasNull()))
          .containsExactly(moment, LocalDate.of(2020, 1, 2), (1L << 40) + 1, 0, true);
      assertThat(row.getMetaData().getColumnType(1)).isEqualTo(Types.TIMESTAMP);
      Db.assertState("22003", () -> row.getInt(2));
      connection.close();
      Db.assertState("24000", row::next);
      Db.assertState("08003", select::execute);
    }
  }

  @Test
  void anEndlessQueryCanBeCancelledOrTimedOut() throws Exception {
    try (Statement statement = connection.createStatement()) {
      CompletableFuture<Void> query =
          CompletableFuture.runAsync(
              () -> Db.assertState("57014", () -> statement.executeQuery(ENDLESS)));
      while (!query.isDone()) {
        statement.cancel();
        Thread.sleep(20);
      }
      query.get();
      statement.setQueryTimeout(1);
      assertThatThrownBy(() -> statement.executeQuery(ENDLESS))
          .isInstanceOf(SQLTimeoutException.class);
      assertThat(statement.executeUpdate("INSERT INTO t DEFAULT VALUES")).isOne();
    }
  }

  @Test
  void metadataDescribesTablesColumnsKeysAndIndexes() throws SQLException {
    db.run(
        "CREATE UNIQUE INDEX i ON t (name, up DESC); CREATE VIEW t_v AS SELECT name FROM t; CREATE TABLE tov (x INT) USING memory");
    DatabaseMetaData metadata = connection.getMetaData();
    assertThat(
            Db.read(
                metadata.getTables(null, null, "T%", null),
                "TABLE_SCHEM",
                "TABLE_NAME",
                "TABLE_TYPE"))
        .containsExactly("main|t|TABLE", "memory|tov|TABLE", "main|t_v|VIEW");
    assertThat(Db.read(metadata.getColumns(null, null, "t\\_v", "%"), "COLUMN_NAME", "COLUMN_SIZE"))
        .containsExactly("name|9");
    assertThat(
            Db.read(
                metadata.getColumns(null, "main", "t", null),
                "COLUMN_NAME",
                "TYPE_NAME",
                "IS_NULLABLE",
                "COLUMN_DEF",
                "IS_AUTOINCREMENT"))
        .containsExactly(
            "id|BIGINT|NO|null|YES", "name|VARCHAR|NO|'x'|NO", "up|BIGINT|YES|null|NO");
    assertThat(Db.read(metadata.getPrimaryKeys(null, null, "T"), "COLUMN_NAME", "PK_NAME"))
        .containsExactly("id|t_pkey");
    assertThat(
            Db.read(
                metadata.getImportedKeys(null, null, "t"),
                "PKCOLUMN_NAME",
                "FKCOLUMN_NAME",
                "DELETE_RULE"))
        .containsExactly("id|up|" + DatabaseMetaData.importedKeyCascade);
    assertThat(
            Db.read(
                metadata.getIndexInfo(null, null, "t", true, false),
                "INDEX_NAME",
                "COLUMN_NAME",
                "ASC_OR_DESC"))
        .containsExactly("i|name|A", "i|up|D", "t_pkey|id|A");
  }

  @Test
  void worksUnderHikari() throws SQLException {
    HikariConfig config = new HikariConfig();
    config.setJdbcUrl("jdbc:nomt:mem:jdbc");
    config.setAutoCommit(false);
    config.setMaximumPoolSize(2);
    try (HikariDataSource pool = new HikariDataSource(config)) {
      for (int i = 0; i < 4; i++) {
        try (Db pooled = new Db(pool.getConnection()).run("INSERT INTO t DEFAULT VALUES")) {
          if (i % 2 == 0) {
            pooled.connection().commit();
          }
          assertThat(pooled.database().schema()).hasSize(1);
        }
      }
    }
    db.expect("SELECT id FROM t ORDER BY id", "1", "2");
  }

  @Test
  void worksInSqlLine(@TempDir Path directory) throws IOException {
    Path script =
        Files.writeString(
            directory.resolve("script"),
            "INSERT INTO t (name) VALUES ('line');\n!tables\n!columns t\n!primarykeys t\n!indexes t\n!dbinfo\nSELECT name FROM t;\n");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    SqlLine sqlLine = new SqlLine();
    sqlLine.setOutputStream(out);
    sqlLine.setErrorStream(out);
    String[] arguments = {
      "-u",
      "jdbc:nomt:mem:jdbc",
      "-n",
      "",
      "-p",
      "",
      "--outputformat=csv",
      "--historyFile=" + directory.resolve("history"),
      "--run=" + script
    };
    assertThat(sqlLine.begin(arguments, InputStream.nullInputStream(), false))
        .as(out::toString)
        .isEqualTo(SqlLine.Status.OK);
    assertThat(out.toString(UTF_8))
        .contains("'main','t','TABLE'", "'t_pkey'", "'line'")
        .doesNotContain("Error");
  }
}
