package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;

/** Reads the two pruned tries of a change proof, which have their branches in common. */
final class ChangeTrieReader implements ProofTrieReader.Visitor {
  private static final End NOTHING = new End(ProofFormat.EMPTY, 0, 0, 0);

  /** Where a pruned trie ends. The "value" of a hidden subtree or of a hashed leaf is its hash. */
  record End(int tag, int keyOffset, int valueOffset, int valueLength) {}

  /** Sees the ends from left to right, and each branch after its two halves. */
  interface Visitor {
    default void same(End both) {}

    default void changed(byte[] path, int depth, End before, End after) {}

    default void branch() {}
  }

  private final ProofInput in;
  private final Visitor visitor;
  private final ProofTrieReader ends;
  private End last = NOTHING;

  ChangeTrieReader(Scheme scheme, byte[] bytes, ProofInput in, Visitor visitor) {
    this.in = in;
    this.visitor = visitor;
    ends = new ProofTrieReader(scheme, bytes, in, this);
  }

  void read() {
    node(0);
  }

  private void node(int depth) {
    int tag = in.u8();
    if (tag == ProofFormat.BRANCH) {
      ends.checkDepth(depth + 1);
      for (int side = 0; side < 2; side++) {
        Bits.set(ends.path, depth, side);
        node(depth + 1);
      }
      visitor.branch();
    } else if (tag == ProofFormat.CHANGED) {
      End before = end(in.u8(), depth, ProofTrieReader.UNCLAIMED_ENDS);
      End after = end(in.u8(), depth, ProofTrieReader.ENDS);
      visitor.changed(ends.path, depth, before, after);
    } else {
      visitor.same(end(tag, depth, ProofTrieReader.UNCLAIMED_ENDS));
    }
  }

  private End end(int tag, int depth, int allowed) {
    last = NOTHING;
    ends.node(tag, depth, allowed);
    return last;
  }

  @Override
  public void hidden(byte[] path, int depth, int hashOffset, boolean besideEmpty) {
    last = new End(ProofFormat.HIDDEN, 0, hashOffset, HashWords.BYTES);
  }

  @Override
  public void leaf(int tag, int depth, int keyOffset, int valueOffset, int valueLength) {
    last = new End(tag, keyOffset, valueOffset, valueLength);
  }
}
