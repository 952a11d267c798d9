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
final class RowSlot {
  static final Comparator<RowSlot> ORDER =
      (a, b) ->
          a.sortWord != b.sortWord
              ? Long.compare(a.sortWord, b.sortWord)
              : Arrays.compareUnsigned(a.key, b.key);

  final byte[] key;

  /** The key's first bytes, which decide most comparisons without a visit to it. */
  final long sortWord;

  final @Nullable Tuple row;

  /** For a pending primary key, the row that lies beneath it. */
  final @Nullable Tuple beneath;

  RowSlot(byte[] key, @Nullable Tuple row, @Nullable Tuple beneath) {
    this.key = key;
    this.sortWord = sortWord(key);
    this.row = row;
    this.beneath = beneath;
  }

  static long sortWord(byte[] key) {
    return Changes.sortWord(key, 0, key.length);
  }

  static RowSlot of(IndexDef index, Tuple row) {
    return new RowSlot(index.entryKey(row), row, null);
  }

  /** Merges layers, the newest first. Tombstones stay in. */
  static Iterator<RowSlot> merge(List<Iterator<RowSlot>> layers, boolean descending) {
    return layers.size() == 1
        ? layers.get(0)
        : new MergeIterator<>(layers, descending ? ORDER.reversed() : ORDER, RowSlot::over);
  }

  RowSlot over(RowSlot older) {
    return beneath == null && older.beneath == null ? this : new RowSlot(key, row, older.beneath);
  }

  /** Returns null for a row that came and went. */
  @Nullable RowDelta change() {
    return row == null && beneath == null ? null : new RowDelta(beneath, row);
  }
}
