package dev.nomt4j.overlay.internal.live;

import dev.nomt4j.overlay.internal.layer.Blobs;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.layer.Spill;
import dev.nomt4j.trie.internal.keys.Changes;
import org.jspecify.annotations.Nullable;

/** The writes of a session, to both spaces, with nested savepoints. For one thread at a time. */
public final class LiveOverlay {
  /** A block that needs more would run the JVM out of memory, on whichever thread asked next. */
  private static final long HEAP_LIMIT_BYTES = Runtime.getRuntime().maxMemory() / 3 * 2;

  private final long heapLimitBytes;
  private final Blobs blobs;
  private final LiveSpace state;
  private final LiveSpace aux;

  public LiveOverlay(@Nullable Spill spill) {
    this(
        new Blobs(spill, spill == null ? Blobs.USUAL_MIN_BYTES : Blobs.LOWEST_MIN_BYTES),
        HEAP_LIMIT_BYTES);
  }

  private LiveOverlay(Blobs blobs, long heapLimitBytes) {
    this.heapLimitBytes = heapLimitBytes;
    this.blobs = blobs;
    state = new LiveSpace(Space.STATE, blobs);
    aux = new LiveSpace(Space.AUX, blobs);
  }

  /** Returns an overlay that has room for any block that was once accepted. */
  public static LiveOverlay forReplay() {
    return new LiveOverlay(new Blobs(null, Blobs.LOWEST_MIN_BYTES), Long.MAX_VALUE);
  }

  public LiveSpace space(Space space) {
    return space == Space.STATE ? state : aux;
  }

  /**
   * Puts a cell, or deletes if it is null. A cell that the space keeps passes to it.
   *
   * @throws IllegalStateException past the limits, having changed nothing
   */
  public void write(Space space, byte[] key, long hash, byte @Nullable [] cell) {
    long needed = heapToFreeze();
    if (needed + (cell == null || blobs.isSpilled() ? 0 : cell.length) > heapLimitBytes) {
      throw new IllegalStateException(
          "a block is limited to two thirds of the heap, %d MiB here: "
                  .formatted(heapLimitBytes >> 20)
              + "raise -Xmx, split the block, or let long values spill");
    }
    space(space).write(key, hash, cell);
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
    if (!blobs.tryRetain()) {
      throw new IllegalStateException("the session is closed");
    }
    return new Layer(
        sequence, stateChanges, auxChanges, new SortedRun(Space.TRIE, triePages, blobs));
  }

  /** Lets go of the blobs. It is called once, on any thread, when nobody reads them from here. */
  public void release() {
    blobs.release();
  }
}
