package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.catalog.IndexDef;
import dev.nomt4j.sql.internal.catalog.RowDelta;
import dev.nomt4j.sql.internal.catalog.Tuple;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A place in a key order, with the row that is there or, if a row has left it, a tombstone. */
final class Slot {
  static final Comparator<Slot> ORDER =
      (a, b) ->
          a.sortWord != b.sortWord
              ? Long.compare(a.sortWord, b.sortWord)
              : Arrays.compareUnsigned(a.key, b.key);

  final byte[] key;

  /** The key's first bytes, which settle most comparisons without a visit to it. */
  final long sortWord;

  final @Nullable Tuple row;

  /** For a pending primary key, the row that lies beneath it. */
  final @Nullable Tuple beneath;

  Slot(byte[] key, @Nullable Tuple row, @Nullable Tuple beneath) {
    this.key = key;
    this.sortWord = sortWord(key);
    this.row = row;
    this.beneath = beneath;
  }

  static long sortWord(byte[] key) {
    return Changes.sortWord(key, 0, key.length);
  }

  static Slot of(IndexDef index, Tuple row) {
    return new Slot(index.entryKey(row), row, null);
  }

  /** Merges layers, the newest first. Tombstones stay in. */
  static Iterator<Slot> merge(List<Iterator<Slot>> layers, boolean descending) {
    return layers.size() == 1
        ? layers.get(0)
        : new MergeIterator<>(layers, descending ? ORDER.reversed() : ORDER, Slot::over);
  }

  Slot over(Slot older) {
    return beneath == null && older.beneath == null ? this : new Slot(key, row, older.beneath);
  }

  /** Returns null for a row that came and went. */
  @Nullable RowDelta change() {
    return row == null && beneath == null ? null : new RowDelta(beneath, row);
  }
}
