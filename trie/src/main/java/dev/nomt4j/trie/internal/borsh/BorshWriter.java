package dev.nomt4j.trie.internal.borsh;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Branch;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Empty;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Hidden;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Leaf;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Tree;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.verify.Claims;
import dev.nomt4j.trie.internal.verify.EncodedProof;
import dev.nomt4j.trie.internal.verify.HashStack;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import dev.nomt4j.trie.internal.verify.ProofTrieReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/** Turns a proof of keys into the {@link BorshFormat}. */
public final class BorshWriter {
  private final Scheme scheme;
  private final boolean multi;
  private final List<byte[]> keys;
  private final ProofOutput terminals = new ProofOutput(128);
  private final ProofOutput siblings = new ProofOutput(1024);
  private int terminalCount;

  /**
   * What a path proof holds.
   *
   * @param leaf the key and the value's hash where the path ends; no bytes at an empty half
   * @param siblings the hashes beside the path, from the root down
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record KeyPath(byte[] key, byte[] leaf, byte[] siblings) {}

  private BorshWriter(EncodedProof proof, boolean multi) {
    this.scheme = proof.scheme();
    this.multi = multi;
    BorshFormat.checkScheme(scheme);
    if (!proof.ranges().isEmpty()) {
      throw new IllegalArgumentException("NOMT's proofs are of keys, not of ranges");
    }
    Claims claims = Claims.check(proof);
    keys = new ArrayList<>(claims.absentKeys());
    for (int index = 0; index < claims.entryCount(); index++) {
      keys.add(claims.key(index));
    }
    keys.sort(Arrays::compareUnsigned);
    if (multi ? keys.isEmpty() : keys.size() != 1) {
      throw new IllegalArgumentException(
          "a " + (multi ? "multiproof" : "path proof") + " cannot be of " + keys.size() + " keys");
    }
  }

  public static byte[] pathProof(EncodedProof proof) {
    return new BorshWriter(proof, false).write(tree(proof));
  }

  public static byte[] multiProof(EncodedProof proof) {
    return new BorshWriter(proof, true).write(tree(proof));
  }

  /** Returns the fields of the path proof, for another format to lay out. */
  public static KeyPath keyPath(EncodedProof proof) {
    BorshWriter writer = new BorshWriter(proof, false);
    writer.follow(tree(proof), 0, 1, 0);
    byte[] terminal = writer.terminals.finish();
    int leafEnd = terminal[0] == BorshFormat.LEAF ? terminal.length : 1;
    return new KeyPath(
        writer.keys.get(0), Arrays.copyOfRange(terminal, 1, leafEnd), writer.siblings.finish());
  }

  private byte[] write(Tree tree) {
    follow(tree, 0, keys.size(), 0);
    ProofOutput out = new ProofOutput(2L * Integer.BYTES + terminals.size() + siblings.size());
    if (multi) {
      out.littleEndian(terminalCount, Integer.BYTES);
    }
    out.write(terminals.finish());
    out.littleEndian(siblings.size() / HashWords.BYTES, Integer.BYTES);
    out.write(siblings.finish());
    return out.finish();
  }

  private void follow(Tree tree, int from, int to, int depth) {
    if (!(tree instanceof Branch branch)) {
      terminal(tree, keys.get(from), depth);
      return;
    }
    int split = Bits.split(from, to, index -> Bits.get(keys.get(index), depth));
    if (split == from || split == to) {
      siblings.write(hash(split == from ? branch.left() : branch.right()));
    }
    if (from < split) {
      follow(branch.left(), from, split, depth + 1);
    }
    if (split < to) {
      follow(branch.right(), split, to, depth + 1);
    }
  }

  private void terminal(Tree tree, byte[] key, int depth) {
    terminalCount++;
    if (tree instanceof Leaf leaf) {
      terminals.u8(BorshFormat.LEAF);
      terminals.write(leaf.key());
      terminals.write(leaf.valueHash());
    } else {
      byte[] path = key.clone();
      Bits.fillFrom(path, 0, path.length, depth, false);
      terminals.u8(BorshFormat.TERMINATOR);
      terminals.write(path);
      terminals.littleEndian(depth, Short.BYTES);
      terminals.littleEndian(BorshFormat.nodeIndex(path, depth), Long.BYTES);
    }
    if (multi) {
      terminals.littleEndian(depth, Long.BYTES);
    }
  }

  private byte[] hash(Tree tree) {
    if (tree instanceof Hidden hidden) {
      return hidden.hash();
    } else if (tree instanceof Empty) {
      return new byte[HashWords.BYTES];
    }
    HashStack stack = new HashStack(scheme);
    push(tree, stack);
    return stack.root().toBytes();
  }

  private static void push(Tree tree, HashStack stack) {
    if (tree instanceof Branch branch) {
      push(branch.left(), stack);
      push(branch.right(), stack);
      stack.join();
    } else if (tree instanceof Leaf leaf) {
      stack.pushHashedLeaf(leaf.key(), 0, leaf.valueHash(), 0);
    } else if (tree instanceof Hidden hidden) {
      stack.pushHash(HashStack.BRANCH, hidden.hash(), 0);
    } else {
      stack.pushEmpty();
    }
  }

  private static Tree tree(EncodedProof proof) {
    Deque<Tree> stack = new ArrayDeque<>();
    proof.walk(
        new ProofTrieReader.Visitor() {
          @Override
          public void empty(byte[] path, int depth) {
            stack.push(new Empty());
          }

          @Override
          public void hidden(byte[] path, int depth, int hashOffset, boolean besideEmpty) {
            stack.push(new Hidden(copy(hashOffset)));
          }

          @Override
          public void leaf(int tag, int depth, int keyOffset, int valueOffset, int valueLength) {
            byte[] hash =
                tag == ProofFormat.HASHED_LEAF
                    ? copy(valueOffset)
                    : BorshFormat.hashOf(proof.scheme(), proof.bytes(), valueOffset, valueLength);
            stack.push(new Leaf(copy(keyOffset), hash));
          }

          @Override
          public void branch() {
            Tree right = stack.pop();
            stack.push(new Branch(stack.pop(), right));
          }

          private byte[] copy(int offset) {
            return Arrays.copyOfRange(proof.bytes(), offset, offset + HashWords.BYTES);
          }
        });
    return stack.pop();
  }
}
