package dev.nomt4j.internal.block;

import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import java.util.Objects;
import org.agrona.collections.MutableBoolean;
import org.jspecify.annotations.Nullable;

/**
 * A block that is being written, and its hashing: a session's, or one that a rollback or a replay
 * puts together. For one thread at a time, which always passes the same open view of the parent.
 */
public final class PendingBlock implements AutoCloseable {
  private static final int TRIE_BYTES_PER_KEY = 300;

  private final TrieUpdater updater;
  private final KeyHash keyHash;
  private final LiveOverlay live;

  /** Valid until the state is written again, so that a preview is not hashed twice. */
  private @Nullable Hashed hashed;

  /**
   * The trie as of the last preview, while bringing it up to date is less work than starting anew.
   */
  private @Nullable PreviewTrie previewed;

  /** The keys of the state that were written or undone since then. */
  private KeyList unhashed = new KeyList();

  private record Hashed(SortedRun state, TrieUpdater.Result trie, PriorCells priors) {}

  PendingBlock(TrieUpdater updater, KeyHash keyHash, LiveOverlay live) {
    this.keyHash = keyHash;
    this.updater = updater;
    this.live = live;
  }

  public LiveSpace space(Space space) {
    return live.space(space);
  }

  /**
   * Puts a cell, or deletes if it is null. A cell that the space keeps must be the caller's own.
   */
  public void write(Space space, byte[] key, byte @Nullable [] cell) {
    // First, so that no root outlives a write that has failed halfway.
    if (space == Space.STATE) {
      hashed = null;
      if (previewed != null) {
        unhashed.add(key, 0, key.length);
        limitPreview();
      }
    }
    live.write(space, key, keyHash.of(key, 0, key.length), cell);
  }

  /** Estimates the most heap that these writes take, with the trie pages that hashing will make. */
  public long heapToHash() {
    return live.heapToFreeze() + (long) TRIE_BYTES_PER_KEY * live.space(Space.STATE).keyCount();
  }

  /** Refuses a long cell before it is made, if the block has no room for it. */
  public void ensureRoom(int cellLength) {
    live.ensureRoom(cellLength);
  }

  public void savepoint() {
    live.savepoint();
  }

  /** Keeps only the outermost savepoints. */
  public void keepSavepoints(int count) {
    live.keepSavepoints(count);
  }

  /** Undoes the writes since the innermost savepoint. */
  public void undo() {
    if (previewed != null) {
      live.space(Space.STATE).addKeysSinceSavepoint(unhashed);
    }
    live.undo();
    hashed = null;
    limitPreview();
  }

  /** Returns the state's changes so far. */
  public SortedRun stateChanges() {
    return hashed == null ? live.space(Space.STATE).sorted() : hashed.state();
  }

  /**
   * Returns the root after these writes, keeping prior cells of up to so many bytes for the log.
   */
  public Root root(TrieSource parent, int priorBytes) {
    if (hashed == null) {
      previewed = null;
      SortedRun state = stateChanges();
      PriorCells priors = new PriorCells(state.changes().size(), priorBytes);
      hashed = new Hashed(state, updater.update(state.changes(), parent, priors), priors);
    }
    return hashed.trie().root();
  }

  /** Returns the trie after these writes, until the next. Only the first call hashes them all. */
  PreviewTrie previewTrie(TrieSource parent, int priorBytes) {
    PreviewTrie trie = previewed;
    previewed = null; // If hashing fails, it may be left half advanced.
    if (trie == null) {
      root(parent, priorBytes);
      trie = new PreviewTrie(parent, hashed().state().changes(), hashed().trie());
    } else if (unhashed.size() > 0) {
      Changes changes = unhashedChanges(parent);
      trie.advance(changes, updater.update(changes, trie, (index, cell, offset, length) -> {}));
    }
    unhashed.clear();
    // Leaves that were undone stay in it, so it can outgrow the block.
    previewed = trie.leafCount() <= 4 * live.space(Space.STATE).keyCount() ? trie : null;
    return trie;
  }

