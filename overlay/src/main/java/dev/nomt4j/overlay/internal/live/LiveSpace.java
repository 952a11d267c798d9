package dev.nomt4j.overlay.internal.live;

import static dev.nomt4j.trie.internal.keys.Changes.LEAD_BYTES;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.List;
import org.agrona.collections.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One space of a {@link LiveOverlay}: its writes, where the open savepoints lie among them, and the
 * sorted runs that scans read.
 *
 * <p>Runs are made only when a scan asks, from the writes since the last one, and merge as in a
 * binary counter. A run never spans a savepoint, so undoing drops whole runs and re-sorts nothing.
 */
public final class LiveSpace {
  /** The most writes that are held: the latest to each key, and those that a savepoint keeps. */
  public static final int MAX_WRITES = 1 << 23;

  /** The most bytes of keys and short values. */
  public static final int MAX_BYTES = 1 << 30;

  private static final int MIN_GARBAGE_WRITES = 1024;

  // Beyond its bytes: a write's place in the journal, and a key's in the table, sort and index.
  private static final int WRITE_BYTES = 48;
  private static final int FREEZE_BYTES = 120;

  private record Sorted(int from, int to, SortedRun run) {}

  private final Blobs blobs;
  private final List<Sorted> runs = new ArrayList<>();
  private LiveTable table;

  /** For each open savepoint, the number of writes before it. */
  private final IntArrayList savepoints = new IntArrayList();

  /** The writes before this one may be in a run that a scan still reads. */
  private int scanned;

  LiveSpace(Space space, Blobs blobs) {
    this.blobs = blobs;
    table = new LiveTable(space, blobs);
  }

  /** Returns a handle on the latest write to a key, or a negative number. */
  public int find(byte[] key, long hash) {
    return table.find(key, hash);
  }

  /** Returns the value that a write puts, in a new array, or null if it deletes. */
  public byte @Nullable [] value(int write) {
    return table.value(write);
  }

  /** Tells whether a write would keep a cell of this length rather than copy it. */
  public boolean keeps(int cellLength) {
    return blobs.takes(cellLength);
  }

  /**
   * Puts a cell, or deletes if it is null.
   *
   * @throws IllegalStateException past the limits, having changed nothing
   */
  void write(byte[] key, long hash, byte @Nullable [] cell) {
    int bytes = key.length + (cell == null ? 0 : keeps(cell.length) ? LEAD_BYTES : cell.length);
    if (savepoints.isEmpty()) {
      collectGarbage(!hasRoomFor(bytes));
    }
    if (!hasRoomFor(bytes)) {
      throw new IllegalStateException(
          "a block is limited to %d changes and %d bytes of keys and short values in each space"
              .formatted(MAX_WRITES, MAX_BYTES));
    }
    int saved = savepoints.isEmpty() ? 0 : savepoints.getInt(savepoints.size() - 1);
    table.write(key, hash, cell, Math.max(saved, scanned));
  }

  /** Returns the writes so far as runs, oldest first, which later writes do not disturb. */
  public List<SortedRun> runs() {
    int from = runs.isEmpty() ? 0 : runs.get(runs.size() - 1).to();
    for (int i = 0; i <= savepoints.size(); i++) {
      int to = i < savepoints.size() ? savepoints.getInt(i) : table.size();
      if (to > from) {
        addRun(from, to, i == 0 ? 0 : savepoints.getInt(i - 1));
        from = to;
      }
    }
    scanned = table.size();
    List<SortedRun> result = new ArrayList<>(runs.size());
    for (Sorted sorted : runs) {
      result.add(sorted.run());
    }
    return result;
  }

  public int keyCount() {
    return table.keyCount();
  }

  /** Returns the net effect of all writes. */
  public SortedRun sorted() {
    return table.sorted(0, table.size());
  }

  /** Estimates the heap that these writes will take at their peak, which is while they freeze. */
  long heapToFreeze() {
    return 3L * table.arenaBytes()
        + (long) WRITE_BYTES * table.size()
        + (long) FREEZE_BYTES * table.keyCount();
  }

  void savepoint() {
    if (savepoints.isEmpty()) {
      collectGarbage(false);
    }
    savepoints.addInt(table.size());
  }

  /** Forgets all savepoints but the first {@code count}. */
  void keepSavepoints(int count) {
    while (savepoints.size() > count) {
      savepoints.removeAt(savepoints.size() - 1);
    }
  }

  /** Undoes the writes since the latest savepoint. */
  void undo() {
    int size = savepoints.getInt(savepoints.size() - 1);
    table.truncate(size, scanned);
    while (!runs.isEmpty() && runs.get(runs.size() - 1).to() > size) {
      runs.remove(runs.size() - 1);
    }
    scanned = Math.min(scanned, size);
  }

  private void addRun(int firstWrite, int to, int floor) {
    int from = firstWrite;
    while (!runs.isEmpty()) {
      Sorted last = runs.get(runs.size() - 1);
      if (last.from() < floor || last.to() - last.from() > 2 * (to - from)) {
        break;
      }
      from = runs.remove(runs.size() - 1).from();
    }
    runs.add(new Sorted(from, to, table.sorted(from, to)));
  }

  private boolean hasRoomFor(int bytes) {
    return table.size() < MAX_WRITES && table.arenaBytes() + bytes <= MAX_BYTES;
  }

  private void collectGarbage(boolean full) {
    int garbage = table.size() - table.keyCount();
    if (garbage > (full ? table.size() / 16 : table.keyCount() + MIN_GARBAGE_WRITES)) {
      table = table.compacted(scanned);
      scanned = scanned == 0 ? 0 : table.size();
      runs.clear();
    }
  }
}
