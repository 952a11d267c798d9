package dev.nomt4j.internal.maintenance;

import dev.nomt4j.Head;
import dev.nomt4j.allocator.NotAStoreException;
import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.DirectoryLayout;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.read.StateView;
import java.util.List;
import java.util.UUID;

/**
 * Copies one head, with its history, while commits go on. The copy is compact and checked, and
 * becomes a store only with its last step.
 */
public final class Backup {
  private static final long CACHE_BYTES = 4 << 20;

  private Backup() {}

  public static Head write(
      StoreFiles files, OverlayStore overlays, TreeCopier copier, Volume volume) {
    try (Directory target = new Directory(volume);
        LogReader log = files.segments().reader();
        StateView view = overlays.viewOfHead();
        StateView copied = toCopy(view)) {
      ensureFree(target);
      target.lock(false);
      ensureFree(target);
      CommitPoint point = view.trees().point();
      log.verify(point.logEnd());
      UUID storeId = files.meta().storeId();
      StoredTrees trees;
      try (StoreFile file = DirectoryLayout.beginCreation(target, storeId);
          PageStore pages = new PageStore(file, storeId, CACHE_BYTES)) {
        PageWriter writer = new PageWriter(pages, PageRef.NONE, 0);
        writer.begin();
        CommitPoint stored = copied.trees().point();
        List<TreeRoot> roots =
            copier.copyWithArchive(copied, writer, stored.oldest(files.history()));
        trees = StoredTrees.of(pages, writer.commit(), roots, stored);
      }
      log.copyTo(target, point.logEnd());
      DirectoryLayout.finishCreation(
          target, storeId, trees.formatVersion(), files.opened().next(trees, log.start()));
      target.sync();
      return view.head();
    }
  }

  /**
   * Opens the state that goes into the copy's trees. An archive lacks the records that recovery has
   * left in the log, so its copy starts before those, and replays them when it is opened.
   */
  private static StateView toCopy(StateView head) {
    return head.trees().archive() == null ? head.again() : head.beforeLoggedChanges();
  }

  private static void ensureFree(Directory target) {
    String rule = "a backup needs a missing or empty directory, and ";
    try {
      if (DirectoryLayout.holdsStore(target, target.list())) {
        throw new IllegalArgumentException(rule + target.location() + " holds a store");
      }
    } catch (NotAStoreException | StoreDamagedException e) {
      throw new IllegalArgumentException(rule + e.getMessage(), e);
    }
  }
}
