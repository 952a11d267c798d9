package dev.nomt4j.trie.internal.verify;

import dev.nomt4j.trie.InvalidProofException;
import dev.nomt4j.trie.KeyValue;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.ValueHash;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.verify.ChangeTrieReader.End;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a change proof shows: between the states under these two roots, its range has these changes
 * and no others. The caller must compare both roots with trusted ones.
 *
 * <p>Each pruned trie hashes to its root, so each of its ends is what that state has at that place.
 * Where the two share an end, nothing has changed. Every other end in the range shows its one leaf
 * or none, so no change can hide.
 */
public record ChangeClaims(Root oldRoot, Root newRoot, List<KeyValue> changes) {
  /**
   * Hashes both tries, and lists the changes in key order.
   *
   * @throws InvalidProofException if a change is hidden, or is none
   */
  public static ChangeClaims check(EncodedChangeProof proof) {
    Checker checker = new Checker(proof);
    proof.walk(checker);
    return new ChangeClaims(checker.oldTrie.root(), checker.newTrie.root(), checker.changes);
  }

  private static final class Checker implements ChangeTrieReader.Visitor {
    final HashStack oldTrie;
    final HashStack newTrie;
    final List<KeyValue> changes = new ArrayList<>();
    private final Scheme scheme;
    private final byte[] bytes;
    private final InclusiveRange range;

    Checker(EncodedChangeProof proof) {
      scheme = proof.scheme();
      bytes = proof.bytes();
      range = proof.range();
      oldTrie = new HashStack(scheme);
      newTrie = new HashStack(scheme);
    }

    @Override
    public void same(End both) {
      push(oldTrie, both);
      push(newTrie, both);
    }

    @Override
    public void changed(byte[] path, int depth, End before, End after) {
      push(oldTrie, before);
      push(newTrie, after);
      boolean hides = before.tag() == ProofFormat.HIDDEN || after.tag() == ProofFormat.HIDDEN;
      if (hides && range.reaches(path, depth)) {
        throw Claims.unproven("all the changes " + range);
      }
      byte[] oldKey = keyInRange(before);
      byte[] newKey = keyInRange(after);
      if ((newKey != null) != (after.tag() == ProofFormat.ENTRY)) {
        throw Claims.unproven("the new values of exactly the keys " + range);
      }
      int order = oldKey == null ? 1 : newKey == null ? -1 : Arrays.compareUnsigned(oldKey, newKey);
      if (oldKey != null && order < 0) {
        changes.add(new KeyValue(oldKey, null));
      }
      if (newKey != null) {
        byte[] value = value(after);
        if (order == 0 && hasValue(before, value)) {
          throw Claims.unproven("a change of the key " + Bits.hex(newKey));
        }
        changes.add(new KeyValue(newKey, value));
      }
      if (oldKey != null && order > 0) {
        changes.add(new KeyValue(oldKey, null));
      }
    }

    @Override
    public void branch() {
      oldTrie.join();
      newTrie.join();
    }

    private void push(HashStack trie, End end) {
      switch (end.tag()) {
        case ProofFormat.EMPTY -> trie.pushEmpty();
        // Never as a leaf, which would move up past an empty sibling with its key unchecked.
        case ProofFormat.HIDDEN -> trie.pushHash(HashStack.BRANCH, bytes, end.valueOffset());
        case ProofFormat.HASHED_LEAF ->
            trie.pushHashedLeaf(bytes, end.keyOffset(), bytes, end.valueOffset());
        default ->
            trie.pushLeaf(bytes, end.keyOffset(), bytes, end.valueOffset(), end.valueLength());
      }
    }

    private byte @Nullable [] keyInRange(End end) {
      if (end.tag() == ProofFormat.EMPTY || end.tag() == ProofFormat.HIDDEN) {
        return null;
      }
      byte[] key = Arrays.copyOfRange(bytes, end.keyOffset(), end.keyOffset() + scheme.keyLength());
      return range.contains(key) ? key : null;
    }

    private byte[] value(End end) {
      return Arrays.copyOfRange(bytes, end.valueOffset(), end.valueOffset() + end.valueLength());
    }

    private boolean hasValue(End neighbour, byte[] value) {
      if (neighbour.tag() == ProofFormat.SHORT_LEAF) {
        return Arrays.equals(value(neighbour), value);
      }
      byte[] hash = new byte[Cell.HASH_BYTES];
      ValueHash.hash(scheme, value, 0, value.length, hash, 0);
      return Arrays.equals(value(neighbour), hash);
    }
  }
}
