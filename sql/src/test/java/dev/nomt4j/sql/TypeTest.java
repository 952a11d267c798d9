package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.List;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Times that are finer than a millisecond, instants and UUIDs: in keys, and through JDBC. */
class TypeTest {
  private static final LocalDateTime EPOCH = LocalDateTime.of(1970, 1, 1, 0, 0);

  /** Descending NULLs are what a fine time's key could be taken for. */
  @ParameterizedTest
  @ValueSource(strings = {"t", "t DESC", "t, a DESC, b DESC", "t DESC, a DESC, b", "a, t, b DESC"})
  void anIndexOfFineTimesAgreesWithAScan(String key) throws SQLException {
    Dice dice = new Dice(key.length());
    Supplier<Object> time =
        () ->
            EPOCH.plusNanos(
                (dice.below(4) - 2) * 1_000_000L + dice.pick(List.of(0, 0, 1, 255, 999_999)));
    try (Db db = Db.inMemory()) {
      db.run(
          "CREATE TABLE indexed (id INT PRIMARY KEY, t TIMESTAMP, a INT, b INT); CREATE TABLE plain (id INT PRIMARY KEY, t TIMESTAMP, a INT, b INT)");
      db.run("CREATE INDEX i ON indexed (" + key + "); BEGIN");
      for (int id = 0; id < 120; id++) {
        Object[] row = {id, time.get(), dice.oneIn(2) ? null : 1, dice.oneIn(2) ? null : 1};
        db.rows("INSERT INTO indexed VALUES (?, ?, ?, ?)", row);
        db.rows("INSERT INTO plain VALUES (?, ?, ?, ?)", row);
        if (id == 60) {
          db.run("COMMIT; BEGIN");
        }
      }
      for (int i = 0; i < 150; i++) {
        String query =
            "SELECT * FROM # WHERE "
                + dice.pick(
                    "t IN (?, ?)|t > ? AND t <= ?|t >= ? AND t < ?|(t, id) > (?, 50) AND t <> ?")
                + dice.pick("| AND a IS NULL| AND a = 1| AND a IS NULL AND b IS NULL")
                + " ORDER BY "
                + key
                + ", id";
        Object[] bounds = {time.get(), time.get()};
        assertThat(db.rows(query.replace("#", "indexed"), bounds))
            .as("%s %s", query, List.of(bounds))
            .isEqualTo(db.rows(query.replace("#", "plain"), bounds));
      }
      assertThat(db.run("COMMIT").database().checkIndexes()).isEmpty();
    }
  }

  @Test
  void aJdbcTimestampIsALocalTimeOrAnInstantAsItsColumnWants() throws SQLException {
    Instant instant = Instant.parse("2024-01-02T03:04:05.123456789Z");
    Calendar kathmandu = Calendar.getInstance(TimeZone.getTimeZone("GMT+05:45"));
    try (Db db = Db.inMemory().run("CREATE TABLE e (z TIMESTAMPTZ PRIMARY KEY, t TIMESTAMP)")) {
      for (String sql :
          List.of(
              "INSERT INTO e VALUES (?, ?)",
              "UPDATE e SET t = t WHERE z = ? AND t = ?",
              "UPDATE e SET z = COALESCE(?, z) WHERE z BETWEEN ? AND z")) {
        try (PreparedStatement statement = db.connection().prepareStatement(sql)) {
          statement.setTimestamp(1, Timestamp.from(instant), kathmandu);
          statement.setTimestamp(2, Timestamp.from(instant), kathmandu);
          assertThat(statement.executeUpdate()).as(sql).isOne();
        }
      }
      db.expect(
          "SELECT * FROM e", "2024-01-02 03:04:05.123456789+00|2024-01-02 08:49:05.123456789");
      try (Statement statement = db.connection().createStatement();
          ResultSet row = statement.executeQuery("SELECT * FROM e")) {
        assertThat(row.next()).isTrue();
        assertThat(row.getObject(1)).isEqualTo(instant.atOffset(ZoneOffset.UTC));
        assertThat(row.getTimestamp(1, kathmandu).toInstant()).isEqualTo(instant);
        assertThat(row.getTimestamp(2, kathmandu).toInstant()).isEqualTo(instant);
        assertThat(row.getMetaData().getColumnType(1)).isEqualTo(Types.TIMESTAMP_WITH_TIMEZONE);
      }
    }
  }

  @Test
  void aUuidIsAKey() throws SQLException {
    UUID id = UUID.fromString("f23e4567-e89b-12d3-a456-426614174000");
    try (Db db = Db.inMemory().run("CREATE TABLE u (id UUID PRIMARY KEY, n INT)")) {
      db.rows("INSERT INTO u VALUES (?, 1)", id);
      assertThat(db.one("EXPLAIN SELECT n FROM u WHERE id = ?", id)).contains("DirectLookup");
      assertThat(db.one("EXPLAIN SELECT x.n FROM u x WHERE x.id = ?", id)).contains("KeyLookup");
      try (Statement statement = db.connection().createStatement();
          ResultSet row = statement.executeQuery("SELECT id FROM u")) {
        assertThat(row.next()).isTrue();
        assertThat(row.getObject(1)).isEqualTo(id);
      }
    }
  }
}
