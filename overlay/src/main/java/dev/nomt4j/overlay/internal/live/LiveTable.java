package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.KeySort;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One space's writes in a live overlay: a journal in flat arrays, and a hash table from each key to
 * its latest write. Undoing pops the journal. Since keys leave the table in the reverse of the
 * order they came in, clearing a slot never breaks a probe sequence.
 */
final class LiveTable implements KeySort.Keys {
  static final int NONE = -1;

  // The fields of a write. Its key is followed in the arena by its cell, or by a blob's lead.
  private static final int OFFSET = 0;
  private static final int KEY_LENGTH = 1;
  private static final int CELL_LENGTH = 2;
  private static final int BLOB = 3;
  private static final int HASH = 4;
  private static final int PREVIOUS = 5;
  private static final int NEXT = 6;
  private static final int FIELDS = 7;

  /** What a write takes beyond its bytes, in a journal that has room to grow. */
  private static final int WRITE_BYTES = 48;

  private static final int WRITE_MASK = (1 << KeySort.NUMBER_BITS) - 1;

  /** From here on the arena grows by half, since the old and the new one must both fit. */
  private static final int LARGE_ARENA_BYTES = 2 << 20;

  private final Space space;
  private final Blobs blobs;
  private byte[] arena;
  private int arenaBytes;
  private int slackBytes;
  private int[] writes;
  private int size;

  /** Each is 8 bits of a key's hash above 24 of its latest write plus one, or else 0. */
  private int[] slots;

  private int keyCount;

  LiveTable(Space space, Blobs blobs) {
    this(space, blobs, 256, 4, 2);
  }

  private LiveTable(Space space, Blobs blobs, int arenaBytes, int writeCount, int keyCount) {
    this.space = space;
    this.blobs = blobs;
    arena = new byte[arenaBytes];
    writes = new int[writeCount * FIELDS];
    slots = new int[4 * Integer.highestOneBit(keyCount | 1)];
  }

  /** Returns the number of writes in the journal. */
  int size() {
    return size;
  }

  int keyCount() {
    return keyCount;
  }

  int arenaBytes() {
    return arenaBytes;
  }

  /** Returns how much of the arena was left unused when shorter cells overwrote longer ones. */
  int slackBytes() {
    return slackBytes;
  }

  /** Returns what the journal takes, without long cells. */
  long sizeBytes() {
    return arenaBytes + (long) WRITE_BYTES * size;
  }

  /** Returns what one write takes, with its long cell. */
  long weightBytes(int write) {
    int blobBytes = field(write, BLOB) == NONE ? 0 : cellLength(write);
    return (long) WRITE_BYTES + length(write) + storedBytes(write) + blobBytes;
  }

  boolean needsLargeArenaFor(int bytes) {
    return bytes > arena.length - arenaBytes && arenaBytes >= LARGE_ARENA_BYTES;
  }

  byte[] key(int write) {
    return Arrays.copyOfRange(arena, offset(write), offset(write) + length(write));
  }

  int cellLength(int write) {
    return field(write, CELL_LENGTH);
  }

  boolean isDelete(int write) {
    return cellLength(write) == Changes.ABSENT;
  }

  /** Returns the latest write to a key, or {@link #NONE}. */
  int find(byte[] key, long hash) {
    return writeAt(slotOf(key, 0, key.length, (int) hash));
  }

  /** Returns the value that a write puts, in a new array, or null if it deletes. */
  byte @Nullable [] value(int write) {
    int length = field(write, CELL_LENGTH);
    if (length == Changes.ABSENT) {
      return null;
    }
    int header = space.headerBytes(length);
    int cell = offset(write) + length(write);
    return field(write, BLOB) == NONE
        ? Arrays.copyOfRange(arena, cell + header, cell + length)
        : Arrays.copyOfRange(blobs.get(field(write, BLOB), length), header, length);
  }

