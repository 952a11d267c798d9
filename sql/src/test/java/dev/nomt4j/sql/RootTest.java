package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.ExportFile;
import dev.nomt4j.KeyRange;
import dev.nomt4j.Nomt;
import dev.nomt4j.Overlay;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.store.KeyLayout;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What SQL promises about the root, and about the store beneath it. */
class RootTest {
  private static final String ACCOUNTS =
      "CREATE TABLE accounts (name TEXT PRIMARY KEY, balance DECIMAL(10, 2) UNIQUE, since TIMESTAMP); INSERT INTO accounts VALUES ('ann', 1, NULL), ('bob', 2, NULL)";

  private final Nomt store = Db.store();
  private final SqlDatabase database = SqlDatabase.on(store);
  private final Db db = Db.on(store).run(ACCOUNTS);

  @AfterEach
  void close() throws SQLException {
    try (store) {
      db.close();
    }
  }

  @Test
  void theRootDependsOnNoOrderSpacingLocaleOrZone() throws SQLException {
    db.run(
            "CREATE TABLE Items (id INT PRIMARY KEY, d DOUBLE CHECK (d IS NULL OR d IN (0, 1.5)), t TIMESTAMP DEFAULT TIMESTAMP '2020-03-08 02:30:00'); CREATE VIEW v AS SELECT MIN(id) FROM Items")
        .run("INSERT INTO items (id, d) VALUES (1, 0), (2, 1.5)");
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR-u-nu-arab"));
    TimeZone.setDefault(TimeZone.getTimeZone("America/New_York"));
    try (Db other = Db.inMemory().run(ACCOUNTS)) {
      other
          .run(
              "CREATE TABLE scratch (x INT) USING local; create table Items(id integer primary key,d float check(d is null or D in(0,1.5)), t datetime default timestamp'2020-03-08 02:30:00')")
          .run(
              "create view v as select min( ID ) /* least */ from items; insert into ITEMS values (2, 15e-1, '2020-03-08T02:30'); insert into items (id, d) values (1, -0e0)");
      assertThat(other.root()).isEqualTo(db.root());
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
  }

  @Test
  void insertingAndDeletingRestoresTheRootAlsoAfterAddingAColumn() {
    db.run("ALTER TABLE accounts ADD flag INT DEFAULT 3");
    assertThat(
            store.changes(store.head().height()).stream()
                .filter(
                    change ->
                        change.key().length == 32 && change.key()[3] == 1 && change.key()[0] == 0))
        .as("rewritten rows")
        .isEmpty();
    String before = db.root();
    assertThat(db.run("INSERT INTO accounts (name) VALUES ('cy')").root()).isNotEqualTo(before);
    db.run(
        "DELETE FROM accounts WHERE name IN ('cy', 'ann'); INSERT INTO accounts VALUES ('ann', 1.00, NULL, 3)");
    assertThat(db.root()).isEqualTo(before);
  }

  @Test
  void aWriteThatNodesCouldDisagreeOnIsRefused() throws SQLException {
    db.run(
        "CREATE TABLE mine (x INT PRIMARY KEY) USING local; CREATE VIEW v AS SELECT x FROM mine; INSERT INTO mine VALUES (RAND_INTEGER(5)); CREATE TABLE dated (t TIMESTAMP DEFAULT CURRENT_TIMESTAMP)");
    for (String value :
        List.of(
            "RAND()",
            "NOMT_HEIGHT()",
            "EXTRACT(YEAR FROM CURRENT_DATE)",
            "(SELECT COUNT(*) FROM accounts TABLESAMPLE BERNOULLI(50))")) {
      db.refuses(
          "UPDATE accounts SET balance = " + value + " WHERE name = 'ann'",
          "0A000",
          "deterministic");
    }
    db.refuses("DELETE FROM accounts WHERE RAND() < 0.5", "0A000")
        .refuses("UPDATE accounts SET balance = (SELECT COUNT(*) FROM v)", "42S02", "deterministic")
        .refuses("INSERT INTO dated DEFAULT VALUES", "0A000")
        .refuses("CREATE VIEW main.w AS SELECT * FROM mine", "42000")
        .refuses("CREATE TABLE c (x INT REFERENCES local.mine)", "42000", "schema")
        .refuses(
            "INSERT INTO dated WITH unread AS (SELECT x FROM mine) SELECT NULL", "42S02", "mine")
        .refuses("CREATE TABLE c (x TEXT REFERENCES accounts) USING memory", "42000", "schema")
        .refuses("CREATE TABLE c (x INT CHECK (x < RAND()))", "42000");
    try (Db alone = Db.on(store, "deterministic=false")) {
      alone.expect("INSERT INTO dated DEFAULT VALUES", "1");
    }
  }

  @Test
  void numbersAreGivenInAnOrderThatNoPlanChanges() {
    db.run(
            "INSERT INTO accounts VALUES ('al', 3, NULL); CREATE TABLE n (id SERIAL PRIMARY KEY, name TEXT)")
        .run(
            "INSERT INTO n (name) SELECT name FROM accounts WHERE balance > 0; INSERT INTO n (name) SELECT name FROM accounts ORDER BY since, balance > 1 DESC LIMIT 2")
        .expect("SELECT name FROM n ORDER BY id", "al", "ann", "bob", "al", "bob");
  }

  @Test
  void mainIsFoundBeforeLocalAndMemory() {
    db.run(
            "CREATE TABLE accounts (x INT) USING memory; CREATE TABLE local.accounts (y INT); INSERT INTO memory.accounts VALUES (7)")
        .expect("SELECT COUNT(*) FROM accounts", "2")
        .expect("SELECT x FROM memory.accounts", "7")
        .refuses("CREATE TABLE o (x INT) USING local(speed = 1)", "42000", "speed");
  }

  @Test
  void aStoreRollbackIsSeenWithItsSchema() {
    db.run(
        "DELETE FROM accounts WHERE name = 'ann'; ALTER TABLE accounts DROP COLUMN since; CREATE TABLE later (x INT)");
    store.rollback(3);
    db.expect("SELECT * FROM accounts WHERE balance = 1", "ann|1.00|null")
        .refuses("SELECT * FROM later", "42S02")
        .expect("SELECT NOMT_HEIGHT()", "2");
  }

  private Overlay fork(Overlay parent, String script) throws SQLException {
    try (Session session = parent == null ? store.beginSession() : store.beginSession(parent);
        Db block = new Db(database.connect(session))) {
      block.run(script);
      return session.freeze();
    }
  }

  @Test
  void forksRunTheirOwnSqlAndThePastCanBeRead() throws SQLException {
    List<Object> heard = new ArrayList<>();
    database.addListener(changes -> changes.forEach(change -> heard.addAll(change.key())));
    Overlay parent = fork(null, "INSERT INTO accounts VALUES ('cy', 3, NULL)");
    Overlay left =
        fork(
            parent,
            "BEGIN; DELETE FROM accounts WHERE name = 'ann'; COMMIT; CREATE TABLE l (x INT); BEGIN; DELETE FROM accounts; ROLLBACK");
    Overlay right = fork(parent, "DELETE FROM accounts WHERE name = 'bob'; CREATE TABLE r (x INT)");
    try (Snapshot snapshot = store.snapshot(right);
        Db view = new Db(database.connect(snapshot))) {
      view.expect("SELECT name FROM accounts ORDER BY balance", "ann", "cy")
          .refuses("DELETE FROM r", "25006");
    }
    assertThat(heard).isEmpty();
    store.commit(left);
    assertThat(heard).containsExactly("cy", "ann");
    db.expect("SELECT name FROM accounts ORDER BY balance", "bob", "cy")
        .expect("SELECT * FROM l")
        .refuses("SELECT * FROM r", "42S02");
    assertThat(store.head().root()).isEqualTo(left.root());
    assertThat(database.checkIndexes()).isEmpty();
    try (Snapshot snapshot = store.snapshotAt(2);
        Db past = new Db(database.connect(snapshot))) {
      past.expect("SELECT name FROM accounts ORDER BY balance", "ann", "bob")
          .expect("SELECT NOMT_HEIGHT()", "2");
    }
  }

  @Test
  void afterAnImportReadersScanUntilAWriterRebuilds() throws Exception {
    ByteArrayOutputStream export = new ByteArrayOutputStream();
    try (Snapshot snapshot = store.snapshot()) {
      ExportFile.write(snapshot, export);
    }
    try (Nomt copy = Db.store()) {
      ExportFile.open(new ByteArrayInputStream(export.toByteArray()))
          .importInto(copy, store.head().root());
      try (Db reader = Db.on(copy, "readOnly=true")) {
        reader.expect(
            "SELECT name FROM accounts WHERE balance > 0 ORDER BY balance DESC", "bob", "ann");
        assertThat(auxKeys(copy)).isEmpty();
      }
      try (Db writer = Db.on(copy)) {
        assertThat(auxKeys(copy)).containsExactlyElementsOf(auxKeys(store));
        assertThat(copy.head()).isEqualTo(store.head());
        writer.refuses("INSERT INTO accounts VALUES ('cy', 2, NULL)", "23505");
      }
    }
  }

  private static List<byte[]> auxKeys(Nomt store) {
    try (Snapshot snapshot = store.snapshot()) {
      return snapshot.aux().scan(KeyRange.all()).stream().map(entry -> entry.key()).toList();
    }
  }

  private void raw(Consumer<Session> writes) {
    try (Session session = store.beginSession()) {
      writes.accept(session);
      session.commit();
    }
  }

  @Test
  void rawWritesToRowsAreNoticedAndThoseToIndexesAreFoundByCheck() throws SQLException {
    raw(
        session ->
            session.delete(session.scan(KeyRange.prefix(new byte[] {0, 0, 0, 1})).next().key()));
    db.expect("SELECT COUNT(*) FROM accounts WHERE balance > 0", "1")
        .expect("SELECT COUNT(*) FROM accounts WHERE balance > 0", "1");
    List<byte[]> keys = auxKeys(store);
    assertThat(keys).as("a summary, and an entry for each order").hasSize(3);
    raw(session -> session.aux().delete(keys.get(2)));
    assertThat(database.checkIndexes())
        .singleElement()
        .asString()
        .contains("accounts_balance_key", "lacks the row");
    database.rebuildIndexes();
    assertThat(database.checkIndexes()).isEmpty();
  }

  @Test
  void aKeyThatHoldsAnotherRowIsNotWrittenTo() {
    raw(
        session -> {
          List<dev.nomt4j.Entry> rows =
              session.scan(KeyRange.prefix(new byte[] {0, 0, 0, 1})).stream().toList();
          session.put(rows.get(0).key(), rows.get(1).value());
          session.put(rows.get(1).key(), rows.get(0).value());
        });
    db.refuses("INSERT INTO accounts VALUES ('ann', 9, NULL)", "XX001", "another primary key");
  }

  @Test
  void sqlStartsOnlyOnARangeOfItsOwn() throws SQLException {
    byte[] key = new byte[32];
    key[0] = 7;
    raw(session -> session.put(key, key));
    Db.assertState("08001", database::connect);
    try (Db apart = new Db(SqlDatabase.on(store, new byte[] {8, 8}).connect())) {
      apart.run("CREATE TABLE accounts (x INT)").expect("SELECT * FROM accounts");
    }
  }

  @Test
  void aWrongRowCountIsFoundByCheck() throws SQLException {
    byte[] key = new KeyLayout(store.scheme(), new byte[0], StorageTier.STATE).summaryKey(1);
    raw(
        session -> {
          byte[] summary = session.aux().get(key);
          summary[0]++;
          session.aux().put(key, summary);
        });
    assertThat(database.checkIndexes()).contains("the row count of main.accounts is 3, not 2");
    database.rebuildIndexes();
    assertThat(database.checkIndexes()).isEmpty();
  }

  @Test
  void aViewOnOneNodeCannotRefuseAnAlterationOfTheState() {
    db.run(
            "CREATE VIEW local.mine AS SELECT since FROM accounts; ALTER TABLE accounts DROP COLUMN since")
        .refuses("SELECT * FROM mine", "42S22", "view mine");
  }

  @Test
  void theSchemaCanBeRunAgainAndGivesTheSameRoot() throws SQLException {
    db.run(
        "DELETE FROM accounts; CREATE TABLE a (x INT); CREATE VIEW z AS SELECT x AS b FROM a; CREATE VIEW b AS SELECT b FROM z");
    try (Db copy = Db.inMemory().run(String.join(";", database.schema()))) {
      assertThat(copy.root()).isEqualTo(db.root());
    }
  }
}
