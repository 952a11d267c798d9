package dev.nomt4j.internal.read;

import dev.nomt4j.Head;
import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.beatree.internal.PointLookup;
import dev.nomt4j.beatree.internal.RangeBatch;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.frozen.RangeJoin;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One state that never changes: a chain of layers over a version of the trees, both retained until
 * it is closed. Any number of threads may read it. Callers' handles reach it through a {@link
 * Lease}.
 */
public final class StateView implements TrieSource, AutoCloseable {
  private final KeyHash keyHash;
  private final StoredTrees trees;
  private final Chain chain;
  private final FrozenOverlay top;
  private final Head head;

  /** If not null, what lies below the chain in place of the trees. */
  private final @Nullable LoggedState logged;

  /** Whether that is closed with this view, rather than with the store. */
  private final boolean ownsLogged;

  private StateView(
      KeyHash keyHash,
      StoredTrees trees,
      Chain chain,
      FrozenOverlay top,
      Head head,
      @Nullable LoggedState logged,
      boolean ownsLogged) {
    this.logged = logged;
    this.ownsLogged = ownsLogged;
    this.keyHash = keyHash;
    this.trees = trees;
    this.chain = chain;
    this.top = top;
    this.head = head;
  }

  /** Returns a view of a branch, or null if a checkpoint or a drop has just overtaken it. */
  public static @Nullable StateView tryOpen(
      KeyHash keyHash, OverlayTree.Branch<StoredTrees> branch, @Nullable LoggedState recovered) {
    FrozenOverlay top = branch.top();
    Head head = branch.base().point().head();
    if (top.height() != head.height()) {
      head = new Head(top.height(), top.root());
    }
    StateView view =
        new StateView(keyHash, branch.base(), branch.chain(), top, head, recovered, false);
    return view.tryRetain() ? view : null;
  }

  /** Returns a view of its own, with one more layer that no overlay has. */
  public StateView with(Layer layer, long height, Root root) {
    StateView view =
        new StateView(
            keyHash, trees, chain.withPrivate(layer), top, new Head(height, root), logged, false);
    return view.retained();
  }

  /** Returns a view of its own, of a logged state that it takes over. */
  public StateView instead(LoggedState state, Head itsHead) {
    return new StateView(keyHash, trees, chain.emptied(), top, itsHead, state, true).retained();
  }

  /** Returns a view of its own, of other trees with no layers. Their pages must stay meanwhile. */
  public StateView instead(StoredTrees others) {
    return new StateView(keyHash, others, chain.emptied(), top, head, null, false).retained();
  }

  /** Tells whether the trie's pages are worked out on demand, and so cannot be listed. */
  public boolean derivesTrie() {
    return logged != null;
  }

  /** Returns the height and root. Views of one committed head share the instance. */
  public Head head() {
    return head;
  }

  /** Returns the overlay that this view was opened on. */
  public FrozenOverlay top() {
    return top;
  }

  public StoredTrees trees() {
    return trees;
  }

  public long hash(byte[] key) {
    return keyHash.of(key, 0, key.length);
  }

  /** Returns a key's value in a new array, or null. */
  public byte @Nullable [] get(Space space, byte[] key, long hash) {
    // Starting on the tree first lets its cache miss overlap the index's.
    PointLookup stored = logged != null ? null : trees.tree(space).lookup(key);
    long found = chain.find(space, key, 0, key.length, hash);
    if (found != Chain.UNKNOWN) {
      return chain.run(space, found).value(Chain.index(found));
    }
    if (logged != null) {
      return logged.get(space, key, hash);
    }
    byte[] cell = stored == null ? null : stored.finish();
    return cell == null ? null : valueOf(space, cell);
  }

  /** Passes on the cells of those keys that have one, in any order. */
  public void cells(Space space, KeyList keys, CellSink sink) {
    KeySelection rest =
        chain.depth() == 0 ? KeySelection.all(keys) : answerFromLayers(space, keys, sink);
    if (logged != null) {
      logged.cells(space, keys, rest, sink);
      return;
    }
    trees
        .tree(space)
        .getAll(rest, (i, bytes, at, length) -> sink.accept(rest.index(i), bytes, at, length));
  }

  public void prefetch(Space space, KeyList keys) {
    trees.tree(space).prefetch(KeySelection.all(keys));
  }