  /**
   * Records a write. A null cell deletes; a long one passes to the blobs. Writes from {@code
   * firstUnseen} on are known to no savepoint and no scan, and so may be overwritten.
   *
   * @return the write that this one replaces, if that stays in the journal, or {@link #NONE}
   */
  int write(byte[] key, long hash, byte @Nullable [] cell, int firstUnseen) {
    int length = cell == null ? Changes.ABSENT : cell.length;
    boolean isBlob = blobs.takes(length);
    reserve(key.length + storedBytes(length, isBlob));
    int blob = cell != null && isBlob ? blobs.add(cell) : NONE;
    int slot = slotOf(key, 0, key.length, (int) hash);
    int write = writeAt(slot);
    int stored = storedBytes(length, isBlob);
    int replaced = NONE;
    if (write >= firstUnseen && stored <= storedBytes(write)) {
      slackBytes += storedBytes(write) - stored;
      discardBlob(write);
    } else {
      replaced = write;
      write = append(slot, key, 0, key.length, stored, (int) hash);
    }
    writes[write * FIELDS + CELL_LENGTH] = length;
    writes[write * FIELDS + BLOB] = blob;
    if (cell != null) {
      System.arraycopy(cell, 0, arena, offset(write) + key.length, stored);
    }
    return replaced;
  }

  /** Undoes the last write, and returns the one that it had replaced, or {@link #NONE}. */
  int undoLast() {
    int write = size - 1;
    discardBlob(write);
    int previous = field(write, PREVIOUS);
    int hash = field(write, HASH);
    int slot = slotOf(arena, offset(write), length(write), hash);
    if (previous == NONE) {
      slots[slot] = 0;
      keyCount--;
    } else {
      slots[slot] = slot(hash, previous);
      writes[previous * FIELDS + NEXT] = Integer.MAX_VALUE;
    }
    slackBytes -= arenaBytes - offset(write) - length(write) - storedBytes(write);
    arenaBytes = offset(write);
    size = write;
    return previous;
  }

  /** Returns a table with only the last write to each key before each savepoint, and moves them. */
  LiveTable compacted(Savepoints savepoints) {
    BitSet needed = new BitSet(size);
    int bytes = 0;
    for (int write = 0, end = 0; write < size; write++) {
      end = write < end ? end : savepoints.after(write);
      if (field(write, NEXT) >= end) {
        needed.set(write);
        bytes += length(write) + storedBytes(write);
      }
    }
    int count = needed.cardinality();
    LiveTable table =
        new LiveTable(space, blobs, bytes + bytes / 4, count + count / 4 + 1, keyCount);
    for (int write = 0; write < size; write++) {
      if (needed.get(write)) {
        table.copy(this, write);
      } else {
        discardBlob(write);
      }
    }
    savepoints.compacted(needed);
    return table;
  }

  /** Returns the net effect of a range of writes, which refers to this table's blobs. */
  SortedRun sorted(int from, int to) {
    return sorted(from, to, blobs, number -> number);
  }

  /** Returns the same in a run that keeps its own long cells, whatever becomes of the writes. */
  SortedRun sortedForScans(int from, int to) {
    Blobs own = new Blobs(null, Integer.MAX_VALUE);
    return sorted(from, to, own, number -> own.borrow(blobs, number));
  }

  private SortedRun sorted(int from, int to, Blobs runBlobs, IntUnaryOperator numberInRun) {
    int[] order = new int[to - from];
    int count = 0;
    int totalBytes = 0;
    for (int write = from; write < to; write++) {
      if (field(write, NEXT) >= to) {
        order[count++] = write;
        totalBytes +=
            Changes.Builder.entryBytes(
                length(write), field(write, CELL_LENGTH), field(write, BLOB) != NONE);
      }
    }
    KeySort.sort(this, order, 0, count);
    Changes.Builder changes = new Changes.Builder(count, totalBytes);
    for (int i = 0; i < count; i++) {
      int write = order[i];
      int key = offset(write);
      int cellLength = field(write, CELL_LENGTH);
      if (field(write, BLOB) == NONE) {
        changes.add(arena, key, length(write), arena, key + length(write), cellLength);
      } else {
        changes.addBlob(
            arena, key, length(write), cellLength, numberInRun.applyAsInt(field(write, BLOB)));
      }
    }
    return new SortedRun(space, changes.build(), runBlobs);
  }

