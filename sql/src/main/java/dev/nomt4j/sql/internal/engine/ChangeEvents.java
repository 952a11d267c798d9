package dev.nomt4j.sql.internal.engine;

import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.table.ChangeListener;
import dev.nomt4j.sql.table.ColumnChange;
import dev.nomt4j.sql.table.RowChange;
import dev.nomt4j.sql.table.SchemaChange;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Tells listeners of commits. Without listeners, nothing is gathered. */
public final class ChangeEvents {
  private final List<ChangeListener> listeners = new CopyOnWriteArrayList<>();

  public List<ChangeListener> listeners() {
    return listeners;
  }

  /**
   * Gathers a transaction state's changes in some schemas. Returns what delivers them, if anyone
   * listens.
   */
  @Nullable Runnable prepare(TransactionState txState, Predicate<String> schemas) {
    if (listeners.isEmpty()) {
      return null;
    }
    List<SchemaChange> schemaChanges =
        txState.catalog().changesSince(txState.committed().catalog()).stream()
            .filter(change -> schemas.test(change.schema()))
            .toList();
    List<ColumnChange> columnChanges =
        txState.catalog().columnChangesSince(txState.committed().catalog()).stream()
            .filter(change -> schemas.test(change.table().schema()))
            .toList();
    List<RowChange> rows = new ArrayList<>();
    for (TableDef table : txState.writtenTables()) {
      if (schemas.test(table.schema())) {
        txState.effectiveChanges(table).forEach(rows::add);
      }
    }
    return () ->
        listeners.forEach(
            listener -> {
              deliver(listener::schemaChanged, schemaChanges);
              deliver(listener::columnsChanged, columnChanges);
              deliver(listener::dataChanged, Collections.unmodifiableList(rows));
            });
  }

  private static <T> void deliver(Consumer<List<T>> listener, List<T> changes) {
    try {
      if (!changes.isEmpty()) {
        listener.accept(changes);
      }
    } catch (RuntimeException | AssertionError e) {
      System.getLogger("dev.nomt4j.sql")
          .log(System.Logger.Level.WARNING, "a change listener failed", e);
    }
  }
}
