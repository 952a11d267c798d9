package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.Arrays;

/** Looks up single nodes of a stored trie. */
public final class SubtreeHash {
  private SubtreeHash() {}

  /**
   * Returns the hash of the node for the keys that start with the first {@code bits} of a prefix:
   * zeros for no key, the leaf for one, and the branch at that depth for more.
   */
  public static Root of(Scheme scheme, TrieSource source, byte[] prefix, int bits) {
    if (bits < 0 || bits > Byte.SIZE * Math.min(prefix.length, scheme.keyLength())) {
      throw new IllegalArgumentException(
          "no " + scheme + " key has " + bits + " bits of a " + prefix.length + "-byte prefix");
    }
    byte[] path = Arrays.copyOf(prefix, scheme.keyLength());
    HashPlan plan = new HashPlan(scheme, TriePage.MAX_THRESHOLD);
    int node = find(source, path, bits, plan);
    plan.run();
    return plan.root(node);
  }

  private static int find(TrieSource source, byte[] path, int bits, HashPlan plan) {
    for (int level = 0; ; level++) {
      int[] row = readRow(source, path, level, plan);
      int child = TriePage.child(path, 0, level);
      int bitsBelow = (level + 1) * TriePage.BITS - bits;
      if (bitsBelow >= 0) {
        int width = 1 << bitsBelow;
        return plan.join(row, child & -width, width);
      }
      if (row[child] == PackedNode.EMPTY) {
        return PackedNode.EMPTY;
      }
      if (PackedNode.count(row[child]) != TriePage.MANY) {
        KeyList lows = new KeyList();
        KeyList highs = new KeyList();
        Bits.addRange(lows, highs, path, 0, path.length, bits);
        source.leaves(lows, highs, (range, bytes, key, length) -> plan.addLeaf(bytes, key, length));
        return plan.subtree(0, plan.leafCount(), bits);
      }
    }
  }

  public static int[] readRow(TrieSource source, byte[] path, int level, HashPlan plan) {
    byte[] page = TriePage.load(source, path, level);
    int[] row = new int[TriePage.CHILDREN];
    TriePage.read(page, 0, page.length, plan, row, 0);
    return row;
  }
}
