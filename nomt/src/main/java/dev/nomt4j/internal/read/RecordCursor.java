package dev.nomt4j.internal.read;

import dev.nomt4j.internal.log.RecordIndex;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import org.jspecify.annotations.Nullable;

/** A place among the changes of one log record. Each move tells whether it has found a change. */
final class RecordCursor {
  /** Of two records that have a key, the one of higher rank counts. */
  final int rank;

  private final RecordIndex record;
  private final Space space;
  private int stretch;
  private Changes changes = Changes.EMPTY;
  private int index;
  private byte[] key = {};

  RecordCursor(RecordIndex record, Space space, int rank) {
    this.record = record;
    this.space = space;
    this.rank = rank;
  }

  boolean seekTo(byte[] wanted) {
    if (!load(record.stretchOf(space, wanted))) {
      return false;
    }
    index = changes.indexOf(wanted, 0, wanted.length);
    return index >= 0 && step(0);
  }

  /** Moves to the first change that is not below a bound. */
  boolean seekFrom(byte[] low) {
    if (!load(Math.max(0, record.stretchOf(space, low)))) {
      return false;
    }
    index = changes.lowerBound(low, 0, low.length);
    return step(0);
  }

  /** Moves to the last change below a bound, or with null to the last of all. */
  boolean seekBelow(byte @Nullable [] high) {
    if (!load(high == null ? record.stretchCount(space) - 1 : record.stretchOf(space, high))) {
      return false;
    }
    index = high == null ? changes.size() : changes.lowerBound(high, 0, high.length);
    return step(-1);
  }

  boolean step(int by) {
    index += by;
    if (index < 0 || index == changes.size()) {
      boolean back = index < 0;
      if (!load(back ? stretch - 1 : stretch + 1)) {
        return false;
      }
      index = back ? changes.size() - 1 : 0;
    }
    key = changes.key(index);
    return true;
  }

  /** Returns the key, which must not be changed. */
  byte[] key() {
    return key;
  }

  /** Returns the cell in a new array, or null for a delete. */
  byte @Nullable [] cell() {
    return record.cell(space, stretch, changes, index);
  }

  private boolean load(int number) {
    if (number < 0 || number >= record.stretchCount(space)) {
      return false;
    }
    changes = record.changes(space, number);
    stretch = number;
    return true;
  }
}
