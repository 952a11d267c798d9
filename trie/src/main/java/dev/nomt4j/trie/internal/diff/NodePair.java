package dev.nomt4j.trie.internal.diff;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.List;

/**
 * What two tries have at one place: below the first {@code depth} bits of a path. Pages and leaves
 * are read only when a walk goes into them.
 */
public final class NodePair {
  public final byte[] path;
  public final int depth;
  public final TrieNode before;
  public final TrieNode after;
  private final Tries tries;

  /** What all pairs of one walk share. */
  private record Tries(TrieSource before, TrieSource after, HashPlan scratch) {}

  private NodePair(Tries tries, byte[] path, int depth, TrieNode before, TrieNode after) {
    this.tries = tries;
    this.path = path;
    this.depth = depth;
    this.before = before;
    this.after = after;
  }

  /** Returns the tops of two tries of one scheme. */
  public static NodePair roots(Scheme scheme, TrieSource before, TrieSource after) {
    Tries tries = new Tries(before, after, new HashPlan(scheme, TriePage.MAX_THRESHOLD));
    byte[] path = new byte[scheme.keyLength()];
    return new NodePair(
        tries, path, 0, RowSlice.read(before, path, 0), RowSlice.read(after, path, 0));
  }

  /** Tells whether both tries have the same keys and values here. It reads nothing. */
  public boolean isSame() {
    if (before instanceof RowSlice left && after instanceof RowSlice right) {
      return left.hasSameChildren(right);
    } else if (before instanceof LeafRun left && after instanceof LeafRun right) {
      return left.hasSameLeaves(right);
    }
    int fewer = Math.min(before.count(), after.count());
    int more = Math.max(before.count(), after.count());
    if (more == 0) {
      return true;
    }
    return (fewer == more || (fewer > 1 && more == TrieNode.UNCOUNTED)) && hasSameHash();
  }

  /** Tells whether neither trie has more than one key here. */
  public boolean isEnd() {
    return before.count() <= 1 && after.count() <= 1;
  }

  /** Returns the left and the right half. A trie's only leaf goes down the way of its key. */
  public List<NodePair> halves() {
    TrieNode first = open(before, tries.before);
    TrieNode second = open(after, tries.after);
    byte[] right = path.clone();
    Bits.set(right, depth, 1);
    return List.of(
        new NodePair(tries, path, depth + 1, first.half(0, depth), second.half(0, depth)),
        new NodePair(tries, right, depth + 1, first.half(1, depth), second.half(1, depth)));
  }

  /** Returns the leaf of the first trie, which has at most one here. */
  public LeafRun leafBefore() {
    return (LeafRun) open(before, tries.before);
  }

  /** Returns the leaf of the second trie, which has at most one here. */
  public LeafRun leafAfter() {
    return (LeafRun) open(after, tries.after);
  }

  /** Reads what lies below a row, once the row has no more to tell. */
  private TrieNode open(TrieNode node, TrieSource source) {
    if (!(node instanceof RowSlice row) || (row.width() > 1 && row.count() > 1)) {
      return node;
    }
    return row.count() == TrieNode.UNCOUNTED
        ? RowSlice.read(source, path, depth)
        : LeafRun.read(source, path, depth, row.count());
  }

  private boolean hasSameHash() {
    HashPlan plan = tries.scratch;
    plan.clear();
    int first = before.addTo(plan, depth);
    int second = after.addTo(plan, depth);
    plan.run();
    return plan.root(first).equals(plan.root(second));
  }
}
