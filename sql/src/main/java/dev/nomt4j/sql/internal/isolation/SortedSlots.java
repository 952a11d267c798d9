package dev.nomt4j.sql.internal.isolation;

import dev.nomt4j.sql.internal.value.Cursors;
import dev.nomt4j.sql.table.KeySpan;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Slots in an array, in key order. Immutable. */
final class SortedSlots {
  private final Slot[] slots;

  /** Each slot's head, so that a search or a merge reads few of the slots themselves. */
  private final long[] heads;

  private SortedSlots(Slot[] slots, long[] heads) {
    this.slots = slots;
    this.heads = heads;
  }

  private SortedSlots(Slot[] slots) {
    this(slots, new long[slots.length]);
    Arrays.setAll(heads, i -> slots[i].head);
  }

  /** Sorts slots. Those with equal keys stay in their order. */
  static SortedSlots sort(List<Slot> slots) {
    Slot[] array = slots.toArray(new Slot[0]);
    Arrays.sort(array, Slot.ORDER);
    return new SortedSlots(array);
  }

  static SortedSlots of(List<Slot> sorted) {
    return new SortedSlots(sorted.toArray(new Slot[0]));
  }

  int size() {
    return slots.length;
  }

  Slot at(int index) {
    return slots[index];
  }

  /** Returns this merged over an older layer. */
  SortedSlots over(SortedSlots older) {
    Slot[] merged = new Slot[size() + older.size()];
    long[] mergedHeads = new long[merged.length];
    int count = 0;
    for (int i = 0, j = 0; i < size() || j < older.size(); count++) {
      int order = i == size() ? 1 : j == older.size() ? -1 : Long.compare(heads[i], older.heads[j]);
      order = order != 0 ? order : Slot.ORDER.compare(slots[i], older.slots[j]);
      mergedHeads[count] = order <= 0 ? heads[i] : older.heads[j];
      merged[count] =
          order < 0 ? slots[i++] : order > 0 ? older.slots[j++] : slots[i++].over(older.slots[j++]);
    }
    return count == merged.length
        ? new SortedSlots(merged, mergedHeads)
        : new SortedSlots(Arrays.copyOf(merged, count), Arrays.copyOf(mergedHeads, count));
  }

  private boolean isBelow(int index, long head, byte[] key) {
    return heads[index] != head
        ? Long.compare(heads[index], head) < 0
        : Arrays.compareUnsigned(slots[index].key, key) < 0;
  }

  /** Returns the index of the first slot at or above a key. */
  private int lowerBound(byte[] key) {
    long head = Slot.head(key);
    int high = slots.length;
    if (high == 0 || isBelow(high - 1, head, key)) {
      return high;
    }
    int low = 0;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (isBelow(middle, head, key)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the first slot whose key starts with a prefix. */
  @Nullable Slot first(byte[] prefix) {
    int index = lowerBound(prefix);
    if (index == slots.length
        || (prefix.length >= Long.BYTES && heads[index] != Slot.head(prefix))
        || slots[index].key.length < prefix.length) {
      return null;
    }
    return Arrays.equals(slots[index].key, 0, prefix.length, prefix, 0, prefix.length)
        ? slots[index]
        : null;
  }

  Iterator<Slot> scan(KeySpan span) {
    byte[] to = span.to();
    int start = lowerBound(span.from());
    int end = Math.max(start, to == null ? slots.length : lowerBound(to));
    if (!span.descending()) {
      return Arrays.asList(slots).subList(start, end).iterator();
    }
    int[] next = {end};
    return Cursors.<Slot>of(() -> next[0] > start ? slots[--next[0]] : null);
  }
}
