package dev.nomt4j.sql.internal.write;

import static java.util.Objects.requireNonNull;

import dev.nomt4j.sql.internal.catalog.ForeignKey;
import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.ResolvedForeignKey;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.TableDef;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.sql.internal.isolation.TableReader;
import dev.nomt4j.sql.internal.isolation.TransactionState;
import dev.nomt4j.sql.internal.value.Keys;
import dev.nomt4j.sql.internal.value.SqlFailure;
import dev.nomt4j.sql.internal.value.SqlState;
import dev.nomt4j.sql.internal.work.WorkMeter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks foreign keys against a transaction state that already has the changes. */
public final class ForeignKeys {
  private ForeignKeys() {}

  /** Checks a table both as a child and as a parent. */
  public static void check(
      WorkMeter work, TransactionState txState, TableDef table, List<RowDelta> changes) {
    for (ForeignKey key : table.foreignKeys()) {
      checkParents(
          txState,
          table,
          key,
          changes.stream()
              .filter(change -> change.newRow() != null && change.affects(key.columns()))
              .map(RowDelta::row)
              .toList());
    }
    for (ResolvedForeignKey foreignKey : txState.catalog().foreignKeysTo(table)) {
      NavigableMap<byte[], RowDelta> gone = keysLeft(foreignKey, changes);
      List<byte[]> keys = List.copyOf(gone.keySet());
      List<byte @Nullable []> present = txState.read(table).probe(foreignKey.parentKey(), keys);
      IntStream.range(0, keys.size())
          .filter(i -> present.get(i) != null)
          .forEach(i -> gone.remove(keys.get(i)));
      forEachChild(
          work,
          txState,
          foreignKey,
          gone,
          new UnindexedChildren(foreignKey, work),
          (child, parent) -> {
            throw stillReferenced(foreignKey, child, SqlState.FOREIGN_KEY);
          });
    }
  }

  /** Refuses a row that refers to no parent, unless a later change has replaced it. */
  public static void checkParents(
      TransactionState txState, TableDef table, ForeignKey key, List<Tuple> rows) {
    ResolvedForeignKey foreignKey = txState.catalog().resolveKey(table, key);
    NavigableMap<byte[], List<Tuple>> byParent = new TreeMap<>(Keys.ORDER);
    List<Tuple> orphans = new ArrayList<>();
    for (Tuple row : rows) {
      if (!row.values(key.columns()).contains(null)) {
        byte[] parent = foreignKey == null ? null : parentKey(foreignKey, row);
        (parent == null ? orphans : byParent.computeIfAbsent(parent, absent -> new ArrayList<>(1)))
            .add(row);
      }
    }
    if (foreignKey != null) {
      Iterator<byte @Nullable []> found =
          txState
              .read(foreignKey.parent())
              .probe(foreignKey.parentKey(), List.copyOf(byParent.keySet()))
              .iterator();
      byParent
          .values()
          .forEach(children -> orphans.addAll(found.next() == null ? children : List.of()));
    }
    for (Tuple row : orphans) {
      Tuple now = txState.read(table).get(row.encodedKey());
      if (now != null && now.agrees(row, key.columns())) {
        throw SqlState.FOREIGN_KEY.failure(
            violated(table, key)
                + row.describe(key.columns())
                + " is not in "
                + key.parent()
                + (foreignKey == null ? ", which does not exist" : ""));
      }
    }
  }

  private static String violated(TableDef child, ForeignKey key) {
    return "FOREIGN KEY " + key.name() + " of " + child.name() + " is violated: ";
  }

  static byte @Nullable [] parentKey(ResolvedForeignKey foreignKey, Tuple child) {
    return foreignKey.parentKey().probeKey(child.values(foreignKey.childColumns()));
  }

  /** Returns the changes that take a referenced key from its row, by that key. */
  static NavigableMap<byte[], RowDelta> keysLeft(
      ResolvedForeignKey foreignKey, List<RowDelta> changes) {
    NavigableMap<byte[], RowDelta> left = new TreeMap<>(Keys.ORDER);
    for (RowDelta change : changes) {
      byte[] key =
          change.oldRow() == null ? null : foreignKey.parentKey().valueKey(change.oldRow());
      if (key != null
          && (change.newRow() == null
              || !Arrays.equals(key, foreignKey.parentKey().valueKey(change.newRow())))) {
        left.put(key, change);
      }
    }
    return left;
  }

  /** Refuses to drop a parent while any row refers to it. */
  public static void refuseAnyChild(
      WorkMeter work, TransactionState txState, ResolvedForeignKey foreignKey) {
    TableReader.charged(txState.read(foreignKey.child()).scanAll(), work)
        .forEachRemaining(
            child -> {
              if (!child.values(foreignKey.childColumns()).contains(null)) {
                throw stillReferenced(foreignKey, child, SqlState.FOREIGN_KEY);
              }
            });
  }

  static SqlFailure stillReferenced(ResolvedForeignKey foreignKey, Tuple child, SqlState state) {
    return state.failure(
        violated(foreignKey.child(), foreignKey.key())
            + child.describe(foreignKey.key().columns())
            + " still refers to "
            + foreignKey.parent().name());
  }

  /** Finds the rows that refer to some keys: by an index if the child has one. */
  static void forEachChild(
      WorkMeter work,
      TransactionState txState,
      ResolvedForeignKey foreignKey,
      NavigableMap<byte[], RowDelta> parents,
      UnindexedChildren unindexed,
      BiConsumer<Tuple, RowDelta> visitor) {
    if (parents.isEmpty()) {
      return;
    }
    TableReader children = txState.read(foreignKey.child());
    for (IndexDef index : foreignKey.child().keys()) {
      List<Integer> parentColumns = leadingParentColumns(foreignKey, index);
      if (parentColumns != null) {
        for (RowDelta parent : parents.values()) {
          byte[] prefix = index.probeKey(requireNonNull(parent.oldRow()).values(parentColumns));
          if (prefix != null) {
            TableReader.charged(
                    children.scan(
                        index, index.parts().get(parentColumns.size() - 1).holding(prefix)),
                    work)
                .forEachRemaining(child -> visitor.accept(child, parent));
          }
        }
        return;
      }
    }
    unindexed.forEach(children, parents, visitor);
  }

  /**
   * Returns the parent's column for each leading part of an index, if those are the foreign key.
   */
  private static @Nullable List<Integer> leadingParentColumns(
      ResolvedForeignKey foreignKey, IndexDef index) {
    List<Integer> columns = new ArrayList<>();
    for (IndexDef.Part part : index.parts()) {
      int place = foreignKey.childColumns().indexOf(part.position());
      if (place < 0 || foreignKey.parentKey().parts().get(place).collation() != part.collation()) {
        break;
      }
      columns.add(foreignKey.parentKey().parts().get(place).position());
    }
    return columns.size() == foreignKey.childColumns().size() ? columns : null;
  }
}
