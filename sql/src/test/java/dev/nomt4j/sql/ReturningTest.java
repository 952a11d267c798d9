package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.sql.table.ChangeListener;
import dev.nomt4j.sql.table.Column;
import dev.nomt4j.sql.table.ColumnChange;
import dev.nomt4j.sql.table.RowChange;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The rows that a write gives back through JDBC, and the columns that a listener hears of. */
class ReturningTest {
  private final Db db =
      Db.inMemory()
          .run(
              "CREATE SEQUENCE s START WITH 7; CREATE TABLE t (id BIGINT PRIMARY KEY DEFAULT nextval('s'), n INT)");

  @AfterEach
  void close() throws SQLException {
    db.close();
  }

  @Test
  void aBatchGivesItsReturnedRowsAsKeys() throws SQLException {
    try (PreparedStatement insert =
        db.connection()
            .prepareStatement("INSERT INTO t (n) VALUES (?) RETURNING id, n + ? AS more")) {
      assertThat(insert.getMetaData().getColumnLabel(2)).isEqualTo("more");
      for (int n = 1; n <= 2; n++) {
        insert.setInt(1, n);
        insert.setInt(2, 10 * n);
        insert.addBatch();
      }
      assertThat(insert.executeBatch()).containsExactly(1, 1);
      assertThat(Db.read(insert.getGeneratedKeys())).containsExactly("7|11", "8|22");
    }
  }

  @Test
  void keysAreTheGeneratedColumnsOrThoseThatAreNamed() throws SQLException {
    try (Statement statement = db.connection().createStatement()) {
      statement.executeUpdate("INSERT INTO t (n) VALUES (1)", Statement.RETURN_GENERATED_KEYS);
      assertThat(Db.read(statement.getGeneratedKeys())).containsExactly("7");
      statement.executeUpdate("UPDATE t SET n = n + 1", new String[] {"N", "id"});
      assertThat(Db.read(statement.getGeneratedKeys())).containsExactly("2|7");
    }
  }

  @Test
  void aReadOnlyConnectionNeitherReturnsNorDraws() throws SQLException {
    db.connection().setReadOnly(true);
    db.refuses("DELETE FROM t RETURNING id", "25006").refuses("SELECT nextval('s')", "25006");
  }

  @Test
  void aListenerHearsWhichColumnChanged() {
    List<String> heard = new ArrayList<>();
    db.database()
        .addListener(
            new ChangeListener() {
              @Override
              public void dataChanged(List<RowChange> changes) {}

              @Override
              public void columnsChanged(List<ColumnChange> changes) {
                changes.forEach(
                    change ->
                        heard.add(
                            change.table().name()
                                + ": "
                                + describe(change.before())
                                + " to "
                                + describe(change.after())));
              }
            });
    db.run(
        "ALTER TABLE t ADD m TEXT; ALTER TABLE t RENAME n TO k; CREATE INDEX i ON t (m); ALTER TABLE t ALTER k TYPE BIGINT; ALTER TABLE t DROP k; TRUNCATE t");

    assertThat(heard)
        .containsExactly(
            "t: none to m VARCHAR",
            "t: n INTEGER to k INTEGER",
            "t: k INTEGER to k BIGINT",
            "t: k BIGINT to none");
  }

  private static String describe(Column column) {
    return column == null ? "none" : column.name() + " " + column.type();
  }
}
