package dev.nomt4j.overlay.internal.live;

import java.util.BitSet;
import org.agrona.collections.IntArrayList;
import org.agrona.collections.LongArrayList;

/**
 * Where the open savepoints lie in a journal, and how much of it is garbage.
 *
 * <p>A write that has been replaced is kept by the first savepoint after it, if that one comes
 * before the replacement. Savepoints end from the inside, so the write is garbage once that one has
 * ended.
 */
final class Savepoints {
  /** For each, the number of writes before it. */
  private final IntArrayList positions = new IntArrayList();

  private final LongArrayList keptBytes = new LongArrayList();
  private int innermost;
  private long garbageBytes;

  int count() {
    return positions.size();
  }

  /** Returns the position of the innermost, or 0 if none is open. */
  int innermost() {
    return innermost;
  }

  /** Returns the weight of the replaced writes that no savepoint keeps. */
  long garbageBytes() {
    return garbageBytes;
  }

  /** Returns the first position above a write's number, or {@link Integer#MAX_VALUE}. */
  int after(int write) {
    return write >= innermost ? Integer.MAX_VALUE : positions.getInt(countUpTo(write));
  }

  /** Returns the last position that is not above a write's number, or 0. */
  int upTo(int write) {
    int count = countUpTo(write);
    return count == 0 ? 0 : positions.getInt(count - 1);
  }

  void open(int position) {
    keptBytes.addLong(0);
    positions.addInt(position);
    innermost = position;
  }

  /** Ends all but the outermost so many. */
  void keep(int count) {
    while (positions.size() > count) {
      positions.popInt();
      garbageBytes += keptBytes.popLong();
    }
    innermost = count == 0 ? 0 : positions.getInt(count - 1);
  }

  /** Notes that a write since the innermost savepoint has replaced one of some weight. */
  void replaced(int write, long weightBytes) {
    if (write >= innermost) {
      garbageBytes += weightBytes;
    } else {
      int keeper = countUpTo(write);
      keptBytes.setLong(keeper, keptBytes.getLong(keeper) + weightBytes);
    }
  }

  /** Notes that such a replacement has been undone. */
  void restored(int write, long weightBytes) {
    replaced(write, -weightBytes);
  }

  /** Notes that the garbage has gone, and only some writes remain. */
  void compacted(BitSet remaining) {
    innermost = 0;
    for (int i = 0, write = 0; i < positions.size(); i++) {
      for (; write < positions.getInt(i); write++) {
        innermost += remaining.get(write) ? 1 : 0;
      }
      positions.setInt(i, innermost);
    }
    garbageBytes = 0;
  }

  private int countUpTo(int write) {
    int low = 0;
    int high = positions.size();
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (positions.getInt(middle) <= write) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
