package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.allocator.internal.page.Placement;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.List;

/**
 * The three trees as of the last checkpoint, and the point of the newest commit. One volatile write
 * publishes them with the layers, so a reader sees a matching set.
 */
public record StoredTrees(PageVersion version, Tree state, Tree aux, Tree trie, CommitPoint point) {
  public static StoredTrees of(
      PageStore store, PageVersion version, List<TreeRoot> roots, CommitPoint point) {
    return new StoredTrees(
        version,
        new Tree(store, roots.get(Space.STATE.index())),
        new Tree(store, roots.get(Space.AUX.index())),
        new Tree(store, roots.get(Space.TRIE.index())),
        point);
  }

  /**
   * Says where a tree's leaves go. Most of the trie's are replaced by every checkpoint, and most
   * others are not.
   */
  public static Placement placement(Space space) {
    return space == Space.TRIE ? Placement.RUNS : Placement.HOLES;
  }

  public Tree tree(Space space) {
    return space == Space.STATE ? state : space == Space.AUX ? aux : trie;
  }

  public List<TreeRoot> roots() {
    return List.of(state.root(), aux.root(), trie.root());
  }

  public StoredTrees withPoint(CommitPoint next) {
    return new StoredTrees(version, state, aux, trie, next);
  }
}
