package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TriePageWalk;
import dev.nomt4j.trie.internal.page.TriePageWrites;
import dev.nomt4j.trie.internal.page.TrieSource;

/** The scratch memory in which one thread updates a part of the trie. */
final class UpdateWorkspace {
  final HashPlan plan;
  final TriePageWrites writes;
  final TriePageWalk walk;
  private final LeafSubtrees leafSubtrees;

  UpdateWorkspace(Scheme scheme, int threshold, RowCache cache) {
    writes = new TriePageWrites(cache);
    plan = new HashPlan(scheme, threshold);
    walk = new TriePageWalk(scheme, cache, plan, writes);
    leafSubtrees =
        new LeafSubtrees(scheme, Math.min(threshold, cache.rowlessKeys), plan, walk, writes);
  }

  void reset(Changes changes) {
    plan.clear();
    writes.clear();
    walk.reset(changes);
    leafSubtrees.reset(changes);
  }

  /**
   * Applies the changes below the walk's first {@code count} subtrees, which are neighbours on one
   * level, and returns their new nodes, hashed.
   */
  int[] update(int count, TrieSource before, TrieSource.CellSink priors) {
    walk.descend(before, subtree -> walk.oldCount(subtree) == TriePage.MANY, subtree -> true);
    for (int subtree = 0; subtree < count; subtree++) {
      walk.forEachFrontier(subtree, leafSubtrees::add);
    }
    leafSubtrees.gather(before, priors);
    int[] nodes = new int[count];
    for (int subtree = 0; subtree < count; subtree++) {
      nodes[subtree] = walk.ascend(subtree, leafSubtrees::next);
    }
    plan.run();
    return nodes;
  }
}
