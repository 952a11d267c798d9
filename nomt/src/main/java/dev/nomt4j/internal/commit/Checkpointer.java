package dev.nomt4j.internal.commit;

import dev.nomt4j.allocator.internal.page.MetaSlots;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.archive.ArchiveAppender;
import dev.nomt4j.internal.archive.ArchiveEditor;
import dev.nomt4j.internal.archive.ArchiveSweep;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.CheckpointRecord;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.log.LogWriter;
import dev.nomt4j.internal.log.Segments;
import dev.nomt4j.internal.read.Leases;
import dev.nomt4j.overlay.internal.frozen.OverlayTree.Branch;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Moves the committed layers into the trees, and makes those durable. The numbered steps are those
 * of "Checkpoint" in docs/format.md. Its caller has the {@link PageLock}.
 */
public final class Checkpointer {
  private static final int KEYS_BETWEEN_PAUSES = 256;

  private final StoreFiles files;
  private final OverlayStore overlays;
  private final LogWriter log;
  private final PageWriter pages;
  private final MetaSlots meta;
  private final Segments segments;
  private final Leases leases;
  private final Tuning tuning;

  private volatile CheckpointRecord durable;

  public Checkpointer(
      StoreFiles files, OverlayStore overlays, LogWriter log, Leases leases, Tuning tuning) {
    this.overlays = overlays;
    this.files = files;
    this.log = log;
    this.leases = leases;
    this.tuning = tuning;
    pages = files.writer();
    meta = files.meta();
    segments = files.segments();
    durable = CheckpointRecord.decode(meta.payload());
  }

  /**
   * Stores the sealed backlog of a head, which commits may pass meanwhile. It calls {@code pause}
   * often.
   */
  void checkpoint(Branch<StoredTrees> head, Runnable pause) {
    // 1. The slots must never point past the durable log.
    log.sync();
    // 2. Only free pages are written, so a crash leaves the old checkpoint untouched.
    beginVersion();
    replaceTrees(writeTrees(head, pause).roots(), head.base().point());
  }

  /**
   * Gives back some of the space that only the heights below one need, and tells whether there was
   * any. The log must durably have the window start there. It changes neither the three trees nor
   * the place from which the log is replayed.
   */
  boolean reclaimBelow(long height) {
    StoredTrees trees = overlays.head().base();
    CommitPoint stored = durable.point();
    CommitPoint point = stored.withOldest(Math.min(height, stored.head().height()));
    Archive archive = trees.archive();
    ArchiveSweep sweep = archive == null ? null : new ArchiveSweep(archive.tree(), point.oldest());
    boolean sweeps = sweep != null && sweep.isDue(point.logEnd());
    if (!sweeps && segments.neededFrom(point.logEnd(), point.oldest()) == segments.first()) {
      return false;
    }

    beginVersion();
    TreeRoot archiveRoot = trees.archiveRoot();
    if (sweeps) {
      ArchiveEditor editor = editArchive(trees, () -> {});
      Objects.requireNonNull(sweep).step(editor, tuning.checkpointBytes() / 2);
      archiveRoot = editor.flush();
    }
    install(
        StoredTrees.roots(trees.roots(), archiveRoot),
        point,
        swept -> overlays.tree().updateBase(swept::followedBy));
    return true;
  }

  /** Installs trees in place of the old ones and of the sealed backlog. */
  public void replaceTrees(List<TreeRoot> roots, CommitPoint point) {
    install(roots, point, trees -> overlays.tree().checkpointed(trees::followedBy));
  }

  /** Installs trees that hold a new head by themselves, with no record in the log. */
  public void installAsHead(List<TreeRoot> roots, CommitPoint point) {
    install(roots, point, overlays::restart);
  }

  /** Makes durable the trees that have just been written. */
  private void install(List<TreeRoot> roots, CommitPoint point, Consumer<StoredTrees> publish) {
    PageVersion old = pages.latest();
    // The end of 2: the space map is written, and the file synced.
    StoredTrees trees = StoredTrees.of(pages.pages(), pages.commit(), roots, point);
    files.requireFormat(trees.formatVersion());
    CheckpointRecord next = durable.next(trees, segments.retire(point.logEnd(), point.oldest()));
    // 3 and 4. A crash leaves at least one whole slot, old or new, and the pages of both.
    meta.write(next.encode());
    durable = next;
    // New readers move over. Open ones keep the old version.
    publish.accept(trees);
    // 5. Only now may the old pages be reused, and their log go.
    old.release();
    segments.deleteRetired();
  }

  /** Returns the position from which recovery would replay. Any thread may ask. */
  long replayStart() {
    return durable.point().logEnd();
  }

  void beginVersion() {
    leases.closeLeaked();
    pages.begin();
  }

  /**
   * Returns the trees of a head with its backlog applied, and its archive with the tail. They are
   * readable and not yet durable.
   */
  StoredTrees writeTrees(Branch<StoredTrees> head, Runnable pause) {
    StoredTrees old = head.base();
    TreeRoot archiveRoot = null;
    Archive archive = old.archive();
    if (archive != null) {
      // First, since it reads the cells that the backlog replaces.
      ArchiveEditor editor = editArchive(old, pause);
      ArchiveAppender.append(editor, archive.tail(), old::tree, old.point().oldest());
      archiveRoot = editor.flush();
    }
    TreeShape shape = tuning.shapeFor(old.version().pageCount());
    List<TreeRoot> roots = new ArrayList<>();
    for (Space space : Space.ALL) {
      TreeWriter tree =
          new TreeWriter(pages, old.tree(space).root(), shape, StoredTrees.placement(space), pause);
      roots.add(apply(head.chain().backlog().runs(space), tree, pause));
    }
    return with(old, StoredTrees.roots(roots, archiveRoot));
  }

  /** Starts on the next version of the archive's tree, which some trees must have. */
  ArchiveEditor editArchive(StoredTrees trees, Runnable pause) {
    TreeShape shape = tuning.shapeFor(trees.version().pageCount());
    return new ArchiveEditor(pages, Objects.requireNonNull(trees.archiveRoot()), shape, pause);
  }

  /** Returns other trees of the version that is being written. */
  StoredTrees with(StoredTrees old, List<TreeRoot> roots) {
    return StoredTrees.of(pages.pages(), old.version(), roots, old.point());
  }

  private static TreeRoot apply(List<SortedRun> runs, TreeWriter tree, Runnable pause) {
    int count = 0;
    for (RunMerge merge = new RunMerge(runs, new byte[0], null, false); merge.next(); ) {
      if (++count % KEYS_BETWEEN_PAUSES == 0) {
        pause.run();
      }
      SortedRun run = merge.run();
      int index = merge.index();
      byte[] bytes = run.changes().bytes();
      int key = run.changes().keyOffset(index);
      int keyLength = run.changes().keyLength(index);
      if (run.changes().cellLength(index) == Changes.ABSENT) {
        tree.delete(bytes, key, keyLength);
      } else {
        run.cell(
            index,
            index,
            (i, cell, at, length) -> tree.put(bytes, key, keyLength, cell, at, length));
      }
    }
    return tree.finish();
  }
}
