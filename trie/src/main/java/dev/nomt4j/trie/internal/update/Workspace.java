package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.Page;
import dev.nomt4j.trie.internal.page.PageWalk;
import dev.nomt4j.trie.internal.page.PageWrites;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.TrieSource;

/** The scratch memory in which one thread updates a part of the trie. */
final class Workspace {
  final HashPlan plan;
  final PageWrites writes;
  final PageWalk walk;
  private final Buckets buckets;

  Workspace(Scheme scheme, int threshold, RowCache cache) {
    writes = new PageWrites(cache);
    plan = new HashPlan(scheme, threshold);
    walk = new PageWalk(scheme, cache, plan, writes);
    buckets = new Buckets(scheme, Math.min(threshold, cache.rowlessKeys), plan, walk, writes);
  }

  void reset(Changes changes) {
    plan.clear();
    writes.clear();
    walk.reset(changes);
    buckets.reset(changes);
  }

  /**
   * Applies the changes below the walk's first {@code count} spots, which are neighbours on one
   * level, and returns their new nodes, hashed.
   */
  int[] update(int count, TrieSource before, TrieSource.CellSink priors) {
    walk.descend(before, spot -> walk.oldCount(spot) == Page.MANY, spot -> true);
    for (int spot = 0; spot < count; spot++) {
      walk.forEachTip(spot, buckets::add);
    }
    buckets.gather(before, priors);
    int[] nodes = new int[count];
    for (int spot = 0; spot < count; spot++) {
      nodes[spot] = walk.ascend(spot, buckets::next);
    }
    plan.run();
    return nodes;
  }
}
