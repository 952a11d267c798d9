package dev.nomt4j.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.Nomt;
import dev.nomt4j.Session;
import dev.nomt4j.sql.internal.catalog.StorageTier;
import dev.nomt4j.sql.internal.store.CatalogStore;
import dev.nomt4j.sql.internal.store.KeyLayout;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A program that writes to SQL's keys by itself gets right answers, or is told why not. */
class RawWritesTest {
  private static final String BY_INDEX = "SELECT id FROM t WHERE n = 7";

  private final Nomt store = Db.store();
  private final SqlDatabase database = SqlDatabase.on(store);
  private final KeyLayout layout = new KeyLayout(store.scheme(), new byte[0], StorageTier.STATE);

  /** The row (1, 7), and its key. */
  private final byte[] row = {2, 1, 2, 7};

  private final byte[] key = layout.stateKey(1, new byte[] {(byte) 0x81, 1});

  @BeforeEach
  void create() throws SQLException {
    Db.on(store)
        .run(
            "CREATE TABLE t (id INT PRIMARY KEY, n INT); CREATE INDEX by_n ON t (n); INSERT INTO t VALUES (2, 7)")
        .close();
  }

  @AfterEach
  void close() {
    store.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"SELECT 1", "INSERT INTO t VALUES (4, 0)"})
  void aRawRowInASessionIsFound(String afterwards) throws SQLException {
    try (Session session = store.beginSession();
        Db db = new Db(database.connect(session))) {
      db.run("INSERT INTO t VALUES (3, 7); BEGIN").expect(BY_INDEX, "2", "3");
      session.put(key, row);
      db.expect(BY_INDEX, "1", "2", "3")
          .expect("SELECT COUNT(*) FROM t", "3")
          .run(afterwards)
          .run("COMMIT");
      session.commit();
    }
    Db.on(store).expect(BY_INDEX, "1", "2", "3").close();
    assertThat(database.checkIndexes()).isEmpty();
  }

  @Test
  void aRawRowThatIsUndoneIsGone() throws SQLException {
    try (Session session = store.beginSession();
        Db db = new Db(database.connect(session))) {
      dev.nomt4j.Savepoint before = session.savepoint();
      session.put(key, row);
      db.run("INSERT INTO t VALUES (3, 7)");
      session.rollbackTo(before);
      db.expect(BY_INDEX, "2");
    }
  }

  @Test
  void aSessionThatBreaksTheCatalogCannotBeFrozen() throws SQLException {
    byte[] definition = CatalogStore.definitionKey(layout, "main", "t");
    for (byte[] broken :
        List.of(definition, layout.stateKey(0, new byte[] {3, 1}), layout.stateKey(9, row))) {
      try (Session session = store.beginSession();
          Db db = new Db(database.connect(session))) {
        dev.nomt4j.Savepoint before = session.savepoint();
        session.put(broken, row);
        assertThatThrownBy(session::freeze)
            .isInstanceOf(IllegalStateException.class)
            .hasMessageContaining("SQL's keys");
        session.rollbackTo(before);
        db.expect(BY_INDEX, "2");
        session.commit();
      }
    }
  }

  @Test
  void aCatalogThatWasBrokenWithoutSqlRefusesTheNextConnection() {
    try (Session session = store.beginSession()) {
      session.delete(CatalogStore.definitionKey(layout, "main", "t"));
      session.commit();
    }
    Db.assertState("XX001", database::connect);
  }
}
