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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks foreign keys against an image that already has the changes. */
public final class ForeignKeys {
  private ForeignKeys() {}

  /** Checks a table both as a child and as a parent. */
  public static void check(TransactionState image, TableDef table, List<RowDelta> changes) {
    for (ForeignKey key : table.foreignKeys()) {
      checkParents(
          image,
          table,
          key,
          changes.stream()
              .filter(change -> change.newRow() != null && change.affects(key.columns()))
              .map(RowDelta::row)
              .toList());
    }
    for (ResolvedForeignKey link : image.catalog().foreignKeysTo(table)) {
      NavigableMap<byte[], RowDelta> gone = keysLeft(link, changes);
      List<byte[]> keys = List.copyOf(gone.keySet());
      List<byte @Nullable []> present = image.read(table).probe(link.parentKey(), keys);
      IntStream.range(0, keys.size())
          .filter(i -> present.get(i) != null)
          .forEach(i -> gone.remove(keys.get(i)));
      forEachChild(
          image,
          link,
          gone,
          (child, parent) -> {
            throw stillReferenced(link, child, SqlState.FOREIGN_KEY);
          });
    }
  }

  /** Refuses a row that refers to no parent, unless a later change has replaced it. */
  public static void checkParents(
      TransactionState image, TableDef table, ForeignKey key, List<Tuple> rows) {
    ResolvedForeignKey link = image.catalog().resolveKey(table, key);
    NavigableMap<byte[], List<Tuple>> byParent = new TreeMap<>(Keys.ORDER);
    List<Tuple> orphans = new ArrayList<>();
    for (Tuple row : rows) {
      if (!row.values(key.columns()).contains(null)) {
        byte[] parent = link == null ? null : parentKey(link, row);
        (parent == null ? orphans : byParent.computeIfAbsent(parent, absent -> new ArrayList<>(1)))
            .add(row);
      }
    }
    if (link != null) {
      Iterator<byte @Nullable []> found =
          image
              .read(link.parent())
              .probe(link.parentKey(), List.copyOf(byParent.keySet()))
              .iterator();
      byParent
          .values()
          .forEach(children -> orphans.addAll(found.next() == null ? children : List.of()));
    }
    for (Tuple row : orphans) {
      Tuple now = image.read(table).get(row.encodedKey());
      if (now != null && now.agrees(row, key.columns())) {
        throw SqlState.FOREIGN_KEY.failure(
            violated(table, key)
                + row.describe(key.columns())
                + " is not in "
                + key.parent()
                + (link == null ? ", which does not exist" : ""));
      }
    }
  }

  private static String violated(TableDef child, ForeignKey key) {
    return "FOREIGN KEY " + key.name() + " of " + child.name() + " is violated: ";
  }

  private static byte @Nullable [] parentKey(ResolvedForeignKey link, Tuple child) {
    return link.parentKey().probeKey(child.values(link.childColumns()));
  }

  /** Returns the changes that take a referenced key from its row, by that key. */
  static NavigableMap<byte[], RowDelta> keysLeft(ResolvedForeignKey link, List<RowDelta> changes) {
    NavigableMap<byte[], RowDelta> left = new TreeMap<>(Keys.ORDER);
    for (RowDelta change : changes) {
      byte[] key = change.oldRow() == null ? null : link.parentKey().valueKey(change.oldRow());
      if (key != null
          && (change.newRow() == null
              || !Arrays.equals(key, link.parentKey().valueKey(change.newRow())))) {
        left.put(key, change);
      }
    }
    return left;
  }

  /** Refuses to drop a parent while any row refers to it. */
  public static void refuseAnyChild(TransactionState image, ResolvedForeignKey link) {
    image
        .read(link.child())
        .scanAll()
        .forEachRemaining(
            child -> {
              if (!child.values(link.childColumns()).contains(null)) {
                throw stillReferenced(link, child, SqlState.FOREIGN_KEY);
              }
            });
  }

  static SqlFailure stillReferenced(ResolvedForeignKey link, Tuple child, SqlState state) {
    return state.failure(
        violated(link.child(), link.key())
            + child.describe(link.key().columns())
            + " still refers to "
            + link.parent().name());
  }

  /**
   * Finds the rows that refer to some keys: by an index if the child has one, or else in one scan.
   */
  static void forEachChild(
      TransactionState image,
      ResolvedForeignKey link,
      NavigableMap<byte[], RowDelta> parents,
      BiConsumer<Tuple, RowDelta> visitor) {
    if (parents.isEmpty()) {
      return;
    }
    TableReader children = image.read(link.child());
    for (IndexDef index : link.child().keys()) {
      List<Integer> parentColumns = leadingParentColumns(link, index);
      if (parentColumns != null) {
        for (RowDelta parent : parents.values()) {
          byte[] prefix = index.probeKey(requireNonNull(parent.oldRow()).values(parentColumns));
          if (prefix != null) {
            children
                .scan(index, Keys.startingWith(prefix))
                .forEachRemaining(child -> visitor.accept(child, parent));
          }
        }
        return;
      }
    }
    children
        .scanAll()
        .forEachRemaining(
            child -> {
              byte[] key = parentKey(link, child);
              RowDelta parent = key == null ? null : parents.get(key);
              if (parent != null) {
                visitor.accept(child, parent);
              }
            });
  }

  /**
   * Returns the parent's column for each leading part of an index, if those are the foreign key.
   */
  private static @Nullable List<Integer> leadingParentColumns(
      ResolvedForeignKey link, IndexDef index) {
    List<Integer> columns = new ArrayList<>();
    for (IndexDef.Part part : index.parts()) {
      int place = link.childColumns().indexOf(part.position());
      if (place < 0 || link.parentKey().parts().get(place).collation() != part.collation()) {
        break;
      }
      columns.add(link.parentKey().parts().get(place).position());
    }
    return columns.size() == link.childColumns().size() ? columns : null;
  }
}
