package dev.nomt4j.sql;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What commits and what conflicts, with reads checked and with numbers shared. */
class SerializableTest {
  private final Nomt store = Db.store();
  private final Db first = Db.on(store, "deterministic=false");
  private final Db second = Db.on(store, "deterministic=false");

  @BeforeEach
  void create() {
    first.run(
        "CREATE TABLE doctors (id INT PRIMARY KEY, ward INT, on_call BOOLEAN); CREATE INDEX by_ward ON doctors (ward); CREATE TABLE log (n INT)");
    first.run(
        "INSERT INTO doctors VALUES (1, 1, TRUE), (2, 1, TRUE), (5, 3, TRUE), (9, 5, TRUE), (10, 5, TRUE)");
  }

  @AfterEach
  void close() throws SQLException {
    first.close();
    second.close();
    store.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
      SELECT * FROM doctors WHERE id = 1;           UPDATE doctors SET on_call = FALSE WHERE id = 1;  true
      SELECT * FROM doctors WHERE id = 1;           UPDATE doctors SET on_call = FALSE WHERE id = 2;  false
      SELECT * FROM doctors WHERE id = 3;           INSERT INTO doctors VALUES (3, 9, TRUE);          true
      SELECT id FROM doctors WHERE ward = 1;        INSERT INTO doctors VALUES (3, 1, TRUE);          true
      SELECT id FROM doctors WHERE ward = 1;        INSERT INTO doctors VALUES (3, 2, TRUE);          false
      SELECT id FROM doctors WHERE ward = 1;        DELETE FROM doctors WHERE id = 2;                 true
      SELECT id FROM doctors ORDER BY id LIMIT 2;   INSERT INTO doctors VALUES (0, 9, TRUE);          true
      SELECT id FROM doctors ORDER BY id LIMIT 2;   DELETE FROM doctors WHERE id = 10;                false
      SELECT COUNT(*) FROM doctors;                 INSERT INTO doctors VALUES (3, 9, TRUE);          true
      SELECT COUNT(*) FROM doctors;                 UPDATE doctors SET ward = 7;                      false
      SELECT COUNT(*) FROM doctors WHERE on_call;   UPDATE doctors SET on_call = FALSE WHERE id = 9;  true
      SELECT * FROM doctors WHERE id = 3;           TRUNCATE doctors;                                 true
      """)
  void aReadIsCheckedAtCommit(String read, String write, boolean conflicts) {
    first.run("BEGIN ISOLATION LEVEL SERIALIZABLE; INSERT INTO log VALUES (1)").rows(read);
    try (Db locking = Db.on(store, "deterministic=false");
        Db plain = Db.on(store, "deterministic=false")) {
      locking.run("BEGIN; INSERT INTO log VALUES (2)").rows(read + " FOR UPDATE");
      plain.run("BEGIN; INSERT INTO log VALUES (3)").rows(read);
      second.run(write);

      plain.run("COMMIT");
      for (Db checked : List.of(first, locking)) {
        if (conflicts) {
          checked.refuses("COMMIT", "40001", "read of doctors");
        } else {
          checked.run("COMMIT");
        }
      }
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
    second.expect("SELECT COUNT(*) FROM log", conflicts ? "1" : "3");
  }

  @Test
  void thereIsNoWriteSkew() throws SQLException {
    for (Db db : List.of(first, second)) {
      db.connection().setTransactionIsolation(Connection.TRANSACTION_SERIALIZABLE);
      db.connection().setAutoCommit(false);
      db.rows(
          "UPDATE doctors SET on_call = FALSE WHERE id = ? AND (SELECT COUNT(*) FROM doctors WHERE ward = 1 AND on_call) > 1",
          db == first ? 1 : 2);
    }
    first.connection().commit();
    Db.assertState("40001", second.connection()::commit);
    second.expect("SELECT id FROM doctors WHERE ward = 1 AND on_call", "2");
    Db.assertState(
        "25001",
        () -> second.connection().setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ));
  }

  @Test
  void readsAreCheckedInASessionToo() throws SQLException {
    SqlDatabase database = SqlDatabase.on(store);
    try (Session session = store.beginSession();
        Db reader = new Db(database.connect(session));
        Db writer = new Db(database.connect(session))) {
      reader.run(
          "BEGIN; SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; SELECT * FROM doctors WHERE ward = 1; INSERT INTO log VALUES (1)");
      writer.run("DELETE FROM doctors WHERE id = 2");
      reader.refuses("COMMIT", "40001");
    }
  }

  @Test
  void aTransactionCanBeReadOnly() {
    first
        .run("BEGIN READ ONLY")
        .refuses("DELETE FROM doctors", "25006")
        .run("COMMIT; DELETE FROM doctors");
  }

  @Test
  void transactionsThatTakeNumbersDoNotConflict() {
    first.run(
        "CREATE SEQUENCE s; CREATE TABLE t (id SERIAL PRIMARY KEY, n BIGINT DEFAULT nextval('s'))");
    first.run("BEGIN; INSERT INTO t DEFAULT VALUES");
    second.run("BEGIN; INSERT INTO t DEFAULT VALUES; COMMIT");
    first.run("COMMIT");

    // A deterministic connection goes by what is stored.
    Db.on(store).run("INSERT INTO t DEFAULT VALUES").expect("SELECT * FROM t", "1|1", "2|2", "3|3");
  }

  @Test
  void aValueThatOutlivesItsTransactionIsSavedWithTheNextCommit() {
    first
        .run("CREATE SEQUENCE s; BEGIN")
        .expect("SELECT nextval('s')", "1")
        .run("ROLLBACK; INSERT INTO log VALUES (1)");
    Db.on(store).expect("SELECT nextval('s')", "2");
    first.expect("SELECT setval('s', 1)", "1").expect("SELECT nextval('s')", "2");
  }

  @Test
  void deterministicTransactionsConflictOverASequenceUnlessTheyReserve() {
    Db one = Db.on(store).run("CREATE SEQUENCE s; BEGIN").expect("SELECT nextval('s')", "1");
    Db other = Db.on(store).expect("SELECT nextval('s')", "1");
    one.refuses("COMMIT", "40001", "sequence s");

    one.run("BEGIN; INSERT INTO log VALUES (1)").expect("SELECT NOMT_RESERVE('s')", "2");
    other.expect("SELECT nextval('s')", "3");
    one.expect("SELECT NOMT_RESERVE('s')", "4").run("ROLLBACK").expect("SELECT nextval('s')", "5");
  }

  @Test
  void aColumnBecomesNotNullAmongRowsThatSpill() {
    first.run(
        " CREATE TABLE wide (id INT PRIMARY KEY, n INT, s TEXT); INSERT INTO wide VALUES (1, NULL, '')");
    Db.on(store, "spillBytes=2000")
        .run(
            "BEGIN; UPDATE wide SET n = 1; ALTER TABLE wide ALTER n SET NOT NULL; UPDATE wide SET s = REPEAT('x', 3000); COMMIT")
        .expect("SELECT n, LENGTH(s) FROM wide", "1|3000");
  }
}
