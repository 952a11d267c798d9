package dev.nomt4j.trie.internal.diff;

import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.PackedNode;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;

/** The subtree over {@code width} neighbouring children of a {@link TriePage}: 1, 2, 4 or all 8. */
@SuppressWarnings("ArrayRecordComponent")
record RowSlice(byte[] page, int first, int width) implements TrieNode {
  static RowSlice read(TrieSource source, byte[] path, int depth) {
    return new RowSlice(TriePage.load(source, path, depth / TriePage.BITS), 0, TriePage.CHILDREN);
  }

  @Override
  public int count() {
    int total = 0;
    for (int child = first; child < first + width; child++) {
      int count = TriePage.count(page, child);
      if (count == TriePage.MANY) {
        return UNCOUNTED;
      }
      total += count;
    }
    return total;
  }

  @Override
  public RowSlice half(int side, int depth) {
    return new RowSlice(page, first + side * (width / 2), width / 2);
  }

  @Override
  public int addTo(HashPlan plan, int depth) {
    if (width > 1) {
      return plan.join(
          half(0, depth).addTo(plan, depth + 1), half(1, depth).addTo(plan, depth + 1));
    }
    int count = TriePage.count(page, first);
    return count == 0 ? PackedNode.EMPTY : plan.known(count, page, hashOffset(first));
  }

  /** Compares hashes and not counts, which depend on each trie's threshold. */
  boolean hasSameChildren(RowSlice other) {
    for (int child = first; child < first + width; child++) {
      if (!Arrays.equals(
          page,
          hashOffset(child),
          hashOffset(child + 1),
          other.page,
          other.hashOffset(child),
          other.hashOffset(child + 1))) {
        return false;
      }
    }
    return true;
  }

  private int hashOffset(int child) {
    return TriePage.hashOffset(page, child);
  }
}