  /** Returns a new view with these writes to some spaces, at a height of the caller's choosing. */
  StateView preview(StateView parent, long height, List<Space> spaces) {
    Hashed result = hashed();
    Layer layer = layer(parent, result, spaces);
    try {
      return parent.with(layer, height, result.trie().root());
    } finally {
      layer.release();
    }
  }

  /** Returns these writes as an overlay that no overlay tree knows yet. */
  public FrozenOverlay freeze(StateView parent, long height, List<Runnable> afterCommit) {
    Hashed result = hashed();
    long keyCount = parent.top().keyCount() + result.priors().keysAdded(result.state().changes());
    var content =
        new FrozenOverlay.Content(
            layer(parent, result, Space.WRITTEN), result.priors(), afterCommit);
    return new FrozenOverlay(parent.top(), height, keyCount, result.trie().root(), content);
  }

  /** Tells whether the root is known, so that freezing has no hashing to do. */
  public boolean isHashed() {
    return hashed != null;
  }

  /**
   * Returns these writes as the content of an overlay, with trie pages and prior cells still to
   * come.
   */
  FrozenOverlay.Content freezeUnhashed(
      StateView parent, int priorBytes, List<Runnable> afterCommit) {
    SortedRun state = stateChanges();
    PriorCells priors = new PriorCells(state.changes().size(), priorBytes);
    Layer layer =
        live.freeze(
            parent.top().childSequence(), state, live.space(Space.AUX).sorted(), Changes.EMPTY);
    return new FrozenOverlay.Content(layer, priors, afterCommit);
  }

  /** Lets go of spilled values, unless a layer has them. It is called once, on any thread. */
  @Override
  public void close() {
    live.release();
  }

  private void limitPreview() {
    if (previewed != null
        && (unhashed.size() > live.space(Space.STATE).keyCount() / 2
            || !live.hasRoomForPreviews())) {
      previewed = null;
      unhashed = new KeyList();
    }
  }

  /** Returns what the unhashed keys have now: their latest write, or else the parent's leaf. */
  private Changes unhashedChanges(TrieSource parent) {
    LiveSpace state = live.space(Space.STATE);
    Changes.Builder changes = new Changes.Builder(unhashed.size(), 0);
    int keyLength = unhashed.length(0);
    MutableBoolean found = new MutableBoolean();
    TrieSource.LeafSink add =
        (range, bytes, key, cellLength) -> {
          found.set(true);
          if (cellLength > Cell.MAX_BARE_BYTES) {
            changes.addBlob(bytes, key, keyLength, cellLength, 0);
          } else {
            changes.add(bytes, key, keyLength, bytes, key + keyLength, cellLength);
          }
        };
    KeyList one = new KeyList();
    int[] order = unhashed.sortedOrder();
    for (int i = 0; i < order.length; i++) {
      if (i > 0 && unhashed.compare(order[i - 1], order[i]) == 0) {
        continue;
      }
      byte[] key = unhashed.key(order[i]);
      int write = state.find(key, keyHash.of(key, 0, keyLength));
      found.set(false);
      if (write >= 0) {
        state.leaf(write, add);
      } else {
        one.clear();
        one.add(key, 0, keyLength);
        parent.leaves(one, one, add);
      }
      if (!found.get()) {
        add.accept(0, key, 0, Changes.ABSENT);
      }
    }
    return changes.build();
  }

  private Hashed hashed() {
    return Objects.requireNonNull(hashed, "the root must be computed first");
  }

  private Layer layer(StateView parent, Hashed result, List<Space> spaces) {
    SortedRun aux =
        spaces.contains(Space.AUX) ? live.space(Space.AUX).sorted() : live.unchanged(Space.AUX);
    return live.freeze(parent.top().childSequence(), result.state(), aux, result.trie().pages());
  }
}
