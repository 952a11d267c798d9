package dev.nomt4j.trie.internal.page;

import java.util.Arrays;

/** Rows that are bound for the {@link RowCache}, noted before their hashes are ready. */
final class NewRows {
  private static final int INTS = 1 + TriePage.CHILDREN;

  private final RowCache cache;
  private long[] positions = new long[8];

  /** Each node, followed by its children. */
  private int[] nodes = new int[8 * INTS];

  private int size;

  NewRows(RowCache cache) {
    this.cache = cache;
  }

  void clear() {
    size = 0;
  }

  /** Notes the node at {@code level} on the path of a state key, if the cache takes its row. */
  void offer(int level, byte[] key, int keyOffset, int node, int[] row, int at) {
    if (!cache.takes(level, node)) {
      return;
    }
    if (size == positions.length) {
      positions = Arrays.copyOf(positions, 2 * size);
      nodes = Arrays.copyOf(nodes, 2 * nodes.length);
    }
    positions[size] = RowCache.position(level, key, keyOffset);
    nodes[size * INTS] = node;
    System.arraycopy(row, at, nodes, size++ * INTS + 1, TriePage.CHILDREN);
  }

  /** Hands the rows to the cache, once the plan has run. */
  void store(HashPlan plan) {
    for (int i = 0; i < size; i++) {
      if (i % RowCache.PREFETCH_ROWS == 0) {
        cache.prefetch(positions, i, size);
      }
      cache.write(positions[i], nodes[i * INTS], plan, nodes, i * INTS + 1);
    }
  }
}
