package dev.nomt4j.internal.archive;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Walks the keys of some indexes in either direction, with all writes to each, oldest first. */
final class KeyWrites {
  private final WriteIndex[] parts;
  private final int step;

  // For each part: the next position, and the one at which it ends.
  private final int[] next;
  private final int[] end;

  /** The parts that have the current key. */
  private final int[] holders;

  /** Each write's part in the high half, and its position there in the low. */
  private long[] writes = new long[8];

  private int count;

  /** Starts on all keys of some indexes, which go oldest first. */
  KeyWrites(List<WriteIndex> parts) {
    this(parts, new byte[0], null, false);
  }

  /** Starts on the keys from {@code low} up to, but without, {@code high}. */
  KeyWrites(List<WriteIndex> indexes, byte[] low, byte @Nullable [] high, boolean reverse) {
    parts = indexes.toArray(new WriteIndex[0]);
    step = reverse ? -1 : 1;
    next = new int[parts.length];
    end = new int[parts.length];
    holders = new int[parts.length];
    for (int part = 0; part < parts.length; part++) {
      int from = parts[part].after(low, -1);
      int to = high == null ? parts[part].size() : Math.max(from, parts[part].after(high, -1));
      next[part] = reverse ? to - 1 : from;
      end[part] = reverse ? from - 1 : to;
    }
  }

  boolean nextKey() {
    int holderCount = 0;
    for (int part = 0; part < parts.length; part++) {
      if (next[part] != end[part]) {
        int first = holders[0];
        int order =
            holderCount == 0
                ? -1
                : parts[part].compare(next[part], parts[first], next[first]) * step;
        if (order <= 0) {
          holderCount = order < 0 ? 0 : holderCount;
          holders[holderCount++] = part;
        }
      }
    }
    count = 0;
    for (int i = 0; i < holderCount; i++) {
      take(holders[i]);
    }
    return count > 0;
  }

  /** Returns the current key in a new array. */
  byte[] key() {
    return parts[part(0)].key(position(0));
  }

  /** Returns how many writes the current key has. */
  int count() {
    return count;
  }

  int part(int write) {
    return (int) (writes[write] >>> Integer.SIZE);
  }

  int position(int write) {
    return (int) writes[write];
  }

  TailCommit commit(int write) {
    return parts[part(write)].commit(position(write));
  }

  /** Returns a write's index among the changes of its commit. */
  int change(int write) {
    return parts[part(write)].change(position(write));
  }

  long height(int write) {
    return commit(write).height();
  }

  /** Returns how many of the writes are not above a height. */
  int countUpTo(long height) {
    int upTo = count;
    while (upTo > 0 && height(upTo - 1) > height) {
      upTo--;
    }
    return upTo;
  }

  /** See {@link TailCommit#cellAfter}. */
  byte @Nullable [] cellAfter(int write, byte @Nullable [] before) {
    return commit(write).cellAfter(parts[0].space, change(write), before);
  }

  private void take(int part) {
    WriteIndex index = parts[part];
    int first = next[part];
    int past = first + step;
    while (past != end[part] && index.compare(past, index, first) == 0) {
      past += step;
    }
    next[part] = past;
    int length = (past - first) * step;
    if (count + length > writes.length) {
      writes = Arrays.copyOf(writes, 2 * (count + length));
    }
    for (int position = Math.min(first, past + 1); length > 0; length--) {
      writes[count++] = (long) part << Integer.SIZE | position++;
    }
  }
}
