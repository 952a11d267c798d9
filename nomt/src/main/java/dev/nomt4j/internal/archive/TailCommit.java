package dev.nomt4j.internal.archive;

import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import org.jspecify.annotations.Nullable;

/**
 * A commit or an amendment, as the archive needs it. It shares the runs of the state and aux with
 * its layer. Of the trie's pages it keeps only {@linkplain RowPatch patches}, a fifth of their
 * size.
 *
 * @param entry where its record is, and the root before it
 * @param isAmendment whether it keeps the height, and so counts as part of that height's commit
 */
public record TailCommit(
    long height,
    CommitEntry entry,
    boolean isAmendment,
    SortedRun state,
    SortedRun aux,
    SortedRun patches) {

  /** Takes the changes of a layer, in a trie that has pages above so many keys. */
  public static TailCommit of(
      long height, CommitEntry entry, boolean isAmendment, Layer layer, int threshold) {
    Changes patches =
        RowPatch.ofBlock(
            layer.run(Space.STATE).changes(), layer.run(Space.TRIE).changes(), threshold);
    return new TailCommit(
        height,
        entry,
        isAmendment,
        layer.run(Space.STATE),
        layer.run(Space.AUX),
        new SortedRun(Space.TRIE, patches, layer.blobs()));
  }

  Changes changes(Space space) {
    return run(space).changes();
  }

  /** Returns the cell that a change leaves, in a new array. Only a patch needs the one before. */
  byte @Nullable [] cellAfter(Space space, int index, byte @Nullable [] before) {
    Changes changes = changes(space);
    if (space == Space.TRIE) {
      return RowPatch.apply(before, changes.bytes(), changes.cellOffset(index));
    }
    return changes.cellLength(index) == Changes.ABSENT ? null : run(space).copyOfCell(index);
  }

  /** Does the same, but a long cell is not copied, and must not be changed. */
  byte @Nullable [] sharedCellAfter(Space space, int index, byte @Nullable [] before) {
    Changes changes = changes(space);
    return changes.isBlob(index)
        ? run(space).blobs().get(changes.blobNumber(index), changes.cellLength(index))
        : cellAfter(space, index, before);
  }

  /** Returns a bit for each child of a trie page that a change replaces, or all for a cell. */
  int replaced(Space space, int index) {
    Changes changes = changes(space);
    return space == Space.TRIE
        ? RowPatch.mask(changes.bytes(), changes.cellOffset(index))
        : RowPatch.ALL_CHILDREN;
  }

  long sizeBytes() {
    return state.sizeBytes() + aux.sizeBytes() + patches.changes().heapBytes();
  }

  private SortedRun run(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : patches;
  }
}
