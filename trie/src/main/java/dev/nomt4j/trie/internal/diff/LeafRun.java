package dev.nomt4j.trie.internal.diff;

import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The few leaves of a subtree that has no page, in key order. Each is a key, followed by its cell
 * or, of a long cell, by the hash that it starts with.
 */
public final class LeafRun implements TrieNode {
  private static final LeafRun EMPTY = new LeafRun(new KeyList(), new int[0], 0, 0);

  private final KeyList leaves;
  private final int[] cellLengths;
  private final int from;
  private final int to;

  private LeafRun(KeyList leaves, int[] cellLengths, int from, int to) {
    this.leaves = leaves;
    this.cellLengths = cellLengths;
    this.from = from;
    this.to = to;
  }

  /** Reads a subtree, which must have as many keys as its page says. */
  static LeafRun read(TrieSource source, byte[] path, int depth, int count) {
    if (count == 0) {
      return EMPTY;
    }
    KeyList lows = new KeyList();
    KeyList highs = new KeyList();
    Bits.addRange(lows, highs, path, 0, path.length, depth);
    KeyList leaves = new KeyList();
    int[] cellLengths = new int[count];
    int[] found = {0};
    source.leaves(
        lows,
        highs,
        (range, bytes, key, cellLength) -> {
          if (found[0]++ < count) {
            cellLengths[leaves.size()] = cellLength;
            int kept = cellLength > Cell.MAX_BARE_BYTES ? Cell.HASH_BYTES : cellLength;
            leaves.add(bytes, key, path.length + kept);
          }
        });
    if (found[0] != count) {
      throw TriePage.miscounted(lows, 0, count, found[0]);
    }
    return new LeafRun(leaves, cellLengths, 0, count);
  }

  @Override
  public int count() {
    return to - from;
  }

  @Override
  public LeafRun half(int side, int depth) {
    int split = Bits.split(from, to, leaves, depth);
    return new LeafRun(leaves, cellLengths, side == 0 ? from : split, side == 0 ? split : to);
  }

  @Override
  public int addTo(HashPlan plan, int depth) {
    int first = plan.leafCount();
    for (int leaf = from; leaf < to; leaf++) {
      plan.addLeaf(leaves.bytes(), leaves.offset(leaf), cellLengths[leaf]);
    }
    return plan.subtree(first, plan.leafCount(), depth);
  }

  /** Returns the array that holds the leaves. */
  public byte[] bytes() {
    return leaves.bytes();
  }

  /** Returns where in {@link #bytes} the first leaf is. */
  public int keyOffset() {
    return leaves.offset(from);
  }

  /** Returns the length of the first leaf's whole cell. */
  public int cellLength() {
    return cellLengths[from];
  }

  /** Returns the first leaf's key if there is one, and it lies in a range. */
  public byte @Nullable [] keyIn(InclusiveRange range) {
    if (from == to) {
      return null;
    }
    byte[] key = Arrays.copyOfRange(bytes(), keyOffset(), keyOffset() + range.first().length);
    return range.contains(key) ? key : null;
  }

  /** Returns the value under the first leaf's key. A long one is asked of a function. */
  public byte[] value(byte[] key, UnaryOperator<byte[]> longValues) {
    int cell = keyOffset() + key.length;
    return cellLength() > Cell.MAX_BARE_BYTES
        ? longValues.apply(key)
        : Arrays.copyOfRange(bytes(), cell, cell + cellLength());
  }

  boolean hasSameLeaves(LeafRun other) {
    return Arrays.equals(cellLengths, from, to, other.cellLengths, other.from, other.to)
        && Arrays.equals(
            bytes(),
            keyOffset(),
            leaves.offset(to),
            other.bytes(),
            other.keyOffset(),
            other.leaves.offset(other.to));
  }
}
