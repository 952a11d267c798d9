package dev.nomt4j.trie.internal.borsh;

import static dev.nomt4j.trie.internal.borsh.BorshFormat.KEY_BYTES;
import static dev.nomt4j.trie.internal.borsh.BorshFormat.MAX_DEPTH;

import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Proof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Branch;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Empty;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Hidden;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Leaf;
import dev.nomt4j.trie.internal.borsh.BorshFormat.Tree;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.verify.Claims;
import dev.nomt4j.trie.internal.verify.ProofInput;
import dev.nomt4j.trie.internal.verify.ProofParts;
import dev.nomt4j.trie.internal.verify.ProofParts.Part;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Turns the {@link BorshFormat}, and claims about it, into a proof. */
public final class BorshReader {
  private static final int ANY_DEPTH = -1;

  private final Scheme scheme;
  private final ProofInput in;
  private final List<Terminal> terminals = new ArrayList<>();
  private final NavigableMap<byte[], KeyValue> claims = new TreeMap<>(Arrays::compareUnsigned);
  private final List<Part> parts = new ArrayList<>();
  private long siblingsLeft;

  @SuppressWarnings("ArrayRecordComponent")
  private record Terminal(Tree tree, byte[] path, int depth) {}

  private BorshReader(Scheme scheme, byte[] bytes, List<KeyValue> claims) {
    BorshFormat.checkScheme(scheme);
    this.scheme = scheme;
    this.in = new ProofInput(bytes, 0);
    for (KeyValue claim : claims) {
      Bits.checkKey(scheme, claim.key());
      if (this.claims.put(claim.key(), claim) != null) {
        throw new IllegalArgumentException("the key " + Bits.hex(claim.key()) + " is repeated");
      }
    }
  }

  public static Proof pathProof(Scheme scheme, byte[] bytes, KeyValue claim) {
    BorshReader reader = new BorshReader(scheme, bytes, List.of(claim));
    Terminal terminal = reader.readTerminal();
    reader.siblingsLeft = reader.in.littleEndian(Integer.BYTES);
    reader.add(terminal, reader.siblingsLeft);
    return reader.finish();
  }

  public static Proof multiProof(Scheme scheme, byte[] bytes, List<KeyValue> claims) {
    BorshReader reader = new BorshReader(scheme, bytes, claims);
    for (long left = reader.in.littleEndian(Integer.BYTES); left > 0; left--) {
      reader.add(reader.readTerminal(), reader.in.littleEndian(Long.BYTES));
    }
    reader.siblingsLeft = reader.in.littleEndian(Integer.BYTES);
    return reader.finish();
  }

  private Terminal readTerminal() {
    int tag = in.u8();
    byte[] path = in.take(KEY_BYTES);
    if (tag == BorshFormat.LEAF) {
      return new Terminal(new Leaf(path, in.take(HashWords.BYTES)), path, ANY_DEPTH);
    } else if (tag != BorshFormat.TERMINATOR) {
      throw in.malformed("no terminal has the tag " + tag);
    }
    int depth = (int) in.littleEndian(Short.BYTES);
    if (depth > MAX_DEPTH || in.littleEndian(Long.BYTES) != BorshFormat.nodeIndex(path, depth)) {
      throw in.malformed("a terminator's position is impossible");
    }
    return new Terminal(new Empty(), path, depth);
  }

  private void add(Terminal terminal, long depth) {
    if (depth < 0
        || depth > MAX_DEPTH
        || (terminal.depth != ANY_DEPTH && terminal.depth != depth)) {
      throw in.malformed("a path's depth is impossible");
    }
    if (!terminals.isEmpty()) {
      Terminal last = terminals.get(terminals.size() - 1);
      if (Bits.compareToSubtree(terminal.path, 0, last.path, Math.min(last.depth, (int) depth))
          <= 0) {
        throw in.malformed("the paths do not ascend, or one lies within another");
      }
    }
    terminals.add(new Terminal(terminal.tree, terminal.path, (int) depth));
  }

  private Proof finish() {
    // To nomt-core, a multiproof with no paths is a proof of the empty trie.
    Tree tree = terminals.isEmpty() ? new Empty() : readTree(0, terminals.size(), 0);
    if (siblingsLeft != 0) {
      throw in.malformed("the number of siblings does not fit the paths");
    }
    in.requireEnd();
    flatten(tree);
    List<byte[]> absentKeys = new ArrayList<>();
    for (KeyValue claim : claims.values()) {
      if (claim.value() != null) {
        throw Claims.unproven("that the key " + Bits.hex(claim.key()) + " has that value");
      }
      absentKeys.add(claim.key());
    }
    return new ProofParts(scheme, absentKeys, List.of(), parts).toProof();
  }

  private Tree readTree(int from, int to, int depth) {
    if (terminals.get(from).depth == depth) {
      return terminals.get(from).tree;
    }
    int split = Bits.split(from, to, index -> Bits.get(terminals.get(index).path, depth));
    if (from < split && split < to) {
      return new Branch(readTree(from, split, depth + 1), readTree(split, to, depth + 1));
    }
    siblingsLeft--;
    byte[] hash = in.take(HashWords.BYTES);
    Tree sibling = Arrays.equals(hash, new byte[HashWords.BYTES]) ? new Empty() : new Hidden(hash);
    Tree onPath = readTree(from, to, depth + 1);
    return split == from ? new Branch(sibling, onPath) : new Branch(onPath, sibling);
  }

  /** Lists a tree's nodes, and ticks off each claim of a value that a leaf bears out. */
  private void flatten(Tree top) {
    StringBuilder chain = new StringBuilder();
    Tree tree = top;
    while (tree instanceof Branch branch
        && (branch.left() instanceof Empty || branch.right() instanceof Empty)) {
      chain.append(branch.left() instanceof Empty ? '1' : '0');
      tree = branch.left() instanceof Empty ? branch.right() : branch.left();
    }
    if (!chain.isEmpty()) {
      parts.add(new ProofParts.Chain(chain.toString()));
    }
    if (tree instanceof Branch branch) {
      flattenFork(branch.left(), branch.right());
    } else if (tree instanceof Leaf leaf) {
      parts.add(partOf(leaf));
    } else if (tree instanceof Hidden hidden) {
      parts.add(new ProofParts.Hidden(hidden.hash()));
    } else {
      parts.add(new ProofParts.Empty());
    }
  }

  private void flattenFork(Tree left, Tree right) {
    if (left instanceof Hidden hidden) {
      parts.add(new ProofParts.LeftHidden(hidden.hash()));
      flatten(right);
    } else if (right instanceof Hidden hidden) {
      parts.add(new ProofParts.RightHidden(hidden.hash()));
      flatten(left);
    } else {
      parts.add(new ProofParts.Branch());
      flatten(left);
      flatten(right);
    }
  }

  private Part partOf(Leaf leaf) {
    KeyValue claim = claims.get(leaf.key());
    byte[] value = claim == null ? null : claim.value();
    if (value == null
        || !Arrays.equals(leaf.valueHash(), BorshFormat.hashOf(scheme, value, 0, value.length))) {
      return new ProofParts.HashedLeaf(leaf.key(), leaf.valueHash());
    }
    claims.remove(leaf.key());
    return new ProofParts.Entry(leaf.key(), value);
  }
}
