package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.Change;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.Image;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.store.Committed;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.write.ForeignKeys;
import dev.nomt4j.sql.internal.write.UniqueKeys;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Decides whether a transaction can commit on a state that has moved since it began. */
final class Conflicts {
  private static final int ROWS_PER_READ = 10_000;

  private Conflicts() {}

  /** Throws SQLSTATE 40001 unless the image's writes still hold over the head. */
  static void check(Image image, Committed head) {
    checkSchema(image, head);
    Image theirs = Image.of(head, Long.MAX_VALUE);
    Image merged = image.over(head);
    List<TableDef> tables = merged.writtenTables();
    for (TableDef table : tables) {
      if (image.tookNumbers(table) && !image.base().counters(table).equals(head.counters(table))) {
        throw conflict("has numbered rows of " + table.name());
      }
      forEachChunk(merged, table, changes -> checkRows(theirs.read(table), changes));
    }
    try {
      for (TableDef table : tables) {
        forEachChunk(
            merged,
            table,
            changes -> {
              checkUnique(theirs, merged, table, changes);
              ForeignKeys.check(merged, table, changes);
            });
      }
    } catch (SqlFailure e) {
      throw e.state().code().startsWith("23")
          ? conflict("has committed, and now " + e.reason())
          : e;
    }
  }

  private static void checkSchema(Image image, Committed head) {
    Catalog base = image.base().catalog();
    if (image.catalog() == base) {
      for (TableDef table : image.writtenTables()) {
        if (!table.sameAs(head.catalog().version(table))) {
          throw conflict("has altered or dropped " + table.name());
        }
      }
    } else if (!base.sameAs(head.catalog())) {
      throw conflict("has changed the schema");
    } else if (!image.base().isStill(head)) {
      // A new constraint or a rebuild has seen only the rows of its own snapshot.
      for (TableDef table : base.tables()) {
        if (!table.sameAs(image.catalog().version(table))) {
          throw conflict("has committed since this one began to alter " + table.name());
        }
      }
    }
  }

  private static void forEachChunk(Image image, TableDef table, Consumer<List<Change>> action) {
    Cursors.chunks(image.changes(table), ROWS_PER_READ, ROWS_PER_READ).forEachRemaining(action);
  }

  private static void checkRows(TableReader head, List<Change> changes) {
    List<@Nullable Tuple> rows = head.getAll(changes.stream().map(Change::encodedKey).toList());
    for (int i = 0; i < changes.size(); i++) {
      Change change = changes.get(i);
      if (!Tuple.same(change.oldRow(), rows.get(i))) {
        TableDef table = change.table();
        throw conflict(
            "has written the row "
                + (table.hasHiddenKey()
                    ? change.row()
                    : change.row().describe(table.primary().positions()))
                + " of "
                + table.name());
      }
    }
  }

  private static void checkUnique(
      Image theirs, Image merged, TableDef table, List<Change> changes) {
    for (IndexDef index : table.indexes()) {
      if (index.unique()) {
        List<Integer> positions = index.positions();
        UniqueKeys keys = new UniqueKeys(index);
        changes.stream()
            .filter(change -> change.newRow() != null && change.affects(positions))
            .map(change -> Map.entry(index.entryKey(change.row()), change.row()))
            .sorted(Map.Entry.comparingByKey(Keys.ORDER))
            .forEachOrdered(entry -> keys.add(entry.getKey(), entry.getValue()));
        keys.checkFree(theirs.read(table), key -> merged.hasWritten(table, key));
      }
    }
  }

  private static SqlFailure conflict(String what) {
    return SqlState.CONFLICT.failure(
        "another transaction " + what + "; this one was rolled back, and can be retried");
  }
}
