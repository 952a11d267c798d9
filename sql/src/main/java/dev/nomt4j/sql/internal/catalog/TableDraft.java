package dev.nomt4j.sql.internal.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;

/** A table's definition while a statement works on it. */
public final class TableDraft {
  public final StorageTier tier;
  public final String schema;
  public String name;
  public int number;
  public int nextIndexId = 1;
  public IndexDef primary;
  public final Map<String, String> options = new TreeMap<>();
  public final List<ColumnDef> columns = new ArrayList<>();
  public final List<IndexDef> indexes = new ArrayList<>();
  public final List<CheckDef> checks = new ArrayList<>();
  public final List<ForeignKey> foreignKeys = new ArrayList<>();

  public TableDraft(StorageTier tier, String schema, String name, int number) {
    this.tier = tier;
    this.schema = schema;
    this.name = name;
    this.number = number;
    this.primary = hiddenKey();
  }

  public static IndexDef hiddenKey() {
    return new IndexDef(0, "", true, true, List.of());
  }

  /** Removes a column that no key or constraint uses. */
  public void removeColumn(int position) {
    IntUnaryOperator moved = old -> old > position ? old - 1 : old;
    columns.remove(position);
    primary = primary.over(columns, moved);
    indexes.replaceAll(index -> index.over(columns, moved));
    foreignKeys.replaceAll(
        key ->
            new ForeignKey(
                key.name(),
                key.columns().stream().map(moved::applyAsInt).toList(),
                key.parent(),
                key.parentColumns(),
                key.onDelete(),
                key.onUpdate()));
  }

  /** Returns the names of the keys, indexes and constraints. */
  public Stream<String> constraintNames() {
    return Stream.of(
            Stream.of(primary.name()),
            indexes.stream().map(IndexDef::name),
            checks.stream().map(CheckDef::name),
            foreignKeys.stream().map(ForeignKey::name))
        .flatMap(names -> names);
  }

  public TableDef build() {
    return new TableDef(this);
  }
}
