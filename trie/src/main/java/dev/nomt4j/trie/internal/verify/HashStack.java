package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.hash.ValueHash;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.PackedNode;
import dev.nomt4j.trie.internal.page.TriePage;

/**
 * Hashes a trie of any size that is given in postorder, in batches and in bounded memory.
 *
 * <p>A node's count stands for its kind, so a leaf beside an empty half is lifted.
 */
public final class HashStack {
  static final int LEAF = 1;
  public static final int BRANCH = TriePage.MANY;

  /** A leaf or a branch: a JAM hash does not tell. */
  static final int UNKNOWN = 2;

  private static final int BATCH_NODES = 8192;
  private static final int MAX_DEPTH = 256;

  private final Scheme scheme;
  private final HashPlan plan;
  private final int[] nodes = new int[MAX_DEPTH + 1];
  private int size;
  private int pending;

  public HashStack(Scheme scheme) {
    this.scheme = scheme;
    this.plan = new HashPlan(scheme, LEAF);
  }

  public void pushEmpty() {
    nodes[size++] = PackedNode.EMPTY;
  }

  public void pushHash(int kind, byte[] hash, int offset) {
    push(plan.known(kind, hash, offset));
  }

  void pushLeaf(byte[] key, int keyOffset, byte[] value, int offset, int length) {
    if (length <= Cell.MAX_BARE_BYTES) {
      push(plan.leaf(key, keyOffset, value, offset, length));
    } else {
      byte[] hash = new byte[Cell.HASH_BYTES];
      ValueHash.hash(scheme, value, offset, length, hash, 0);
      pushHashedLeaf(key, keyOffset, hash, 0);
    }
  }

  public void pushHashedLeaf(byte[] key, int keyOffset, byte[] valueHash, int offset) {
    push(plan.leaf(key, keyOffset, valueHash, offset, Cell.MAX_BARE_BYTES + 1));
  }

  /** Replaces the top two nodes with the one above them. */
  public void join() {
    int right = nodes[--size];
    int left = nodes[--size];
    if (PackedNode.count(left) + PackedNode.count(right) == UNKNOWN
        && (left == PackedNode.EMPTY || right == PackedNode.EMPTY)) {
      throw Claims.unproven("whether the sibling of a deleted key is a leaf");
    }
    push(plan.join(left, right));
  }

  /** Returns the hash of the only node left. */
  public Root root() {
    plan.run();
    return plan.root(nodes[0]);
  }

  private void push(int node) {
    nodes[size++] = node;
    if (++pending == BATCH_NODES) {
      flush();
    }
  }

  /** Runs the plan, and starts a new one that knows only the nodes on the stack. */
  private void flush() {
    plan.run();
    byte[] hashes = new byte[size * HashWords.BYTES];
    for (int i = 0; i < size; i++) {
      plan.copyHash(nodes[i], hashes, i * HashWords.BYTES);
    }
    plan.clear();
    for (int i = 0; i < size; i++) {
      if (nodes[i] != PackedNode.EMPTY) {
        nodes[i] = plan.known(PackedNode.count(nodes[i]), hashes, i * HashWords.BYTES);
      }
    }
    pending = 0;
  }
}
