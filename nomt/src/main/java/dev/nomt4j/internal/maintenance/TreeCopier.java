package dev.nomt4j.internal.maintenance;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.archive.ArchiveAppender;
import dev.nomt4j.internal.archive.ArchiveEditor;
import dev.nomt4j.internal.archive.ArchiveSweep;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.read.MergedCursor;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;

/** Writes a state to new, packed trees, for imports, compactions and backups. */
public final class TreeCopier {
  private final PageStore source;
  private final TreeShape shape;
  private final TrieUpdater updater;

  public TreeCopier(PageStore source, TreeShape shape, TrieUpdater updater) {
    this.source = source;
    this.shape = shape;
    this.updater = updater;
  }

  StateLoader newLoader(PageWriter writer) {
    return new StateLoader(writer, shape, updater);
  }

  /**
   * Writes a view's keys to new trees. The trie is rebuilt rather than copied, so damage to it is
   * left behind, and the root vouches for the copy.
   */
  List<TreeRoot> copy(StateView view, PageWriter writer) {
    StateLoader loader = newLoader(writer);
    for (MergedCursor cursor = view.cursor(Space.STATE); cursor.next(); ) {
      loader.add(cursor.key(), cursor.cell());
    }
    StateLoader.Loaded loaded = loader.finish();
    if (!loaded.root().equals(view.head().root())) {
      throw source.damaged(view.trees().state().root().ref(), wrongRoot(view, loaded.root()));
    }
    TreeWriter aux = StateLoader.newTree(writer, shape, Space.AUX);
    for (MergedCursor cursor = view.cursor(Space.AUX); cursor.next(); ) {
      byte[] key = cursor.key();
      byte[] cell = cursor.cell();
      aux.put(key, 0, key.length, cell, 0, cell.length);
    }
    return loaded.with(aux.finish());
  }

  /** Does the same, and copies the view's archive too, without what lies below a height. */
  List<TreeRoot> copyWithArchive(StateView view, PageWriter writer, long oldest) {
    List<TreeRoot> roots = copy(view, writer);
    Archive archive = view.trees().archive();
    if (archive == null) {
      return roots;
    }
    ArchiveEditor editor = new ArchiveEditor(writer, TreeRoot.EMPTY, shape, () -> {});
    new ArchiveSweep(archive.tree(), oldest).copyTo(editor);
    ArchiveAppender.append(editor, archive.tail(), view.trees()::tree, oldest);
    return StoredTrees.roots(roots, editor.flush());
  }

  static String wrongRoot(StateView view, Root found) {
    return "the values give the root " + found + ", not " + view.head().root();
  }
}
