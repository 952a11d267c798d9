package dev.nomt4j.trie.internal.borsh;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.hash.ValueHash;
import dev.nomt4j.trie.internal.keys.Bits;

/**
 * The proofs of the {@code nomt-core} crate in Borsh, and the pruned trie that they stand for.
 * Integers are little-endian.
 *
 * <pre>
 * PathProof:   terminal | siblings
 * MultiProof:  u32 n | n * (terminal | u64 depth) | siblings
 * terminal:    0 | key | hash of the value
 *              1 | 32 bytes of path | u16 depth | u64 node index
 * siblings:    u32 n | n * hash, one for each branch with paths in only one half, in preorder
 * </pre>
 */
@SuppressWarnings("ArrayRecordComponent")
final class BorshFormat {
  static final int LEAF = 0;
  static final int TERMINATOR = 1;
  static final int KEY_BYTES = 32;
  static final int MAX_DEPTH = Byte.SIZE * KEY_BYTES;

  private static final int PAGE_DEPTH = 6;

  sealed interface Tree {}

  record Empty() implements Tree {}

  record Hidden(byte[] hash) implements Tree {}

  record Leaf(byte[] key, byte[] valueHash) implements Tree {}

  record Branch(Tree left, Tree right) implements Tree {}

  private BorshFormat() {}

  static void checkScheme(Scheme scheme) {
    if (scheme == Scheme.JAM) {
      throw new IllegalArgumentException("NOMT's proofs exist for blake3 and sha256, not for jam");
    }
  }

  /** Returns where a node lies in its page of Rust NOMT, which holds six levels. */
  static int nodeIndex(byte[] path, int depth) {
    int index = 0;
    for (int bit = depth == 0 ? 0 : (depth - 1) / PAGE_DEPTH * PAGE_DEPTH; bit < depth; bit++) {
      index = (bit % PAGE_DEPTH == 0 ? 0 : 2 * index + 2) + Bits.get(path, bit);
    }
    return index;
  }

  static byte[] hashOf(Scheme scheme, byte[] value, int offset, int length) {
    byte[] hash = new byte[HashWords.BYTES];
    ValueHash.hash(scheme, value, offset, length, hash, 0);
    return hash;
  }
}
