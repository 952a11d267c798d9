package dev.nomt4j.internal.read;

import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A height of an {@link Archive}. It holds nothing of its own, whatever the height. */
final class ArchivedState implements IndirectState {
  /** Stands for a key's cell at the checkpoint, and is known by its identity. */
  private static final byte[] CHECKPOINTED = {};

  private final Archive archive;
  private final long height;
  private final StoredTrees trees;

  /** It also retains the cells that the archive's tail has spilled. */
  private final StateView head;

  private final StateView checkpoint;

  /** Takes over a view of the head. */
  ArchivedState(StateView head, long height) {
    this.head = head;
    this.height = height;
    trees = head.trees();
    archive = Objects.requireNonNull(trees.archive());
    checkpoint = head.instead(trees);
  }

  /** Most keys have not changed since a recent height, and the resident head has those at hand. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public byte @Nullable [] get(Space space, byte[] key, long hash) {
    if (space == Space.TRIE) {
      return cell(space, key);
    }
    if (archive.isInTail(height) && head.isAsCheckpointed(space, key)) {
      return head.get(space, key, hash);
    }
    byte[] cell = archive.cellAt(space, key, height, () -> CHECKPOINTED);
    if (cell == CHECKPOINTED) {
      return (head.isAsCheckpointed(space, key) ? head : checkpoint).get(space, key, hash);
    }
    return cell == null ? null : StateView.valueOf(space, cell);
  }

  @Override
  public void cells(Space space, KeyList keys, KeySelection selection, CellSink sink) {
    for (int i = 0; i < selection.size(); i++) {
      byte[] cell = cell(space, keys.key(selection.index(i)));
      if (cell != null) {
        sink.accept(selection.index(i), cell, 0, cell.length);
      }
    }
  }

  @Override
  public EntryCursor cursor(Space space, byte[] low, byte @Nullable [] high, boolean reverse) {
    return new PatchedCursor(
        archive.changesTo(height, space, low, high, reverse),
        new TreeCursor(trees.tree(space), low, high, reverse),
        reverse);
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    cells(Space.TRIE, keys, KeySelection.all(keys), sink);
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    PatchedLeaves.read(
        checkpoint,
        lows,
        highs,
        (low, high) -> archive.changesTo(height, Space.STATE, low, high, false),
        sink);
  }

  @Override
  public void close() {
    checkpoint.close();
    head.close();
  }

  private byte @Nullable [] cell(Space space, byte[] key) {
    return archive.cellAt(space, key, height, trees.tree(space));
  }
}
