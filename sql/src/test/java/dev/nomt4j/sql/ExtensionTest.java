package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.nomt4j.Nomt;
import dev.nomt4j.Subscription;
import dev.nomt4j.examples.maps.MapModule;
import dev.nomt4j.sql.table.Capability;
import dev.nomt4j.sql.table.ChangeListener;
import dev.nomt4j.sql.table.Row;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.SchemaChange;
import dev.nomt4j.sql.table.Table;
import dev.nomt4j.sql.table.TableBatch;
import dev.nomt4j.sql.table.TableModule;
import dev.nomt4j.sql.table.TableView;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Listeners, hooks, and what happens when a user's module fails. */
class ExtensionTest {
  private final Nomt store = Db.store();
  private final SqlDatabase database = SqlDatabase.on(store);
  private final Db db = Db.on(store).run("CREATE TABLE t (id INT PRIMARY KEY, a INT, b INT)");
  private final List<String> heard = new ArrayList<>();

  @AfterEach
  void close() throws SQLException {
    try (store) {
      db.close();
    }
  }

  private Subscription listen() {
    return database.addListener(
        new ChangeListener() {
          @Override
          public void dataChanged(List<RowChange> changes) {
            changes.forEach(
                change ->
                    heard.add(
                        change.key()
                            + " "
                            + a(change.oldRow())
                            + ">"
                            + a(change.newRow())
                            + " "
                            + change.changedColumns()));
          }

          @Override
          public void schemaChanged(List<SchemaChange> changes) {
            changes.forEach(
                change -> heard.add(change.action() + " " + change.target() + " " + change.name()));
          }
        });
  }

  private static Object a(Row row) {
    return row == null ? "-" : row.get("a");
  }

  @Test
  void listenersHearNetChangesAfterCommitOnly() throws SQLException {
    try (Subscription subscription = listen();
        Db other = Db.on(store)) {
      db.run(
          "BEGIN; INSERT INTO t VALUES (9, 9, 9); CREATE TABLE gone (x INT); ROLLBACK; BEGIN; INSERT INTO t VALUES (1, 1, 1), (2, 2, 2); DELETE FROM t WHERE id = 2");
      assertThat(heard).isEmpty();
      db.run("COMMIT");
      other.run(
          "UPDATE t SET a = 5, b = 1 WHERE id = 1; UPDATE t SET a = 5 WHERE id = 1; DELETE FROM t WHERE id = 1; CREATE INDEX i ON t (a); DROP INDEX i; ALTER TABLE t RENAME TO u; CREATE TABLE m (x INT) USING memory; DROP TABLE u");
    }
    db.run("DROP TABLE m");
    assertThat(heard)
        .containsExactly(
            "[1] ->1 [id, a, b]",
            "[1] 1>5 [a]",
            "[1] 5>- [id, a, b]",
            "CREATE INDEX i",
            "DROP INDEX i",
            "ALTER TABLE u",
            "CREATE TABLE m",
            "DROP TABLE u");
  }

  @Test
  void aHookSeesTheWholeBatchAndMayAddToItOrRefuseIt() throws SQLException {
    db.run("CREATE TABLE audit (id INT PRIMARY KEY REFERENCES t, total BIGINT)");
    database.addHook(
        batch -> {
          heard.add(batch.changes().size() + " rows");
          long total = (Long) batch.query("SELECT SUM(a) FROM t").get(0).get(0);
          if (total > 10) {
            throw new SQLException("too much", "45000");
          }
          batch.update(
              "INSERT INTO audit VALUES (?, ?)", batch.changes().get(0).key().get(0), total);
        });
    try (PreparedStatement insert =
        db.connection().prepareStatement("INSERT INTO t VALUES (?, 2, 0)")) {
      for (int id = 1; id <= 3; id++) {
        insert.setInt(1, id);
        insert.addBatch();
      }
      insert.executeBatch();
    }
    db.run("BEGIN; INSERT INTO t VALUES (4, 4, 0)")
        .refuses("INSERT INTO t VALUES (5, 1, 0)", "45000", "too much")
        .refuses("UPDATE t SET b = 1 WHERE id = 4", "23505", "audit")
        .run("COMMIT")
        .expect("SELECT * FROM audit ORDER BY id", "1|6", "4|10")
        .expect("SELECT SUM(b) FROM t", "0");
    assertThat(heard).containsExactly("3 rows", "1 rows", "1 rows", "1 rows");
  }

