package dev.nomt4j.cli.keys;

import dev.nomt4j.Nomt;
import dev.nomt4j.Snapshot;
import dev.nomt4j.cli.command.Console;
import dev.nomt4j.sql.SqlDatabase;
import java.sql.SQLException;

/**
 * Warns when a write of plain keys has left a store's SQL tables unusable. Stale indexes mend
 * themselves.
 */
final class SqlWarning {
  private final Nomt db;
  private boolean watching;

  /** Call this before the write, since that may remove the catalog. */
  SqlWarning(Nomt db) {
    this.db = db;
    this.watching = SqlDatabase.holdsTables(db);
  }

  /** Looks at the head, and warns at most once. */
  void check(Console console) {
    if (watching) {
      try (Snapshot head = db.snapshot()) {
        SqlDatabase.on(db).connect(head).close();
      } catch (SQLException e) {
        watching = false;
        console.message(
            "warning: SQL cannot use this store's tables now: "
                + e.getMessage()
                + ". `nomt rollback` undoes a write");
      }
    }
  }
}
