package dev.nomt4j.trie.internal.verify;

import static dev.nomt4j.trie.internal.verify.ProofFormat.BRANCH;
import static dev.nomt4j.trie.internal.verify.ProofFormat.CHAIN;
import static dev.nomt4j.trie.internal.verify.ProofFormat.EMPTY;
import static dev.nomt4j.trie.internal.verify.ProofFormat.ENTRY;
import static dev.nomt4j.trie.internal.verify.ProofFormat.HASHED_LEAF;
import static dev.nomt4j.trie.internal.verify.ProofFormat.HIDDEN;
import static dev.nomt4j.trie.internal.verify.ProofFormat.LEFT_HIDDEN;
import static dev.nomt4j.trie.internal.verify.ProofFormat.RIGHT_HIDDEN;
import static dev.nomt4j.trie.internal.verify.ProofFormat.SHORT_LEAF;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.Bits;
import java.util.Arrays;

/**
 * Reads the pruned trie of a proof, and refuses any shape that no trie has. Each pruned trie has
 * exactly one encoding.
 */
public final class ProofTrieReader {
  // Sets of tags, for what may stand where.
  private static final int LEAVES = 1 << ENTRY | 1 << HASHED_LEAF | 1 << SHORT_LEAF;
  private static final int FORKS = 1 << BRANCH | 1 << LEFT_HIDDEN | 1 << RIGHT_HIDDEN;
  private static final int SHOWN = LEAVES | FORKS | 1 << CHAIN;
  private static final int AFTER_CHAIN = FORKS | 1 << HIDDEN;
  private static final int ANY = SHOWN | 1 << HIDDEN | 1 << EMPTY;
  static final int ENDS = LEAVES | 1 << HIDDEN | 1 << EMPTY;
  static final int UNCLAIMED_ENDS = ENDS & ~(1 << ENTRY);

  private static final byte[] ZEROS = new byte[HashWords.BYTES];

  /**
   * Sees the ends of the trie from left to right, and each branch after its two halves. An end lies
   * at the first {@code depth} bits of {@code path}; offsets point into the proof.
   */
  public interface Visitor {
    default void empty(byte[] path, int depth) {}

    /** Takes a subtree that is not empty. Beside an empty half, it can only be a branch. */
    default void hidden(byte[] path, int depth, int hashOffset, boolean besideEmpty) {}

    /** Takes a leaf, whose "value" is a hash if the tag is {@code HASHED_LEAF}. */
    default void leaf(int tag, int depth, int keyOffset, int valueOffset, int valueLength) {}

    default void branch() {}
  }

  private final boolean jam;
  private final byte[] bytes;
  private final ProofInput in;
  private final Visitor visitor;

  /** The way to the node that is being read. */
  final byte[] path;

  ProofTrieReader(Scheme scheme, byte[] bytes, ProofInput in, Visitor visitor) {
    this.jam = scheme == Scheme.JAM;
    this.bytes = bytes;
    this.in = in;
    this.visitor = visitor;
    this.path = new byte[scheme.keyLength()];
  }

  void read() {
    node(0, ANY);
  }

  private void node(int depth, int allowed) {
    node(in.u8(), depth, allowed);
  }

  /** Reads the rest of a node, whose tag must be in a set. */
  void node(int tag, int depth, int allowed) {
    if (tag > SHORT_LEAF || (allowed >>> tag & 1) == 0) {
      throw in.malformed("a node of kind " + tag + " cannot stand here");
    }
    switch (tag) {
      case EMPTY -> visitor.empty(path, depth);
      case HIDDEN -> hidden(depth, in.skip(HashWords.BYTES), allowed == AFTER_CHAIN);
      case BRANCH, LEFT_HIDDEN, RIGHT_HIDDEN -> fork(tag, depth);
      case CHAIN -> chain(depth);
      default -> leaf(tag, depth);
    }
  }

  private void fork(int tag, int depth) {
    checkDepth(depth + 1);
    int hash = tag == BRANCH ? 0 : in.skip(HashWords.BYTES);
    Bits.set(path, depth, 0);
    if (tag == LEFT_HIDDEN) {
      hidden(depth + 1, hash, false);
    } else {
      node(depth + 1, SHOWN);
    }
    Bits.set(path, depth, 1);
    if (tag == RIGHT_HIDDEN) {
      hidden(depth + 1, hash, false);
    } else {
      node(depth + 1, tag == LEFT_HIDDEN ? SHOWN | 1 << HIDDEN : SHOWN);
    }
    visitor.branch();
  }

  private void chain(int depth) {
    int length = in.u8();
    int bits = in.skip((length + 7) >>> 3);
    if (length == 0 || (bytes[in.position() - 1] & ((1 << (-length & 7)) - 1)) != 0) {
      throw in.malformed("a chain has no bits, or stray ones");
    }
    checkDepth(depth + length + 1);
    for (int i = 0; i < length; i++) {
      Bits.set(path, depth + i, 0);
      if (Bits.get(bytes, bits, i) == 1) {
        visitor.empty(path, depth + i + 1);
        Bits.set(path, depth + i, 1);
      }
    }
    node(depth + length, AFTER_CHAIN);
    for (int i = length - 1; i >= 0; i--) {
      if (Bits.get(bytes, bits, i) == 0) {
        Bits.set(path, depth + i, 1);
        visitor.empty(path, depth + i + 1);
      }
      visitor.branch();
    }
  }

  private void hidden(int depth, int hash, boolean besideEmpty) {
    // A JAM branch drops this bit, so with it set an empty half could pass for a full one.
    if (jam && depth > 0 && Bits.get(path, depth - 1) == 0 && bytes[hash] < 0) {
      throw in.malformed("the top bit of a left hash is set");
    }
    if (HashWords.word(bytes, hash) == 0
        && Arrays.equals(bytes, hash, hash + HashWords.BYTES, ZEROS, 0, HashWords.BYTES)) {
      throw in.malformed("an empty subtree is given as a hash");
    }
    visitor.hidden(path, depth, hash, besideEmpty);
  }

  private void leaf(int tag, int depth) {
    int key = in.skip(path.length);
    if (Bits.compareToSubtree(bytes, key, path, depth) != 0) {
      throw in.malformed("a leaf is not on the path of its key");
    }
    int length = tag == HASHED_LEAF ? HashWords.BYTES : in.varint();
    if (tag == SHORT_LEAF && (!jam || length > HashWords.BYTES)) {
      throw in.malformed("only a JAM value of up to 32 bytes makes a short leaf");
    }
    visitor.leaf(tag, depth, key, in.skip(length), length);
  }

  void checkDepth(int depth) {
    if (depth > Byte.SIZE * path.length) {
      throw in.malformed("the trie is deeper than a key is long");
    }
  }
}
