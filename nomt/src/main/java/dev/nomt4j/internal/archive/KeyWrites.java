package dev.nomt4j.internal.archive;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Walks the keys of some indexes in either direction, with all writes to each, oldest first.
 * Passing a key costs the logarithm of its writes.
 */
final class KeyWrites {
  private final WriteIndex[] parts;
  private final int step;

  // For each part: the next position, and the one at which it ends.
  private final int[] next;
  private final int[] end;

  /** The parts that have the current key. */
  private final int[] holders;

  // For each holder: the number of its first write, and what takes a number to a position.
  private final int[] firstWrites;
  private final int[] shifts;

  /** The holder of the write that was asked for last. The next is mostly beside it. */
  private int holder;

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
    firstWrites = new int[parts.length + 1];
    shifts = new int[parts.length];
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
    holder = 0;
    for (int i = 0; i < holderCount; i++) {
      int part = holders[i];
      int first = next[part];
      int length = runLength(part);
      next[part] += length * step;
      shifts[i] = Math.min(first, next[part] + 1) - count;
      count += length;
      firstWrites[i + 1] = count;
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
    return holders[holderOf(write)];
  }

  int position(int write) {
    return write + shifts[holderOf(write)];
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
    int low = 0;
    for (int high = count; low < high; ) {
      int middle = (low + high) >>> 1;
      if (height(middle) <= height) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** See {@link TailCommit#cellAfter}. */
  byte @Nullable [] cellAfter(int write, byte @Nullable [] before) {
    return commit(write).cellAfter(parts[0].space, change(write), before);
  }

  private int holderOf(int write) {
    while (write < firstWrites[holder]) {
      holder--;
    }
    while (write >= firstWrites[holder + 1]) {
      holder++;
    }
    return holder;
  }

  /** Counts a part's writes to its next key, in strides that double and then halve. */
  private int runLength(int part) {
    int length = 1;
    int stride = 1;
    for (; runReaches(part, length + stride); stride *= 2) {
      length += stride;
    }
    for (stride /= 2; stride > 0; stride /= 2) {
      length += runReaches(part, length + stride) ? stride : 0;
    }
    return length;
  }

  private boolean runReaches(int part, int length) {
    int first = next[part];
    return length <= (end[part] - first) * step
        && parts[part].compare(first + (length - 1) * step, parts[part], first) == 0;
  }
}