  /**
   * Starts a walk from {@code low} up to {@code high}, with some newer runs laid over this view.
   */
  public MergedCursor cursor(
      Space space, List<SortedRun> newer, byte[] low, byte @Nullable [] high, boolean back) {
    List<SortedRun> runs = chain.runs(space);
    runs.addAll(newer);
    EntryCursor stored =
        logged != null
            ? logged.cursor(space, low, high, back)
            : new TreeCursor(trees.tree(space), low, high, back);
    return new MergedCursor(stored, runs, low, high, back);
  }

  public MergedCursor cursor(Space space) {
    return cursor(space, List.of(), new byte[0], null, false);
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    cells(Space.TRIE, keys, sink);
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    if (lows.size() == 0) {
      return;
    }
    if (logged != null) {
      leavesOverLog(logged, lows, highs, sink);
      return;
    }
    RangeJoin newer = new RangeJoin(chain.runs(Space.STATE), lows, highs);
    try (RangeBatch stored =
        trees.state().ranges(KeySelection.all(lows), KeySelection.all(highs))) {
      int next = 0;
      for (int range = 0; range < lows.size(); range++) {
        next = mergeRange(range, stored.nextRange(), newer, next, sink);
      }
    }
  }

  @Override
  public void close() {
    chain.release();
    trees.version().release();
    if (logged != null && ownsLogged) {
      logged.close();
    }
  }

  /** Returns the value in a cell that the caller owns. */
  public static byte[] valueOf(Space space, byte[] cell) {
    int header = space.headerBytes(cell.length);
    return header == 0 ? cell : Arrays.copyOfRange(cell, header, cell.length);
  }

  private StateView retained() {
    if (!tryRetain()) {
      throw new IllegalStateException("the view is closed");
    }
    return this;
  }

  private boolean tryRetain() {
    if (!trees.version().tryRetain()) {
      return false;
    }
    if (!chain.tryRetain()) {
      trees.version().release();
      return false;
    }
    return true;
  }

  /** Returns the keys that no layer speaks of. */
  private KeySelection answerFromLayers(Space space, KeyList keys, CellSink sink) {
    long[] hashes = new long[keys.size()];
    for (int i = 0; i < hashes.length; i++) {
      hashes[i] = keyHash.of(keys.bytes(), keys.offset(i), keys.length(i));
    }
    KeySelection rest = new KeySelection(keys);
    for (int i = 0; i < hashes.length; i++) {
      if (i % Tree.BATCH_KEYS == 0 && hashes.length > 2) {
        chain.prefetch(space, hashes, i, Math.min(hashes.length, i + Tree.BATCH_KEYS));
      }
      long found = chain.find(space, keys.bytes(), keys.offset(i), keys.length(i), hashes[i]);
      if (found == Chain.UNKNOWN) {
        rest.add(i);
      } else {
        chain.run(space, found).cell(Chain.index(found), i, sink);
      }
    }
    return rest;
  }

  private void leavesOverLog(LoggedState below, KeyList lows, KeyList highs, LeafSink sink) {
    if (chain.depth() == 0) {
      below.leaves(lows, highs, sink);
      return;
    }
    for (int range = 0; range < lows.size(); range++) {
      MergedCursor entries =
          cursor(
              Space.STATE,
              List.of(),
              lows.key(range),
              PatchedLeaves.after(highs.key(range)),
              false);
      while (entries.next()) {
        PatchedLeaves.pass(range, entries.key(), entries.cell(), sink);
      }
    }
  }

  /** Passes on one range, and returns the first of the newer changes that lies beyond it. */
  private static int mergeRange(
      int range, Cursor stored, RangeJoin newer, int first, LeafSink sink) {
    int next = first;
    boolean more = stored.next();
    for (; newer.range(next) == range; next++) {
      Changes changes = newer.changes(next);
      int index = newer.index(next);
      for (int order; more && (order = TreeCursor.compare(changes, index, stored)) >= 0; ) {
        if (order > 0) {
          sink.accept(range, stored.bytes(), stored.keyOffset(), stored.valueLength());
        }
        more = stored.next();
      }
      int length = changes.cellLength(index);
      if (length != Changes.ABSENT) {
        sink.accept(range, changes.bytes(), changes.keyOffset(index), length);
      }
    }
    for (; more; more = stored.next()) {
      sink.accept(range, stored.bytes(), stored.keyOffset(), stored.valueLength());
    }
    return next;
  }
}
