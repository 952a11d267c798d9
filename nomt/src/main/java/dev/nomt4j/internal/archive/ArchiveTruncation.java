package dev.nomt4j.internal.archive;

import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.TriePage;
import java.util.List;

/** Takes what lies above a height out of the tree, for a rollback. */
public final class ArchiveTruncation {
  private final ArchiveEditor editor;
  private final long height;
  private final long oldest;
  private final List<PriorListBuilder> builders =
      Space.ALL.stream().map(PriorListBuilder::new).toList();

  public ArchiveTruncation(ArchiveEditor editor, long height, long oldest) {
    this.editor = editor;
    this.height = height;
    this.oldest = oldest;
  }

  /** Cuts the lists of the keys that a layer writes to the state and aux. */
  public void cutKeys(Layer layer) {
    for (Space space : Space.WRITTEN) {
      Changes changes = layer.run(space).changes();
      for (int i = 0; i < changes.size(); i++) {
        cut(space, changes.key(i));
      }
    }
    editor.flush();
  }

  /** Cuts the lists of all trie pages, and drops the commits up to the head's. */
  public void cutTrieAndCommits(long headHeight) {
    cutPages(0, new byte[Root.LENGTH]);
    for (long undone = headHeight; undone > height; undone--) {
      editor.write(ArchiveKeys.commit(undone), null);
    }
    editor.flush();
  }

  /**
   * A page changes only when the one above it does. Going by that also finds the pages that came
   * and went in between, which neither state has.
   */
  private void cutPages(int level, byte[] path) {
    if (cut(Space.TRIE, pageKey(level, path)) && level + 1 < TriePage.MAX_LEVELS) {
      for (int child = 0; child < TriePage.CHILDREN; child++) {
        TriePage.setChild(path, level, child);
        cutPages(level + 1, path);
      }
    }
  }

  private static byte[] pageKey(int level, byte[] path) {
    byte[] deepest = new byte[1 + path.length];
    System.arraycopy(path, 0, deepest, 1, path.length);
    return TriePage.ancestor(deepest, level);
  }

  /** Tells whether the key had changed above the height. */
  private boolean cut(Space space, byte[] key) {
    PriorList list = editor.tree().openList(space, key);
    if (list == null || !list.endsAbove(height)) {
      return false;
    }
    while (list.since() > height) {
      long last = list.since();
      list = editor.tree().closedFrom(space, key, last);
      editor.write(ArchiveKeys.closed(space, key, last), null);
    }
    PriorListBuilder kept = builders.get(space.index());
    kept.resumeBetween(list, oldest, height);
    editor.write(ArchiveKeys.open(space, key), kept.endsBy(oldest) ? null : kept.build());
    return true;
  }
}
