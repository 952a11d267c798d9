package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.Nomt;
import dev.nomt4j.examples.maps.MapModule;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.trie.Root;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What tables do, whichever module keeps them. */
@ParameterizedClass
@ValueSource(strings = {"nomt", "local", "memory", "maps", "indexing"})
class ModuleBehaviourTest {
  private final String module;
  private final Nomt store = Db.store();
  private final Db db;
  private final Db other;

  ModuleBehaviourTest(String module) {
    this.module = module;
    SqlDatabase.on(store).registerModule("maps", new MapModule());
    SqlDatabase.on(store).registerModule("indexing", new IndexingModule());
    db =
        Db.on(store, "module=" + module)
            .run("CREATE TABLE t (id INT PRIMARY KEY, name TEXT UNIQUE, n INT)")
            .run("INSERT INTO t VALUES (1, 'a', 10), (2, 'b', 20), (3, NULL, 30)");
    other = Db.on(store, "module=" + module);
  }

  @AfterEach
  void indexesMatchRows() throws SQLException {
    try (store;
        db;
        other) {
      assertThat(db.database().checkIndexes()).isEmpty();
    }
  }

  @Test
  void onlyTheNomtModuleIsInTheRootAndOnlyStoredOnesAddHeights() throws SQLException {
    Set<Capability> capabilities = db.database().capabilities(module);
    assertThat(capabilities).contains(Capability.SAVEPOINTS);
    assertThat(!store.head().root().equals(Root.EMPTY))
        .isEqualTo(module.equals("nomt"))
        .isEqualTo(capabilities.contains(Capability.AUTHENTICATED));
    assertThat(store.head().height())
        .isEqualTo(capabilities.contains(Capability.PERSISTENT) ? 2 : 0);
  }

  @Test
  void savepointsNestAndAFailedStatementUndoesOnlyItself() {
    db.run(
            "BEGIN; DELETE FROM t WHERE id = 1; SAVEPOINT a; INSERT INTO t VALUES (4, 'a', 40); SAVEPOINT b; DELETE FROM t")
        .run("ROLLBACK TO b")
        .refuses(
            "INSERT INTO t VALUES (5, 'e', 0), (6, 'b', 0)", "23505", "t_name_key", " t ", "'b'")
        .expect("SELECT id FROM t ORDER BY id", "2", "3", "4")
        .run("ROLLBACK TO a")
        .refuses("RELEASE b", "3B001")
        .expect("SELECT id FROM t ORDER BY id", "2", "3");
    other.expect("SELECT id FROM t ORDER BY id", "1", "2", "3");
    db.run("RELEASE a; COMMIT; BEGIN; DELETE FROM t; ROLLBACK");
    other.expect("SELECT id FROM t ORDER BY id", "2", "3");
  }

  @Test
  void aStatementDoesNotSeeItsOwnWritesAndKeysAreCheckedAtItsEnd() {
    db.expect("INSERT INTO t SELECT id + 3, NULL, n FROM t", "3")
        .expect("UPDATE t SET id = id + 1", "6")
        .expect("UPDATE t SET name = CASE name WHEN 'a' THEN 'b' WHEN 'b' THEN 'a' END", "6")
        .expect("SELECT id FROM t WHERE name = 'a'", "3")
        .refuses("UPDATE t SET id = 2", "23505", "t_pkey");
  }

  @Test
  void anIndexScanHasPendingRowsInTheirNewPlaces() {
    db.run(
            "CREATE INDEX by_n ON t (n DESC); BEGIN; UPDATE t SET n = 35 WHERE id = 1; INSERT INTO t VALUES (4, 'd', 25); DELETE FROM t WHERE id = 3")
        .expect("SELECT id FROM t WHERE n > 5 ORDER BY n DESC", "1", "4", "2")
        .expect("SELECT id FROM t WHERE n = 10")
        .run("COMMIT")
        .expect("SELECT id FROM t WHERE n > 5 ORDER BY n DESC", "1", "4", "2");
  }

  @Test
  void aTransactionReadsOneSnapshot() {
    db.run("BEGIN");
    other.run("UPDATE t SET n = 0 WHERE id = 1; DROP TABLE t");
    db.expect("SELECT * FROM t WHERE id = 1", "1|a|10")
        .run("COMMIT")
        .refuses("SELECT * FROM t", "42S02");
  }

  @Test
  void theLaterOfTwoConflictingWritersFails() {
    db.run("CREATE TABLE child (id INT PRIMARY KEY, parent INT REFERENCES t)");
    String[][] races = {
      {"UPDATE t SET n = 1 WHERE id = 1", "UPDATE t SET n = 2 WHERE id = 1"},
      {"INSERT INTO t VALUES (7, 'x', 0)", "INSERT INTO t VALUES (8, 'x', 0)"},
      {"INSERT INTO child VALUES (1, 2)", "DELETE FROM t WHERE id = 2"},
      {"DELETE FROM t WHERE id = 3", "INSERT INTO child VALUES (1, 3)"},
      {"CREATE UNIQUE INDEX one_n ON t (n)", "INSERT INTO t VALUES (9, 'y', 0)"},
      {"INSERT INTO t VALUES (10, 'z', 0)", "ALTER TABLE t ADD COLUMN extra INT"},
    };
    for (String[] race : races) {
      db.run("BEGIN").run(race[0]);
      other.run(race[1]);
      db.refuses("COMMIT", "40001");
    }
    db.run("BEGIN; DELETE FROM t WHERE id = 8");
    other.run("DELETE FROM t WHERE id = 9");
    db.run("COMMIT").expect("SELECT id FROM t ORDER BY id", "1", "3");
  }

