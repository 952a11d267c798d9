package dev.nomt4j.overlay.internal.live;

import static dev.nomt4j.trie.internal.keys.Changes.LEAD_BYTES;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.EmptyRange;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource.LeafSink;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One space of a {@link LiveOverlay}. It keeps a {@link LiveTable} in step with its {@link
 * Savepoints} and with what scans need, and compacts the table when half of it is garbage.
 */
public final class LiveSpace {
  /** The most writes that are held: the latest to each key, and those that a savepoint keeps. */
  public static final int MAX_WRITES = 1 << 23;

  /** The most bytes of keys and short values. */
  public static final int MAX_BYTES = 1 << 30;

  /** A scan looks for a gap after each so many deletes, and fewer are not worth remembering. */
  public static final int GAP_DELETES = 16;

  private static final int MIN_GAPS = 4096;
  private static final int MIN_GARBAGE_BYTES = 64 << 10;

  /** A key's place in the hash table, the sort, the trie's update and the ancestor index. */
  private static final int FREEZE_BYTES = 120;

  /**
   * The writes up to some moment, which later ones do not disturb.
   *
   * @param runs oldest first
   * @param number is the same only for versions that have the same writes
   * @param writeCount the length of the journal then
   */
  public record Version(List<SortedRun> runs, long number, int writeCount) {}

  private final Blobs blobs;
  private final Savepoints savepoints = new Savepoints();
  private final ScanRuns runs = new ScanRuns(savepoints);
  private final Gaps gaps = new Gaps();
  private LiveTable table;

  /** The writes before this one belong to a version, so they are not overwritten in place. */
  private int scanned;

  private long versionNumber;

  /** The oldest version whose journal has only grown since. */
  private long firstIntactVersion;

  private int longestGapDeletes;

  LiveSpace(Space space, Blobs blobs) {
    this.blobs = blobs;
    table = new LiveTable(space, blobs);
  }

  /** Returns a handle on the latest write to a key, until the next change, or a negative number. */
  public int find(byte[] key, long hash) {
    return table.find(key, hash);
  }

  /** Returns the value that a write puts, in a new array, or null if it deletes. */
  public byte @Nullable [] value(int write) {
    return table.value(write);
  }

  /** Passes on a write as the trie reads it. A delete has the length of an absent cell. */
  public void leaf(int write, LeafSink sink) {
    sink.accept(0, table.bytes(write), table.offset(write), table.cellLength(write));
  }

  /** Returns how many keys have been written. */
  public int keyCount() {
    return table.keyCount();
  }

  /** Tells whether a write would keep a cell of this length rather than copy it. */
  public boolean keeps(int cellLength) {
    return blobs.takes(cellLength);
  }

  /** Adds the keys that {@link #undo} would change, some perhaps twice. */
  public void addKeysSinceSavepoint(KeyList keys) {
    for (int write = savepoints.innermost(); write < table.size(); write++) {
      keys.add(table.bytes(write), table.offset(write), table.length(write));
    }
  }

  /** Returns the writes so far, for a scan. */
  public Version version() {
    if (scanned < table.size()) {
      scanned = table.size();
      versionNumber++;
    }
    return new Version(runs.of(table), versionNumber, scanned);
  }

  /** Returns the far end of the gap that a scan has reached at a bound, or else the same array. */
  public byte[] leap(Version version, byte[] bound, boolean reverse) {
    return gaps.leap(bound, reverse, version.number());
  }

  /**
   * Notes that a scan passed so many deletes, and no value, from one bound up to another, in these
   * writes or the state below them. The bounds must never change.
   */
  public void addGap(Version version, byte[] low, byte[] high, int deletes) {
    if (version.number() < firstIntactVersion || table.size() - version.writeCount() > deletes) {
      return; // What has happened since is unknown, or is more work than the gap would save.
    }
    longestGapDeletes = Math.max(longestGapDeletes, deletes);
    gaps.add(low, high, version.number());
    for (int write = version.writeCount(); write < table.size(); write++) {
      if (!table.isDelete(write)) {
        splitGap(table.key(write));
      }
    }
    limitGaps();
  }

