package dev.nomt4j.internal.commit;

import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.read.LoggedChanges;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The next version of the trees, made from any number of changes in bounded memory. They are hashed
 * and written a batch at a time, and nobody sees them until they are installed. The caller has the
 * {@link PageLock}.
 */
final class StreamedTrees {
  private final OverlayStore overlays;
  private final Checkpointer checkpointer;
  private final StateView start;
  private final long batchBytes;
  private final long indexBytes;
  private StoredTrees trees;
  private PendingBlock batch;
  private Root root;
  private long keyCount;

  /** Starts from a view of a head that has no layers. */
  StreamedTrees(
      OverlayStore overlays, Checkpointer checkpointer, StateView start, long memoryBytes) {
    this.overlays = overlays;
    this.checkpointer = checkpointer;
    this.start = start;
    batchBytes = memoryBytes / 4;
    indexBytes = memoryBytes - batchBytes;
    trees = start.trees();
    root = start.head().root();
    keyCount = start.top().keyCount();
    batch = overlays.newBlockForReplay();
    checkpointer.beginVersion();
  }

  /**
   * Applies one side of some records, of which the last to have a key counts. As many as memory
   * allows are merged and applied in key order, so that one batch rewrites neighbouring leaves.
   */
  void apply(LogReader log, LogReader.Cells side, Iterator<RecordHeader> records) {
    while (records.hasNext()) {
      LoggedChanges group = new LoggedChanges(log, side, overlays.keyHash(), 0);
      do {
        group.add(records.next());
      } while (records.hasNext() && group.indexBytes() < indexBytes);
      group.forEach((space, key, cell, prior) -> write(space, key, cell));
    }
  }

  private void write(Space space, byte[] key, byte @Nullable [] cell) {
    batch.write(space, key, cell);
    if (batch.heapToHash() > batchBytes) {
      flush();
    }
  }

  /** Writes what is left, and returns the root. */
  Root finish() {
    flush();
    return root;
  }

  /** Makes the finished trees durable, and the head. The point's key count is filled in. */
  void install(CommitPoint point) {
    checkpointer.installAsHead(trees.roots(), point.withKeyCount(keyCount));
  }

  private void flush() {
    try (StateView before = start.instead(trees);
        PendingBlock full = batch) {
      root = full.root(before, 0);
      FrozenOverlay frozen = full.freeze(before, 0, List.of());
      keyCount += frozen.keyCount() - before.top().keyCount();
      Layer layer = Objects.requireNonNull(frozen.content()).layer();
      trees = checkpointer.writeTrees(trees, space -> List.of(layer.run(space)), () -> {});
    }
    batch = overlays.newBlockForReplay();
  }
}
