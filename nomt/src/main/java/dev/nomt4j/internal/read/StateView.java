package dev.nomt4j.internal.read;

import dev.nomt4j.Head;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.internal.files.StoredTrees;
import dev.nomt4j.internal.resident.ResidentHead;
import dev.nomt4j.internal.resident.ResidentRanges;
import dev.nomt4j.overlay.internal.frozen.Backlog;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.frozen.RangeJoin;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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

  /** Null if it is that of an uncommitted top, whose root may not be known yet. */
  private final @Nullable Head head;

  /** If not null, what lies below the chain in place of the trees. */
  private final @Nullable IndirectState indirect;

  /** Whether that is closed with this view, rather than with the store. */
  private final boolean ownsIndirect;

  /** Null if this view's committed state is not one that the head has had. */
  private final @Nullable ResidentHead resident;

  private StateView(
      KeyHash keyHash,
      StoredTrees trees,
      Chain chain,
      FrozenOverlay top,
      @Nullable Head head,
      @Nullable IndirectState indirect,
      boolean ownsIndirect,
      @Nullable ResidentHead resident) {
    this.resident = resident;
    this.indirect = indirect;
    this.ownsIndirect = ownsIndirect;
    this.keyHash = keyHash;
    this.trees = trees;
    this.chain = chain;
    this.top = top;
    this.head = head;
  }

  /** Returns a view of a branch, or null if a checkpoint or a drop has just overtaken it. */
  public static @Nullable StateView tryOpen(
      KeyHash keyHash,
      OverlayTree.Branch<StoredTrees> branch,
      @Nullable LoggedState recovered,
      ResidentHead resident) {
    FrozenOverlay top = branch.top();
    Head head = branch.base().point().head();
    if (top.height() != head.height()) {
      head = null;
    }
    StateView view =
        new StateView(
            keyHash,
            branch.base(),
            branch.chain(),
            top,
            head,
            recovered,
            false,
            recovered == null ? resident : null);
    return view.tryRetain() ? view : null;
  }

  /** Returns the same view, for one more holder to close. */
  public StateView again() {
    return new StateView(keyHash, trees, chain, top, head, indirect, false, resident).retained();
  }

  /** Returns a view of its own, with one more layer that no overlay has. */
  public StateView with(Layer layer, long height, Root root) {
    StateView view =
        new StateView(
            keyHash,
            trees,
            chain.withPrivate(layer),
            top,
            new Head(height, root),
            indirect,
            false,
            resident);
    return view.retained();
  }

  /** Returns a view of its own, of a logged state that it takes over. */
  public StateView instead(LoggedState state, Head itsHead) {
    return new StateView(keyHash, trees, chain.emptied(), top, itsHead, state, true, null)
        .retained();
  }

  /**
   * Returns a view of a height that the archive of this view of the head covers. It closes this.
   */
  public StateView archived(Head past) {
    return new StateView(
            keyHash,
            trees,
            chain.emptied(),
            top,
            past,
            new ArchivedState(this, past.height()),
            true,
            null)
        .retained();
  }

  /** Returns a view of its own: of the state that a logged one builds on, or else of this. */
  public StateView beforeLoggedChanges() {
    return (indirect instanceof LoggedState logged ? logged.below() : this).again();
  }

  /** Returns a view of its own, of a branch of another overlay tree. */
  public StateView instead(OverlayTree.Branch<StoredTrees> branch) {
    return new StateView(
            keyHash, branch.base(), branch.chain(), branch.top(), null, null, false, null)
        .retained();
  }

  /** Returns a view of its own, of other trees with no layers. Their pages must stay meanwhile. */
  public StateView instead(StoredTrees others) {
    return new StateView(keyHash, others, chain.emptied(), top, head, null, false, null).retained();
  }

  /** Tells whether the trie's pages are worked out on demand, and so cannot be listed. */
  public boolean derivesTrie() {
    return indirect != null;
  }

  /** Returns the height and root. Views of one committed head share the instance. */
  public Head head() {
    return head == null ? new Head(top.height(), top.root()) : head;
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

  /** Tells whether no commit since the checkpoint has written a key. */
  boolean isAsCheckpointed(Space space, byte[] key) {
    return indirect == null && chain.backlog().find(space, key, 0, key.length) == Backlog.UNKNOWN;
  }

  /** Returns a key's value in a new array, or null. */
  public byte @Nullable [] get(Space space, byte[] key, long hash) {
    long found = chain.find(space, key, 0, key.length, hash);
    if (found != Chain.UNKNOWN) {
      return chain.run(space, found).value(Chain.index(found));
    }
    if (space == Space.STATE && resident != null) {
      return ResidentReads.get(resident, trees, chain, key);
    }
    return indirect != null
        ? indirect.get(space, key, hash)
        : BackloggedTrees.get(trees, chain.backlog(), space, key);
  }

  /** Returns the value of a key that the trie has a leaf for. */
  public byte[] valueOfLeaf(byte[] key) {
    return Objects.requireNonNull(get(Space.STATE, key, hash(key)));
  }

  /** Passes on the cells of those keys that have one, in any order. */
  public void cells(Space space, KeyList keys, CellSink sink) {
    KeySelection rest =
        chain.hasLayers() ? answerFromLayers(space, keys, sink) : KeySelection.all(keys);
    if (indirect != null) {
      indirect.cells(space, keys, rest, sink);
      return;
    }
    if (space == Space.STATE && resident != null) {
      rest = ResidentReads.cells(resident, trees, chain, rest, sink);
    }
    BackloggedTrees.cells(trees, chain.backlog(), space, rest, sink);
  }

  public void prefetch(Space space, KeyList keys) {
    KeySelection rest = KeySelection.all(keys);
    if (space == Space.STATE && resident != null) {
      rest = ResidentReads.cells(resident, trees, chain, rest, (i, cell, at, length) -> {});
    }
    trees.tree(space).prefetch(rest);
  }

  /**
   * Starts a walk from {@code low} up to {@code high}, with some newer runs laid over this view.
   */
  public MergedCursor cursor(
      Space space, List<SortedRun> newer, byte[] low, byte @Nullable [] high, boolean back) {
    List<SortedRun> runs = chain.backlog().runs(space);
    runs.addAll(chain.runs(space));
    runs.addAll(newer);
    EntryCursor stored =
        indirect != null
            ? indirect.cursor(space, low, high, back)
            : new TreeCursor(trees.tree(space), low, high, back);
    return new MergedCursor(stored, runs, low, high, back);
  }

  public MergedCursor cursor(Space space) {
    return cursor(space, List.of(), new byte[0], null, false);
  }

  @Override
  public void triePages(KeyList keys, CellSink sink) {
    top.root(); // The top layers have their pages only once they are hashed.
    cells(Space.TRIE, keys, sink);
  }

  @Override
  public void leaves(KeyList lows, KeyList highs, LeafSink sink) {
    if (lows.size() == 0) {
      return;
    }
    if (chain.hasLayers()) {
      LayeredLeaves layered =
          new LayeredLeaves(new RangeJoin(chain.runs(Space.STATE), lows, highs), sink);
      committedLeaves(lows, highs, layered);
      layered.finish();
    } else {
      committedLeaves(lows, highs, sink);
    }
  }

  @Override
  public void close() {
    chain.release();
    trees.version().release();
    if (indirect != null && ownsIndirect) {
      indirect.close();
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

  private void committedLeaves(KeyList lows, KeyList highs, LeafSink sink) {
    ResidentRanges ranges = resident == null ? null : resident.ranges(lows, highs, chain);
    if (ranges != null) {
      ResidentReads.leaves(ranges, trees, chain.backlog(), lows, highs, sink);
    } else if (indirect != null) {
      indirect.leaves(lows, highs, sink);
    } else {
      try (BackloggedTrees.Ranges stored =
          new BackloggedTrees.Ranges(trees, chain.backlog(), lows, highs)) {
        for (int range = 0; range < lows.size(); range++) {
          stored.readNext(range, sink);
        }
      }
    }
  }
}
