package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.catalog.Catalog;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.Relation;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.SequenceDef;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.ReadSet;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.store.CommittedState;
import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.WorkMeter;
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

  /**
   * Throws SQLSTATE 40001 unless the transaction state's writes, and some reads, still hold over
   * the head.
   */
  static void check(TransactionState txState, CommittedState head, @Nullable ReadSet reads) {
    checkSchema(txState, head);
    checkCounters(txState, head);
    TableDef changed = reads == null ? null : reads.firstChanged(head);
    if (changed != null) {
      throw conflict("has changed what this one read of " + changed.name());
    }
    TransactionState theirs = TransactionState.of(head, Long.MAX_VALUE);
    TransactionState merged = txState.over(head);
    List<TableDef> tables = merged.writtenTables();
    for (TableDef table : tables) {

      forEachChunk(merged, table, changes -> checkRows(theirs.read(table), changes));
    }
    try {
      for (TableDef table : tables) {
        forEachChunk(
            merged,
            table,
            changes -> {
              checkUnique(theirs, merged, table, changes);
              ForeignKeys.check(WorkMeter.unlimited(), merged, table, changes);
            });
      }
    } catch (SqlFailure e) {
      throw e.state().code().startsWith("23")
          ? conflict("has committed, and now " + e.reason())
          : e;
    }
  }

  private static void checkCounters(TransactionState txState, CommittedState head) {
    CommittedState start = txState.committed();
    for (Relation.Numbered source : txState.numberSources()) {
      if (start.catalog().has(source) && !head.catalog().has(source)) {
        throw conflict("has altered or dropped " + source.name());
      } else if (!txState.sharesNumbers(source)
          && !start.counters(source).equals(head.counters(source))) {
        throw conflict(
            (source instanceof TableDef ? "has numbered rows of " : "has moved sequence ")
                + source.name());
      }
    }
    for (SequenceDef sequence : start.catalog().sequences()) {
      if (!txState.catalog().has(sequence)
          && !start.counters(sequence).equals(head.counters(sequence))) {
        throw conflict("has moved sequence " + sequence.name());
      }
    }
  }

  private static void checkSchema(TransactionState txState, CommittedState head) {
    Catalog before = txState.committed().catalog();
    if (txState.catalog() == before) {
      for (TableDef table : txState.writtenTables()) {
        if (!table.sameAs(head.catalog().version(table))) {
          throw conflict("has altered or dropped " + table.name());
        }
      }
    } else if (!before.sameAs(head.catalog())) {
      throw conflict("has changed the schema");
    } else if (!txState.committed().isStill(head)) {
      // A new constraint or a rebuild has seen only the rows of its own snapshot.
      for (TableDef table : before.tables()) {
        if (!table.sameAs(txState.catalog().version(table))) {
          throw conflict("has committed since this one began to alter " + table.name());
        }
      }
    }
  }

  private static void forEachChunk(
      TransactionState txState, TableDef table, Consumer<List<RowDelta>> action) {
    Cursors.chunks(txState.changes(table), ROWS_PER_READ, ROWS_PER_READ).forEachRemaining(action);
  }

  private static void checkRows(TableReader head, List<RowDelta> changes) {
    List<@Nullable Tuple> rows = head.getAll(changes.stream().map(RowDelta::encodedKey).toList());
    for (int i = 0; i < changes.size(); i++) {
      RowDelta change = changes.get(i);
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
      TransactionState theirs, TransactionState merged, TableDef table, List<RowDelta> changes) {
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
