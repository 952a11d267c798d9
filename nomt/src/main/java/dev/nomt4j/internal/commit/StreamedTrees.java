package dev.nomt4j.internal.commit;

import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.archive.ArchiveEditor;
import dev.nomt4j.internal.archive.ArchiveTruncation;
import dev.nomt4j.internal.archive.CommitEntry;
import dev.nomt4j.internal.archive.TailCommit;
import dev.nomt4j.internal.block.BacklogMerger;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.block.Undo;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.LogReader.Cells;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.read.LoggedChanges;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.agrona.collections.MutableBoolean;
import org.jspecify.annotations.Nullable;

/**
 * The next version of the trees, made from any number of changes in bounded memory. They are hashed
 * a batch at a time into a backlog of their own, which is written whenever it is full. Nobody sees
 * them until they are installed. The caller has the {@link PageLock}.
 */
public final class StreamedTrees {
  private final OverlayStore overlays;
  private final Checkpointer checkpointer;
  private final StateView start;
  private final long batchBytes;
  private final long restBytes;
  private OverlayTree<StoredTrees> hashed;
  private PendingBlock batch;

  /** Starts from a view of a head that has no layers. */
  public StreamedTrees(
      OverlayStore overlays, Checkpointer checkpointer, StateView start, long memoryBytes) {
    this.overlays = overlays;
    this.checkpointer = checkpointer;
    this.start = start;
    batchBytes = memoryBytes / 4;
    restBytes = memoryBytes - batchBytes;
    hashed = on(start.trees(), start.top());
    batch = overlays.newBlockForReplay();
    checkpointer.beginVersion();
  }

  /** Applies records that follow the head, oldest first. */
  void replay(LogReader log, Iterator<RecordHeader> records) {
    if (trees().archive() == null) {
      applyNet(log, Cells.AFTER, records, layer -> writeBacklog());
      return;
    }
    // An archive needs every height, so the records cannot be merged.
    for (long height = start.head().height(); records.hasNext(); ) {
      RecordHeader record = records.next();
      if (record.kind() == RecordHeader.Kind.ROLLBACK) {
        goBack(log, Cells.AFTER, List.of(record).iterator(), height, record.height());
      } else {
        archive(log, record);
      }
      height = record.height();
    }
  }

  /** Takes the head back. */
  void undo(Undo undo) {
    goBack(
        undo.log(), Cells.BEFORE, undo.iterator(), start.head().height(), undo.target().height());
  }

  /** Changes a key of the state, at no height that history will have. A null cell deletes. */
  public void load(byte[] key, byte @Nullable [] cell) {
    write(Space.STATE, key, cell, layer -> writeBacklog());
  }

  /** Hashes the last of those changes, and returns the root. */
  public Root finishLoad() {
    hashBatch();
    return root();
  }

  /** Starts an archive at the state so far. */
  void beginArchive() {
    writeBacklog();
    setArchive(TreeRoot.EMPTY);
  }

  /** Returns the root so far. */
  Root root() {
    return hashed.head().top().root();
  }

  /** Makes the trees durable, and the head. The point's key count is filled in. */
  public void install(CommitPoint point) {
    writeBacklog();
    batch.close();
    checkpointer.installAsHead(trees().roots(), point.withKeyCount(hashed.head().top().keyCount()));
  }

  private void goBack(
      LogReader log, Cells side, Iterator<RecordHeader> records, long from, long to) {
    if (trees().archive() == null) {
      applyNet(log, side, records, layer -> writeBacklog());
      return;
    }
    writeBacklog();
    ArchiveEditor editor = checkpointer.editArchive(trees(), () -> {});
    ArchiveTruncation truncation = new ArchiveTruncation(editor, to, trees().point().oldest());
    applyNet(
        log,
        side,
        records,
        layer -> {
          truncation.cutKeys(layer);
          writeBacklog();
        });
    truncation.cutTrieAndCommits(from);
    setArchive(editor.flush());
  }

  /**
   * Applies one side of some records, of which the last to have a key counts. As many as memory
   * allows are merged and applied in key order, so that one batch rewrites neighbouring leaves.
   */
  private void applyNet(
      LogReader log, Cells side, Iterator<RecordHeader> records, Consumer<Layer> afterBatch) {
    while (records.hasNext()) {
      LoggedChanges group = new LoggedChanges(log, side, overlays.keyHash(), 0);
      do {
        group.add(records.next());
      } while (records.hasNext() && group.indexBytes() < restBytes);
      group.forEach((space, key, cell, prior) -> write(space, key, cell, afterBatch));
    }
    afterBatch.accept(hashBatch());
  }

  /** Applies a commit or an amendment, which the archive gets in a part for each batch. */
  private void archive(LogReader log, RecordHeader record) {
    CommitEntry entry = new CommitEntry(record.position(), record.parentRoot());
    MutableBoolean amends = new MutableBoolean(record.kind() == RecordHeader.Kind.AMEND);
    Consumer<Layer> toTail =
        layer -> {
          TailCommit part =
              TailCommit.of(record.height(), entry, amends.get(), layer, overlays.threshold());
          amends.set(true);
          hashed.updateBase(
              trees -> trees.withArchive(Objects.requireNonNull(trees.archive()).with(part)));
          if (OverlayStore.unsettledBytes(hashed.head()) > restBytes) {
            writeBacklog();
          } else {
            new BacklogMerger(hashed, batchBytes, false).afterCommit();
          }
        };
    log.body(record, Cells.AFTER, (space, key, cell, prior) -> write(space, key, cell, toTail));
    toTail.accept(hashBatch());
    if (!root().equals(record.root())) {
      throw Recovery.wrongRoot(log, record.position(), record.height());
    }
  }

  private void write(Space space, byte[] key, byte @Nullable [] cell, Consumer<Layer> afterBatch) {
    batch.write(space, key, cell);
    if (batch.heapToHash() > batchBytes) {
      afterBatch.accept(hashBatch());
    }
  }

  private Layer hashBatch() {
    FrozenOverlay frozen;
    try (StateView before = start.instead(hashed.head());
        PendingBlock full = batch) {
      full.root(before, 0);
      frozen = full.freeze(before, 0, List.of());
    }
    batch = overlays.newBlockForReplay();
    Layer layer = Objects.requireNonNull(frozen.content()).layer();
    hashed.add(frozen, false);
    hashed.commit(frozen, UnaryOperator.identity());
    return layer;
  }

  private void writeBacklog() {
    if (hashed.head().chain().backlog().depth() > 0) {
      hashed = on(checkpointer.writeTrees(hashed.head(), () -> {}), hashed.head().top());
    }
  }

  private void setArchive(TreeRoot root) {
    hashed.updateBase(trees -> checkpointer.with(trees, StoredTrees.roots(trees.roots(), root)));
  }

  private StoredTrees trees() {
    return hashed.head().base();
  }

  private OverlayTree<StoredTrees> on(StoredTrees trees, FrozenOverlay state) {
    return new OverlayTree<>(overlays.keyHash(), trees, 0, state.keyCount(), state.root());
  }
}
