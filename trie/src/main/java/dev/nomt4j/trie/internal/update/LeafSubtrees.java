package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TriePageWalk;
import dev.nomt4j.trie.internal.page.TriePageWrites;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;

/**
 * The changed subtrees below the last known rows, which are rehashed from their leaves: the few old
 * ones, merged with the changes. Reusable, and not thread-safe.
 */
final class LeafSubtrees {
  private final int keyLength;

  /** The most keys of a subtree whose row is neither stored nor cached. */
  private final int rowlessKeys;

  private final HashPlan plan;
  private final TriePageWalk walk;
  private final TriePageWrites writes;
  private final KeyList lows = new KeyList();
  private final KeyList highs = new KeyList();
  private final byte[] key = new byte[HashWords.BYTES];

  /** A row for each level of the pages that are being created. */
  private final int[] rows = new int[TriePage.MAX_LEVELS * TriePage.CHILDREN];

  private Changes changes = Changes.EMPTY;
  private int size;
  private int[] subtrees = new int[16];

  /** For each subtree, the end of its leaves in the plan. */
  private int[] leafEnds = new int[16];

  /** For each range that is read, its subtree. */
  private int[] memberOfRange = new int[16];

  // Where the merge stands.
  private int current;
  private int nextChange;
  private int oldLeaves;
  private int rangesDone;

  private int handedOut;

  LeafSubtrees(
      Scheme scheme, int rowlessKeys, HashPlan plan, TriePageWalk walk, TriePageWrites writes) {
    this.keyLength = scheme.keyLength();
    this.rowlessKeys = rowlessKeys;
    this.plan = plan;
    this.walk = walk;
    this.writes = writes;
  }

  void reset(Changes changes) {
    this.changes = changes;
    lows.clear();
    highs.clear();
    size = 0;
    current = 0;
    oldLeaves = 0;
    rangesDone = 0;
    handedOut = 0;
  }

  /** Adds the next frontier of the walk. */
  void add(int subtree) {
    if (size == subtrees.length) {
      subtrees = Arrays.copyOf(subtrees, 2 * size);
      leafEnds = Arrays.copyOf(leafEnds, 2 * size);
      memberOfRange = Arrays.copyOf(memberOfRange, 2 * size);
    }
    if (walk.oldCount(subtree) > 0) {
      memberOfRange[lows.size()] = size;
      int keyOffset = changes.keyOffset(walk.from(subtree));
      int depth = walk.level(subtree) * TriePage.BITS;
      Bits.addRange(lows, highs, changes.bytes(), keyOffset, keyLength, depth);
    }
    subtrees[size++] = subtree;
  }

  /** Reads the old leaves of all subtrees in one batch, and adds the new leaves to the plan. */
  void gather(TrieSource source, TrieSource.CellSink priors) {
    nextChange = walk.from(subtrees[0]);
    if (lows.size() > 0) {
      source.leaves(
          lows,
          highs,
          (range, bytes, keyOffset, cellLength) -> {
            finishBefore(memberOfRange[range]);
            merge(bytes, keyOffset, cellLength, priors);
          });
    }
    finishBefore(size);
  }

  private void merge(byte[] bytes, int keyOffset, int cellLength, TrieSource.CellSink priors) {
    oldLeaves++;
    long sortWord = Changes.sortWord(bytes, keyOffset, keyLength);
    while (nextChange < changes.size()) {
      int order = changes.compare(nextChange, sortWord, bytes, keyOffset, keyLength);
      if (order > 0) {
        break;
      }
      takeChange();
      if (order == 0) {
        priors.accept(nextChange - 1, bytes, keyOffset + keyLength, cellLength);
        return;
      }
    }
    plan.addLeaf(bytes, keyOffset, cellLength);
  }

  private void finishBefore(int member) {
    for (; current < member; current++) {
      int subtree = subtrees[current];
      int expected = walk.oldCount(subtree);
      if (oldLeaves != expected) {
        throw TriePage.miscounted(lows, rangesDone, expected, oldLeaves);
      }
      rangesDone += expected > 0 ? 1 : 0;
      oldLeaves = 0;
      while (nextChange < walk.to(subtree)) {
        takeChange();
      }
      leafEnds[current] = plan.leafCount();
    }
  }

  private void takeChange() {
    int cellLength = changes.cellLength(nextChange);
    if (cellLength != Changes.ABSENT) {
      plan.addLeaf(changes.bytes(), changes.keyOffset(nextChange), cellLength);
    }
    nextChange++;
  }

  /** Returns the new node of the next subtree, and notes the rows in it. */
  int next(int subtree) {
    int from = handedOut == 0 ? 0 : leafEnds[handedOut - 1];
    return build(from, leafEnds[handedOut++], walk.level(subtree));
  }

  private int build(int from, int to, int level) {
    if (to - from <= rowlessKeys) {
      return plan.subtree(from, to, level * TriePage.BITS);
    }
    int row = level * TriePage.CHILDREN;
    fillRow(from, to, level * TriePage.BITS, row, TriePage.CHILDREN);
    plan.copyKey(from, key);
    int node = plan.join(rows, row, TriePage.CHILDREN);
    writes.put(level, key, 0, node, rows, row);
    return node;
  }

  private void fillRow(int from, int to, int depth, int at, int width) {
    if (width == 1) {
      rows[at] = build(from, to, depth / TriePage.BITS);
    } else {
      int split = plan.split(from, to, depth);
      fillRow(from, split, depth + 1, at, width / 2);
      fillRow(split, to, depth + 1, at + width / 2, width / 2);
    }
  }
}
