package dev.nomt4j.sql.internal.catalog;

import dev.nomt4j.sql.table.ColumnChange;
import dev.nomt4j.sql.table.SchemaChange;
import dev.nomt4j.sql.table.SchemaChange.Action;
import dev.nomt4j.sql.table.SchemaChange.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells two catalogs apart. A table is the same if it keeps its number or, when rebuilt, its name.
 */
final class SchemaDiff {
  private final List<SchemaChange> changes = new ArrayList<>();

  private SchemaDiff() {}

  static List<SchemaChange> between(Catalog before, Catalog after) {
    SchemaDiff diff = new SchemaDiff();
    for (Relation old : before.relations()) {
      if (counterpart(old, before, after) == null) {
        diff.changes.add(
            new SchemaChange(Action.DROP, target(old), old.schema(), old.name(), null));
      }
    }
    for (Relation now : after.relations()) {
      diff.compare(counterpart(now, after, before), now);
    }
    return List.copyOf(diff.changes);
  }

  private static @Nullable Relation counterpart(Relation relation, Catalog own, Catalog other) {
    if (relation instanceof TableDef table && other.version(table) != null) {
      return other.version(table);
    }
    Relation named = other.find(relation.schema(), relation.name());
    boolean taken = named instanceof TableDef table && own.version(table) != null;
    return named == null
            || named instanceof SequenceDef
            || taken
            || target(named) != target(relation)
        ? null
        : named;
  }

  private static Target target(Relation relation) {
    return relation instanceof TableDef ? Target.TABLE : Target.VIEW;
  }

  private void compare(@Nullable Relation old, Relation now) {
    if (old != null && Arrays.equals(DefinitionFormat.encode(old), DefinitionFormat.encode(now))) {
      return;
    }
    int first = changes.size();
    Map<String, String> oldIndexes = declaredIndexes(old);
    Map<String, String> newIndexes = declaredIndexes(now);
    oldIndexes.keySet().stream()
        .filter(name -> !newIndexes.containsKey(name))
        .forEach(
            name ->
                changes.add(new SchemaChange(Action.DROP, Target.INDEX, now.schema(), name, null)));
    newIndexes.forEach(
        (name, sql) -> {
          if (!sql.equals(oldIndexes.get(name))) {
            changes.add(
                new SchemaChange(
                    oldIndexes.containsKey(name) ? Action.ALTER : Action.CREATE,
                    Target.INDEX,
                    now.schema(),
                    name,
                    sql));
          }
        });
    String sql = DefinitionText.of(now);
    if (old == null || changes.size() == first || !sql.equals(DefinitionText.of(old))) {
      changes.add(
          first,
          new SchemaChange(
              old == null ? Action.CREATE : Action.ALTER,
              target(now),
              now.schema(),
              now.name(),
              sql));
    }
  }

  private static Map<String, String> declaredIndexes(@Nullable Relation relation) {
    Map<String, String> indexes = new LinkedHashMap<>();
    if (relation instanceof TableDef table) {
      table.indexes().stream()
          .filter(index -> !index.constraint())
          .forEach(index -> indexes.put(index.name(), DefinitionText.of(table, index)));
    }
    return indexes;
  }

  static List<ColumnChange> ofColumns(Catalog before, Catalog after) {
    List<ColumnChange> changes = new ArrayList<>();
    for (TableDef now : after.tables()) {
      if (counterpart(now, after, before) instanceof TableDef old && old != now) {
        List<ColumnDef> dropped = new ArrayList<>(old.columns());
        for (int i = 0; i < now.columns().size(); i++) {
          // Only a table that is rebuilt, and so has a new number, can move its columns.
          int position = old.id() == now.id() ? i : old.position(now.columns().get(i).name());
          ColumnDef was =
              position >= 0 && position < old.columns().size() ? old.columns().get(position) : null;
          dropped.remove(was);
          if (was == null || !was.backfilled(null).equals(now.columns().get(i).backfilled(null))) {
            changes.add(new ColumnChange(now, was, now.columns().get(i)));
          }
        }
        dropped.forEach(column -> changes.add(new ColumnChange(now, column, null)));
      }
    }
    return List.copyOf(changes);
  }
}