  /** A module that takes options, and refuses its batches when told to. */
  private static final class Fussy implements TableModule {
    final MapModule rows = new MapModule();
    final Set<Capability> capabilities;
    boolean refusing;
    Table table;

    Fussy(Capability... capabilities) {
      this.capabilities = Set.of(capabilities);
    }

    @Override
    public Set<Capability> capabilities() {
      return capabilities;
    }

    @Override
    public void validate(Table table) {
      this.table = table;
    }

    @Override
    public TableView view() {
      return rows.view();
    }

    @Override
    public void apply(List<TableBatch> batches) {
      if (refusing) {
        throw new IllegalStateException("no room");
      }
      rows.apply(batches);
    }
  }

  @Test
  void aRefusedCommitLeavesNothingBehind() {
    Fussy last = new Fussy();
    database.registerModule("first", new MapModule());
    database.registerModule("last", last);
    db.run(
        "CREATE TABLE f (x INT) USING first; CREATE TABLE l (x INT) USING last(Path = '/a', n = 2)");
    assertThat(last.table.options()).isEqualTo(Map.of("path", "/a", "n", "2"));
    last.refusing = true;
    listen();
    db.run(
            "BEGIN; INSERT INTO t VALUES (1, 1, 1); INSERT INTO f VALUES (1); INSERT INTO l VALUES (1)")
        .refuses("COMMIT", "38000", "last", "no room")
        .expect("SELECT id FROM t UNION ALL SELECT x FROM f UNION ALL SELECT x FROM l");
    assertThat(heard).isEmpty();
  }

  @Test
  void oneTransactionWritesToOnePersistentModule() {
    database.registerModule("disk", new Fussy(Capability.PERSISTENT));
    db.run("CREATE TABLE d (x INT) USING disk; BEGIN; INSERT INTO d VALUES (1)")
        .refuses("INSERT INTO t VALUES (1, 1, 1)", "0A000", "disk", "main")
        .run("COMMIT")
        .expect("SELECT * FROM d", "1");
  }

  @Test
  void aModuleThatKeepsIndexesIsReadAndCheckedThroughThem() {
    IndexingModule module = new IndexingModule();
    database.registerModule("own", module);
    db.run(
        "CREATE TABLE o (id INT PRIMARY KEY, u INT UNIQUE, n INT) USING own; INSERT INTO o VALUES (1, 1, 7), (2, 2, 9), (3, NULL, 8); CREATE INDEX by_n ON o (n)");
    module.scanned.clear();
    db.expect("SELECT id FROM o WHERE n > 7 ORDER BY n DESC", "2", "3")
        .refuses("INSERT INTO o VALUES (4, 2, 0)", "23505");
    assertThat(module.scanned).containsExactly("by_n", "o_u_key");
  }

  @Test
  void aModuleCanMakeRowsOfItsOwn() {
    Fussy module = new Fussy();
    database.registerModule("own", module);
    db.run("CREATE TABLE o (id BIGINT PRIMARY KEY, name VARCHAR(2) NOT NULL) USING own");
    Row row = module.table.row(1, "a");
    assertThat(row.key()).containsExactly(1L);
    assertThat(module.table.rowFromBytes(row.toBytes())).isEqualTo(row);
    for (Object[] unfit : new Object[][] {{1}, {1, "abc"}, {1, null}}) {
      assertThatIllegalArgumentException().isThrownBy(() -> module.table.row(unfit));
    }
  }
}