  /** Returns the net effect of all writes, until the next change. */
  public SortedRun sorted() {
    runs.truncate(0); // The heap may have room for only one sorted copy.
    return table.sorted(0, table.size());
  }

  /**
   * Puts a cell, or deletes if it is null.
   *
   * @throws IllegalStateException past the limits, having changed nothing
   */
  void write(byte[] key, long hash, byte @Nullable [] cell) {
    int bytes = key.length + (cell == null ? 0 : keeps(cell.length) ? LEAD_BYTES : cell.length);
    if (!hasRoomFor(bytes)) {
      makeRoomFor(bytes);
    }
    if (scanned > 0 && table.needsLargeArenaFor(bytes)) {
      runs.truncate(0); // The old arena and the new one take their room for a moment.
    }
    if (gaps.count() > 0 && cell != null) {
      splitGap(key);
    }
    int replaced = table.write(key, hash, cell, Math.max(savepoints.innermost(), scanned));
    if (replaced != LiveTable.NONE) {
      savepoints.replaced(replaced, table.weightBytes(replaced));
      collectGarbage(2);
    }
  }

  /** Takes over a gap of the state below, before the first write. */
  void inherit(EmptyRange gap) {
    gaps.add(gap.low(), gap.high(), -1);
  }

  void passOnGaps(Space space, List<EmptyRange> ranges) {
    gaps.passOn(space, ranges);
  }

  /** Estimates the heap that these writes will take at their peak, which is while they freeze. */
  long heapToFreeze() {
    return 2L * table.arenaBytes() + table.sizeBytes() + (long) FREEZE_BYTES * table.keyCount();
  }

  void savepoint() {
    savepoints.open(table.size());
  }

  /** Forgets all savepoints but the first {@code count}. */
  void keepSavepoints(int count) {
    savepoints.keep(count);
    collectGarbage(2);
  }

  /** Undoes the writes since the latest savepoint. */
  void undo() {
    int size = savepoints.innermost();
    if (size == table.size()) {
      return;
    }
    for (int write = size; write < table.size(); write++) {
      if (gaps.count() > 0 && table.isDelete(write)) {
        splitGap(table.key(write));
      }
    }
    while (table.size() > size) {
      int restored = table.undoLast();
      if (restored != LiveTable.NONE) {
        savepoints.restored(restored, table.weightBytes(restored));
      }
    }
    forgetVersionsPast(size);
  }

  /** Drops the garbage before a write is refused, unless there is too little to pay for that. */
  void makeRoom() {
    collectGarbage(16);
  }

  private void makeRoomFor(int bytes) {
    makeRoom();
    if (!hasRoomFor(bytes)) {
      throw new IllegalStateException(
          "a block is limited to %d changes and %d bytes of keys and short values in each space"
              .formatted(MAX_WRITES, MAX_BYTES));
    }
  }

  private boolean hasRoomFor(int bytes) {
    return table.size() < MAX_WRITES && table.arenaBytes() + bytes <= MAX_BYTES;
  }

  /** Compacts if the garbage, long cells included, outweighs such a part of what that must read. */
  private void collectGarbage(int part) {
    long garbageBytes = savepoints.garbageBytes() + table.slackBytes();
    long workBytes = table.sizeBytes() + (long) Long.BYTES * savepoints.count();
    if (garbageBytes > workBytes / part + MIN_GARBAGE_BYTES) {
      forgetVersionsPast(0);
      table = table.compacted(savepoints);
    }
  }

  /** Prepares for the journal to be different from some write on. */
  private void forgetVersionsPast(int size) {
    runs.truncate(size);
    scanned = Math.min(scanned, size);
    firstIntactVersion = ++versionNumber;
  }

  private void splitGap(byte[] key) {
    gaps.split(key);
    limitGaps();
  }

  /** Puts and undoing can cut a gap into any number. This many have paid for finding it again. */
  private void limitGaps() {
    if (gaps.count() > MIN_GAPS + (table.size() + (long) longestGapDeletes) / GAP_DELETES) {
      gaps.clear();
    }
  }
}