  @Override
  public byte[] bytes(int write) {
    return arena;
  }

  @Override
  public int offset(int write) {
    return field(write, OFFSET);
  }

  @Override
  public int length(int write) {
    return field(write, KEY_LENGTH);
  }

  private void copy(LiveTable source, int write) {
    int key = source.offset(write);
    int keyLength = source.length(write);
    int stored = source.storedBytes(write);
    int hash = source.field(write, HASH);
    int slot = slotOf(source.arena, key, keyLength, hash);
    int copy = append(slot, source.arena, key, keyLength, stored, hash);
    writes[copy * FIELDS + CELL_LENGTH] = source.field(write, CELL_LENGTH);
    writes[copy * FIELDS + BLOB] = source.field(write, BLOB);
    System.arraycopy(source.arena, key + keyLength, arena, offset(copy) + keyLength, stored);
  }

  private int append(int slot, byte[] key, int offset, int length, int storedBytes, int hash) {
    int write = size++;
    int previous = writeAt(slot);
    int at = write * FIELDS;
    writes[at + OFFSET] = arenaBytes;
    writes[at + KEY_LENGTH] = length;
    writes[at + HASH] = hash;
    writes[at + PREVIOUS] = previous;
    writes[at + NEXT] = Integer.MAX_VALUE;
    if (previous == NONE) {
      keyCount++;
    } else {
      writes[previous * FIELDS + NEXT] = write;
    }
    slots[slot] = slot(hash, write);
    System.arraycopy(key, offset, arena, arenaBytes, length);
    arenaBytes += length + storedBytes;
    return write;
  }

  /** Returns the slot that has a key, or else the empty one where it would go. */
  private int slotOf(byte[] key, int offset, int length, int hash) {
    int mask = slots.length - 1;
    for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
      int word = slots[slot];
      if (word == 0) {
        return slot;
      }
      if (((word ^ hash) & ~WRITE_MASK) == 0) {
        int write = writeAt(slot);
        int from = offset(write);
        if (Arrays.equals(arena, from, from + length(write), key, offset, offset + length)) {
          return slot;
        }
      }
    }
  }

  /** Makes room for one more write, so that running out of memory leaves none half done. */
  private void reserve(int bytes) {
    try {
      grow(bytes);
    } catch (OutOfMemoryError e) {
      throw HeapLimit.fragmented(e);
    }
  }

  private void grow(int bytes) {
    if (bytes > arena.length - arenaBytes) {
      int needed = arenaBytes + bytes;
      arena = Arrays.copyOf(arena, needed + (needed < LARGE_ARENA_BYTES ? needed : needed / 2));
    }
    if (size * FIELDS == writes.length) {
      writes = Arrays.copyOf(writes, 2 * writes.length);
    }
    if (2 * keyCount >= slots.length) {
      slots = new int[2 * slots.length];
      for (int write = 0; write < size; write++) {
        int hash = field(write, HASH);
        slots[slotOf(arena, offset(write), length(write), hash)] = slot(hash, write);
      }
    }
  }

  private void discardBlob(int write) {
    if (field(write, BLOB) != NONE) {
      blobs.discard(field(write, BLOB));
    }
  }

  private int storedBytes(int write) {
    return storedBytes(field(write, CELL_LENGTH), field(write, BLOB) != NONE);
  }

  private static int storedBytes(int cellLength, boolean blob) {
    return blob ? Changes.LEAD_BYTES : Math.max(cellLength, 0);
  }

  private int field(int write, int field) {
    return writes[write * FIELDS + field];
  }

  private int writeAt(int slot) {
    return (slots[slot] & WRITE_MASK) - 1;
  }

  private static int slot(int hash, int write) {
    return (hash & ~WRITE_MASK) | (write + 1);
  }
}
