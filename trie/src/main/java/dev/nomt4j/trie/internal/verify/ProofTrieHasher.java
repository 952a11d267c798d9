package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Bits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Computes the root of a proof's trie in one pass, applying writes as it meets their places. */
public final class ProofTrieHasher implements ProofTrieReader.Visitor {
  private final Scheme scheme;
  private final byte[] bytes;
  private final List<KeyValue> writes;
  private final HashStack stack;
  private int nextWrite;

  /** A leaf of a subtree that is being rebuilt, and how to push it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Leaf(byte[] key, Runnable push) {}

  private ProofTrieHasher(EncodedProof proof, List<KeyValue> writes) {
    this.scheme = proof.scheme();
    this.bytes = proof.bytes();
    this.writes = writes;
    this.stack = new HashStack(scheme);
  }

  /** Returns the root after some writes, which must ascend. */
  public static Root root(EncodedProof proof, List<KeyValue> writes) {
    ProofTrieHasher hasher = new ProofTrieHasher(proof, writes);
    proof.walk(hasher);
    return hasher.stack.root();
  }

  @Override
  public void empty(byte[] path, int depth) {
    if (writesBelow(path, depth)) {
      rebuild(path, depth, new ArrayList<>());
    } else {
      stack.pushEmpty();
    }
  }

  @Override
  public void hidden(byte[] path, int depth, int hashOffset, boolean besideEmpty) {
    if (writesBelow(path, depth)) {
      throw Claims.unproven("the path of the key " + Bits.hex(writes.get(nextWrite).key()));
    }
    int kind;
    if (besideEmpty) {
      kind = HashStack.BRANCH;
    } else if (scheme == Scheme.JAM) {
      kind = HashStack.UNKNOWN;
    } else {
      kind = bytes[hashOffset] < 0 ? HashStack.LEAF : HashStack.BRANCH;
    }
    stack.pushHash(kind, bytes, hashOffset);
  }

  @Override
  public void leaf(int tag, int depth, int keyOffset, int valueOffset, int valueLength) {
    if (nextWrite == writes.size()) {
      pushLeaf(tag, keyOffset, valueOffset, valueLength);
      return;
    }
    byte[] key = Arrays.copyOfRange(bytes, keyOffset, keyOffset + scheme.keyLength());
    List<Leaf> leaves = new ArrayList<>();
    leaves.add(new Leaf(key, () -> pushLeaf(tag, keyOffset, valueOffset, valueLength)));
    rebuild(key, depth, leaves);
  }

  @Override
  public void branch() {
    stack.join();
  }

  private void pushLeaf(int tag, int keyOffset, int valueOffset, int valueLength) {
    if (tag == ProofFormat.HASHED_LEAF) {
      stack.pushHashedLeaf(bytes, keyOffset, bytes, valueOffset);
    } else {
      stack.pushLeaf(bytes, keyOffset, bytes, valueOffset, valueLength);
    }
  }

  private boolean writesBelow(byte[] path, int depth) {
    return nextWrite < writes.size()
        && Bits.compareToSubtree(writes.get(nextWrite).key(), 0, path, depth) == 0;
  }

  /** Pushes what the writes make of a subtree that had one leaf or none. */
  private void rebuild(byte[] path, int depth, List<Leaf> leaves) {
    for (; writesBelow(path, depth); nextWrite++) {
      byte[] key = writes.get(nextWrite).key();
      byte[] value = writes.get(nextWrite).value();
      if (!leaves.isEmpty() && Arrays.equals(leaves.get(0).key, key)) {
        leaves.remove(0);
      }
      if (value != null) {
        leaves.add(new Leaf(key, () -> stack.pushLeaf(key, 0, value, 0, value.length)));
      }
    }
    leaves.sort((a, b) -> Arrays.compareUnsigned(a.key, b.key));
    push(leaves, 0, leaves.size(), depth);
  }

  private void push(List<Leaf> leaves, int from, int to, int depth) {
    if (from == to) {
      stack.pushEmpty();
    } else if (to - from == 1) {
      leaves.get(from).push.run();
    } else {
      int split = Bits.split(from, to, index -> Bits.get(leaves.get(index).key, depth));
      push(leaves, from, split, depth + 1);
      push(leaves, split, to, depth + 1);
      stack.join();
    }
  }
}
