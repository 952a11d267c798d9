package dev.nomt4j.internal.files;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageVersion;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.List;

/**
 * What is published with the layers: the trees below them, and the commit point of the head above.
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