  @Test
  void ddlIsTransactional() {
    db.run("BEGIN; DROP TABLE t; CREATE TABLE t (x INT); INSERT INTO t VALUES (5)")
        .expect("SELECT * FROM t", "5");
    other.expect("SELECT * FROM t WHERE id = 1", "1|a|10");
    db.run("ROLLBACK").expect("SELECT * FROM t WHERE id = 1", "1|a|10");
    db.run(
            "BEGIN; INSERT INTO t VALUES (4, 'd', 10); ALTER TABLE t ADD c INT DEFAULT 7; DELETE FROM t WHERE id = 1; CREATE UNIQUE INDEX u ON t (n, c)")
        .refuses("INSERT INTO t VALUES (5, 'e', 10, 7)", "23505")
        .run("COMMIT");
    other.expect("SELECT id FROM t WHERE n = 10 AND c = 7", "4");
  }

  @Test
  void identitiesHiddenKeysAndDefaults() {
    db.run(
            "CREATE TABLE log (id INT GENERATED ALWAYS AS IDENTITY (START WITH 5), note TEXT NOT NULL DEFAULT 'none')")
        .run(
            "INSERT INTO log DEFAULT VALUES; INSERT INTO log (note) VALUES ('x'), (DEFAULT); DELETE FROM log WHERE id = 7; INSERT INTO log (note) VALUES ('x')")
        .refuses("INSERT INTO log VALUES (1, 'y')", "42000", "GENERATED ALWAYS")
        .refuses("INSERT INTO log (note) VALUES (NULL)", "23502", "note", "log")
        .expect("SELECT * FROM log ORDER BY id", "5|none", "6|x", "8|x");
  }

  @Test
  void foreignKeysCascadeRestrictAndSetNull() {
    db.run(
            """
        CREATE TABLE c (id INT PRIMARY KEY, up INT REFERENCES c ON DELETE CASCADE ON UPDATE CASCADE,
          owner INT REFERENCES t ON DELETE SET NULL, name TEXT REFERENCES t (name) ON DELETE RESTRICT ON UPDATE CASCADE);
        INSERT INTO c VALUES (3, 2, NULL, NULL), (2, 1, 3, NULL), (1, NULL, NULL, 'a'), (9, 9, 2, NULL)""")
        .refuses("INSERT INTO c VALUES (4, 8, NULL, NULL)", "23503", "c_up_fkey", "(up) = (8)")
        .refuses("DELETE FROM t WHERE id = 1", "23001", "c_name_fkey")
        .refuses("UPDATE t SET id = 8 WHERE id = 2", "23503")
        .refuses("DROP TABLE t", "23503")
        .run(
            "DELETE FROM t WHERE id = 3; UPDATE t SET name = 'z' WHERE id = 1; UPDATE c SET id = id + 1")
        .expect(
            "SELECT * FROM c ORDER BY id",
            "2|null|null|z",
            "3|2|null|null",
            "4|3|null|null",
            "10|10|2|null")
        .expect("DELETE FROM c WHERE id = 2", "1")
        .expect("SELECT id FROM c", "10");
  }

  @Test
  void upsertsTakeRowsOneByOne() {
    db.expect(
            "INSERT INTO t VALUES (1, 'q', 0), (5, 'b', 0), (6, NULL, 0) ON CONFLICT DO NOTHING",
            "1")
        .expect(
            "INSERT INTO t (id, n) VALUES (1, 1), (7, 1), (7, 2), (3, 1) ON CONFLICT (id) DO UPDATE SET n = n + excluded.n WHERE t.n < 30",
            "3")
        .refuses("INSERT INTO t VALUES (8, 'a', 0) ON CONFLICT (id) DO NOTHING", "23505")
        .refuses("INSERT INTO t VALUES (8, 'a', 0) ON CONFLICT (n) DO NOTHING", "42000")
        .expect("SELECT id, n FROM t ORDER BY id", "1|11", "2|20", "3|30", "6|0", "7|3");
  }

  @Test
  void aRebuildChangesNothingIfItMeetsADuplicate() {
    db.run("INSERT INTO t VALUES (4, 'd', 10)")
        .refuses("ALTER TABLE t ALTER PRIMARY KEY (n)", "23505", "(n) = (10)")
        .expect("SELECT * FROM t WHERE id = 4", "4|d|10")
        .run(
            "DELETE FROM t WHERE id = 4; ALTER TABLE t ALTER PRIMARY KEY (n); ALTER TABLE t DROP COLUMN id; ALTER TABLE t RENAME n TO k; ALTER TABLE t RENAME TO u")
        .expect("SELECT * FROM u WHERE k = 20", "b|20")
        .refuses("INSERT INTO u VALUES ('a', 5)", "23505");
  }

  @Test
  void anOpenResultDoesNotSeeLaterWrites() throws SQLException {
    try (Statement statement = db.connection().createStatement();
        ResultSet rows = statement.executeQuery("SELECT id FROM t ORDER BY id")) {
      rows.next();
      db.run("DELETE FROM t WHERE id = 3; INSERT INTO t VALUES (4, 'd', 0)");
      assertThat(Db.read(rows)).containsExactly("2", "3");
    }
  }
}
