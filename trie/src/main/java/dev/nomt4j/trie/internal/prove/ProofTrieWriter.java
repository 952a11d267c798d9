package dev.nomt4j.trie.internal.prove;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.TriePage;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.prove.TrieView.Subtree;
import dev.nomt4j.trie.internal.verify.ProofFormat;
import dev.nomt4j.trie.internal.verify.ProofOutput;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * Writes the pruned trie along some {@linkplain ProofPaths anchors}. Each hash is left as a hole,
 * and all are computed in batches at the end. Reusable, and not thread-safe.
 */
final class ProofTrieWriter {
  private final Scheme scheme;
  private final ProofPaths paths;
  private final UnaryOperator<byte[]> values;
  private final TrieView view;
  private final ProofOutput out = new ProofOutput(1024);
  private final HashHoles holes;

  private List<Part> deferred = List.of();
  private boolean defers;

  /**
   * A page's subtree with its anchors, below a chain of branches that is not yet written. It
   * belongs at an offset in the output of the part above.
   */
  record Part(int level, int from, int to, int chain, int offset) {}

  ProofTrieWriter(
      Scheme scheme,
      RowCache cache,
      TrieSource source,
      UnaryOperator<byte[]> values,
      ProofPaths paths) {
    this.scheme = scheme;
    this.paths = paths;
    this.values = values;
    this.view = new TrieView(scheme, cache, source);
    this.holes = new HashHoles(view.plan, out);
  }

  /**
   * Writes a part. Unless {@code deferBelow} is 0, lower pages with fewer anchors than that are
   * left out, and added to {@code deferred}.
   */
  byte[] write(Part part, int deferBelow, List<Part> deferred) {
    this.deferred = deferred;
    this.defers = deferBelow > 0;
    out.clear();
    holes.clear();
    Subtree top = view.open(paths.keys, part.from, part.to, part.level, deferBelow);
    show(top, part.from, part.to, part.chain);
    holes.fill();
    return Arrays.copyOf(out.array(), out.size());
  }

  /** Writes a subtree's own node, and below it only what the anchors ask for. */
  private void show(Subtree subtree, int from, int to, int chain) {
    if (from == to && paths.inRangeBefore(from)) {
      subtree.readAll();
    }
    if (subtree.count == 0) {
      out.u8(ProofFormat.EMPTY);
    } else if (subtree.count == 1) {
      leaf(subtree, from, to);
    } else if (defers && from < to && subtree.needsPage()) {
      deferred.add(new Part(subtree.depth / TriePage.BITS, from, to, chain, out.size()));
    } else {
      branch(subtree, from, to, chain);
    }
  }

  private void branch(Subtree subtree, int from, int to, int chain) {
    Subtree left = subtree.half(0);
    Subtree right = subtree.half(1);
    int split = paths.split(from, to, subtree.depth);
    if (left.count == 0) {
      extendChain(right, 1, split, to, chain + 1);
      return;
    } else if (right.count == 0) {
      extendChain(left, 0, from, split, chain + 1);
      return;
    }
    endChain(subtree, chain);
    boolean showsLeft = isAskedFor(from, split) || mayLiftSibling(right, split, to);
    boolean showsRight = isAskedFor(split, to) || mayLiftSibling(left, from, split);
    if (!showsLeft) {
      hide(ProofFormat.LEFT_HIDDEN, left, 0);
    } else if (showsRight) {
      out.u8(ProofFormat.BRANCH);
    } else {
      hide(ProofFormat.RIGHT_HIDDEN, right, 1);
    }
    if (showsLeft) {
      show(left, from, split, 0);
    }
    if (showsRight) {
      show(right, split, to, 0);
    } else if (!showsLeft) {
      hide(ProofFormat.HIDDEN, right, 1);
    }
  }

  private void extendChain(Subtree half, int side, int from, int to, int chain) {
    if (isAskedFor(from, to)) {
      show(half, from, to, chain);
    } else {
      endChain(half, chain);
      hide(ProofFormat.HIDDEN, half, side);
    }
  }

  private void endChain(Subtree end, int length) {
    if (length > 0) {
      out.chain(end.path(), end.depth, length);
    }
  }

  private boolean isAskedFor(int from, int to) {
    return from < to || paths.inRangeBefore(from);
  }

  /** A JAM hash does not tell a leaf, which is lifted when its sibling goes, from a branch. */
  private boolean mayLiftSibling(Subtree subtree, int from, int to) {
    return scheme == Scheme.JAM && isAllDeleted(subtree, from, to);
  }

  private boolean isAllDeleted(Subtree subtree, int from, int to) {
    if (subtree.count == 0 || paths.deletes(from, to) < subtree.count) {
      return subtree.count == 0;
    }
    if (subtree.count == 1) {
      int key = subtree.keyOffset();
      return paths.deletes(from, to, view.leafBytes(), key);
    }
    int split = paths.split(from, to, subtree.depth);
    return isAllDeleted(subtree.half(0), from, split) && isAllDeleted(subtree.half(1), split, to);
  }

  private void leaf(Subtree subtree, int from, int to) {
    int key = subtree.keyOffset();
    byte[] bytes = view.leafBytes();
    int cell = key + scheme.keyLength();
    int length = subtree.cellLength();
    if (!paths.claim(from, to, bytes, key)) {
      holes.addNeighbour(scheme, bytes, key, length);
    } else if (length <= Cell.MAX_BARE_BYTES) {
      out.u8(ProofFormat.ENTRY);
      out.write(bytes, key, scheme.keyLength());
      out.varint(length);
      out.write(bytes, cell, length);
    } else {
      byte[] whole = Arrays.copyOfRange(bytes, key, cell);
      out.entry(whole, values.apply(whole));
    }
  }

  private void hide(int tag, Subtree subtree, int side) {
    out.u8(tag);
    holes.add(subtree.node(), scheme == Scheme.JAM && side == 0);
  }
}
