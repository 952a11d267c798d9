package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.table.KeySpan;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Slots in an array, in key order. Immutable. */
final class SortedRowSlots {
  private final RowSlot[] slots;

  /** Each slot's sort word, so that a search or a merge reads few of the slots themselves. */
  private final long[] sortWords;

  private SortedRowSlots(RowSlot[] slots, long[] sortWords) {
    this.slots = slots;
    this.sortWords = sortWords;
  }

  private SortedRowSlots(RowSlot[] slots) {
    this(slots, new long[slots.length]);
    Arrays.setAll(sortWords, i -> slots[i].sortWord);
  }

  /** Sorts slots. Those with equal keys stay in their order. */
  static SortedRowSlots sort(List<RowSlot> slots) {
    RowSlot[] array = slots.toArray(new RowSlot[0]);
    Arrays.sort(array, RowSlot.ORDER);
    return new SortedRowSlots(array);
  }

  static SortedRowSlots of(List<RowSlot> sorted) {
    return new SortedRowSlots(sorted.toArray(new RowSlot[0]));
  }

  int size() {
    return slots.length;
  }

  RowSlot at(int index) {
    return slots[index];
  }

  /** Returns this merged over an older layer. */
  SortedRowSlots over(SortedRowSlots older) {
    RowSlot[] merged = new RowSlot[size() + older.size()];
    long[] mergedSortWords = new long[merged.length];
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < older.size(); count++) {
      int order =
          i == size() ? 1 : j == older.size() ? -1 : Long.compare(sortWords[i], older.sortWords[j]);
      order = order != 0 ? order : RowSlot.ORDER.compare(slots[i], older.slots[j]);
      mergedSortWords[count] = order <= 0 ? sortWords[i] : older.sortWords[j];
      merged[count] =
          order < 0 ? slots[i++] : order > 0 ? older.slots[j++] : slots[i++].over(older.slots[j++]);
    }
    return count == merged.length
        ? new SortedRowSlots(merged, mergedSortWords)
        : new SortedRowSlots(Arrays.copyOf(merged, count), Arrays.copyOf(mergedSortWords, count));
  }

  private boolean isBelow(int index, long sortWord, byte[] key) {
    return sortWords[index] != sortWord
        ? Long.compare(sortWords[index], sortWord) < 0
        : Arrays.compareUnsigned(slots[index].key, key) < 0;
  }

  /** Returns the index of the first slot at or above a key. */
  private int lowerBound(byte[] key) {
    long sortWord = RowSlot.sortWord(key);
    int high = slots.length;
    if (high == 0 || isBelow(high - 1, sortWord, key)) {
      return high;
    }
    int low = 0;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isBelow(middle, sortWord, key)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /**
   * Returns the first slot of those that are {@linkplain Keys#holding(byte[]) holding} some values.
   */
  @Nullable RowSlot first(byte[] prefix) {
    int index = lowerBound(prefix);
    if (index == slots.length
        || (prefix.length >= Long.BYTES && sortWords[index] != RowSlot.sortWord(prefix))
        || slots[index].key.length < prefix.length) {
      return null;
    }
    byte[] key = slots[index].key;
    return Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length)
            && (key.length == prefix.length || key[prefix.length] != (byte) 0xFF)
        ? slots[index]
        : null;
  }

  Iterator<RowSlot> scan(KeySpan span) {
    byte[] to = span.to();
    int start = lowerBound(span.from());
    int end = Math.max(start, to == null ? slots.length : lowerBound(to));
    if (!span.descending()) {
      return Arrays.asList(slots).subList(start, end).iterator();
    }
    int[] next = {end};
    return Cursors.<RowSlot>of(() -> next[0] > start ? slots[--next[0]] : null);
  }
}
