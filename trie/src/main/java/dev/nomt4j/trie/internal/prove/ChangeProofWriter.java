package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.ChangeProof;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.diff.LeafRun;
import dev.nomt4j.trie.internal.diff.NodePair;
import dev.nomt4j.trie.internal.diff.TrieNode;
import dev.nomt4j.trie.internal.keys.Bits;
import dev.nomt4j.trie.internal.keys.InclusiveRange;
import dev.nomt4j.trie.internal.page.HashPlan;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Writes one change proof, in one walk through two tries. When the proof is full, the range is cut
 * short where the walk stands, and all that follows is written as lying outside it. The bytes
 * depend only on the two states and on what is asked.
 */
public final class ChangeProofWriter {
  /** So many hashes are computed together, which bounds the leaves that the plan holds. */
  private static final int BATCH_HOLES = 512;

  private final Scheme scheme;
  private final UnaryOperator<byte[]> newValues;
  private final int maxBytes;
  private final ProofOutput out = new ProofOutput(1024);
  private final HashPlan plan;
  private final HashHoles holes;
  private InclusiveRange range;
  private boolean hasChange;

  private ChangeProofWriter(
      Scheme scheme, UnaryOperator<byte[]> newValues, InclusiveRange range, int maxBytes) {
    this.scheme = scheme;
    this.newValues = newValues;
    this.range = range;
    this.maxBytes = maxBytes;
    plan = new HashPlan(scheme, TriePage.MAX_THRESHOLD);
    holes = new HashHoles(plan, out);
  }

  /**
   * Proves the changes from the start of a range on, as far as about {@code maxBytes} go, and at
   * least the first. It gets the second state's long values by their keys from a function.
   */
  public static ChangeProof prove(
      Scheme scheme,
      NodePair roots,
      UnaryOperator<byte[]> newValues,
      InclusiveRange range,
      int maxBytes) {
    return new ChangeProofWriter(scheme, newValues, range, maxBytes).write(roots);
  }

  private ChangeProof write(NodePair roots) {
    out.start(ProofFormat.CHANGES_MAGIC, scheme);
    out.write(range.first());
    int lastKey = out.reserve(scheme.keyLength());
    pair(roots, false, false);
    holes.fill();
    System.arraycopy(range.last(), 0, out.array(), lastKey, scheme.keyLength());
    return ChangeProof.fromBytes(out.finish());
  }

  /** A leaf with no sibling moves up in its trie, so a verifier must see that it is one. */
  private void pair(NodePair pair, boolean liftsBefore, boolean liftsAfter) {
    if (holes.count() >= BATCH_HOLES) {
      holes.fill();
      plan.clear();
    }
    if (pair.isSame()) {
      hide(pair, pair.after, liftsBefore || liftsAfter, pair::leafAfter);
    } else if (!range.reaches(pair.path, pair.depth) || endsBefore(pair, 0)) {
      outside(pair, liftsBefore, liftsAfter);
    } else if (!pair.isEnd()) {
      out.u8(ProofFormat.BRANCH);
      for (NodePair half : pair.halves()) {
        pair(half, pair.before.count() == 1, pair.after.count() == 1);
      }
    } else {
      LeafRun after = pair.leafAfter();
      if (endsBefore(pair, after.count() == 0 ? 0 : after.cellLength())) {
        outside(pair, liftsBefore, liftsAfter);
      } else {
        change(pair.leafBefore(), after);
      }
    }
  }

  /** Ends the range before a subtree, if so many more bytes would not fit. */
  private boolean endsBefore(NodePair pair, int moreBytes) {
    if (!hasChange || (long) out.size() + moreBytes <= maxBytes) {
      return false;
    }
    range = Objects.requireNonNull(range.below(pair.path));
    return true;
  }

  private void outside(NodePair pair, boolean liftsBefore, boolean liftsAfter) {
    out.u8(ProofFormat.CHANGED);
    hide(pair, pair.before, liftsBefore, pair::leafBefore);
    hide(pair, pair.after, liftsAfter, pair::leafAfter);
  }

  private void hide(NodePair pair, TrieNode node, boolean lifts, Supplier<LeafRun> leaf) {
    if (node.count() == 0 || (lifts && node.count() == 1)) {
      neighbour(leaf.get());
    } else {
      boolean isLeft = pair.depth > 0 && Bits.get(pair.path, pair.depth - 1) == 0;
      out.u8(ProofFormat.HIDDEN);
      holes.add(node.addTo(plan, pair.depth), scheme == Scheme.JAM && isLeft);
    }
  }

  private void change(LeafRun before, LeafRun after) {
    out.u8(ProofFormat.CHANGED);
    neighbour(before);
    byte[] key = after.keyIn(range);
    if (key == null) {
      neighbour(after);
    } else {
      out.entry(key, after.value(key, newValues));
    }
    hasChange |= key != null || before.keyIn(range) != null;
  }

  private void neighbour(LeafRun leaf) {
    if (leaf.count() == 0) {
      out.u8(ProofFormat.EMPTY);
    } else {
      holes.addNeighbour(scheme, leaf.bytes(), leaf.keyOffset(), leaf.cellLength());
    }
  }
}
