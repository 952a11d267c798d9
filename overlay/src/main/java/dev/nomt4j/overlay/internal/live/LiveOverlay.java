package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.EmptyRange;
import dev.nomt4j.overlay.internal.layer.Footprint;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The writes of a session, to both spaces, with nested savepoints. For one thread at a time. */
public final class LiveOverlay {
  /** More than any key with a short cell adds to the estimate. */
  private static final int SHORT_WRITE_BYTES = 8 << 10;

  private final HeapLimit limit;
  private final Blobs blobs;
  private final LiveSpace state;
  private final LiveSpace aux;

  /** What the copies of the longest cell so far take, while it is written or read back. */
  private long passingBytes;

  /** So many short writes are sure to fit, which spares most of them the estimate. */
  private long safeWrites;

  public LiveOverlay(@Nullable Spill spill) {
    this(spill, HeapLimit.beside(0, 0));
  }

  public LiveOverlay(@Nullable Spill spill, HeapLimit limit) {
    this(new Blobs(spill, spill == null ? Blobs.USUAL_MIN_BYTES : Blobs.LOWEST_MIN_BYTES), limit);
  }

  private LiveOverlay(Blobs blobs, HeapLimit limit) {
    this.limit = limit;
    this.blobs = blobs;
    state = new LiveSpace(Space.STATE, blobs);
    aux = new LiveSpace(Space.AUX, blobs);
  }

  /** Returns an overlay that has room for any block that was once accepted. */
  public static LiveOverlay forReplay() {
    return new LiveOverlay(new Blobs(null, Blobs.LOWEST_MIN_BYTES), HeapLimit.NONE);
  }

  public LiveSpace space(Space space) {
    return space == Space.STATE ? state : aux;
  }

  /** Lets scans leap over the gaps of the state below. It is called before the first write. */
  public void inherit(List<EmptyRange> gaps) {
    for (EmptyRange gap : gaps) {
      space(gap.space()).inherit(gap);
    }
  }

  /**
   * Puts a cell, or deletes if it is null. A cell that the space keeps passes to it.
   *
   * @throws IllegalStateException past the limits, having changed nothing
   */
  public void write(Space space, byte[] key, long hash, byte @Nullable [] cell) {
    int length = cell == null ? 0 : cell.length;
    if (--safeWrites < 0 || blobs.takes(length)) {
      ensureRoom(length);
    }
    space(space).write(key, hash, cell);
  }

  /**
   * Checks that the heap has room for one more cell, which need not have been made yet.
   *
   * @throws IllegalStateException if not
   */
  public void ensureRoom(int cellLength) {
    long cellBytes = cellLength;
    long passing = passingBytes;
    if (blobs.takes(cellLength)) {
      long footprint = Footprint.ofArray(cellLength);
      boolean spills = blobs.spills(cellLength);
      cellBytes = spills ? 0 : footprint;
      // Beside the caller's copy: the cell until it has spilled, or else a hole too short for it.
      long extra = spills ? footprint : Math.min(footprint, blobs.heapBytes());
      passing = Math.max(passing, footprint + extra);
    }
    if (spareBytes(cellBytes, passing) < 0) {
      state.makeRoom();
      aux.makeRoom();
      if (spareBytes(cellBytes, passing) < 0) {
        throw limit.refusal(blobs.heapBytes(), passing);
      }
    }
    passingBytes = passing;
    safeWrites = spareBytes(cellBytes, passing) / SHORT_WRITE_BYTES - 1;
  }

  /** Tells whether the limit leaves room for what is kept between previews of the root. */
  public boolean hasRoomForPreviews() {
    return limit.spareBytes(2 * stateBytes() + aux.heapToFreeze(), blobs.heapBytes(), passingBytes)
        >= 0;
  }

  /** Estimates the heap that these writes will take at their peak, which is while they freeze. */
  public long heapToFreeze() {
    return state.heapToFreeze() + aux.heapToFreeze() + blobs.heapBytes();
  }

  /** Opens a savepoint inside those that are open. */
  public void savepoint() {
    state.savepoint();
    aux.savepoint();
  }

  /** Keeps only the outermost {@code count} savepoints. No write is undone. */
  public void keepSavepoints(int count) {
    state.keepSavepoints(count);
    aux.keepSavepoints(count);
  }

  /** Undoes the writes since the innermost savepoint, which stays open. */
  public void undo() {
    state.undo();
    aux.undo();
  }

  /** Returns a run with no changes, for a layer whose readers need nothing of a space. */
  public SortedRun unchanged(Space space) {
    return new SortedRun(space, Changes.EMPTY, blobs);
  }

  /**
   * Returns a layer of some runs of these writes and the trie pages that follow from them. The
   * layer holds the blobs too, until it is released.
   */
  public Layer freeze(
      long sequence, SortedRun stateChanges, SortedRun auxChanges, Changes triePages) {
    List<EmptyRange> gaps = new ArrayList<>();
    state.passOnGaps(Space.STATE, gaps);
    aux.passOnGaps(Space.AUX, gaps);
    if (!blobs.tryRetain()) {
      throw new IllegalStateException("the session is closed");
    }
    Layer layer =
        new Layer(sequence, stateChanges, auxChanges, new SortedRun(Space.TRIE, triePages, blobs));
    layer.gaps = gaps;
    return layer;
  }

  /** Lets go of the blobs. It is called once, on any thread, when nobody reads them from here. */
  public void release() {
    blobs.release();
  }

  private long spareBytes(long cellBytes, long passing) {
    return limit.spareBytes(
        stateBytes() + aux.heapToFreeze(), blobs.heapBytes() + cellBytes, passing);
  }

  private long stateBytes() {
    return state.heapToFreeze() + limit.pageBytes(state.keyCount());
  }
}
