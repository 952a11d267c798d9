package dev.nomt4j.internal.block;

import dev.nomt4j.internal.read.View;
import dev.nomt4j.overlay.internal.frozen.Fork;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Priors;
import dev.nomt4j.overlay.internal.layer.Run;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.page.TrieSource;
import dev.nomt4j.trie.internal.update.TrieUpdater;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A block that is being written, and its hashing: a session's, or one that a rollback or a replay
 * puts together. For one thread at a time, which always passes the same open view of the parent.
 */
public final class Draft implements AutoCloseable {
  private final TrieUpdater updater;
  private final KeyHash keyHash;
  private final LiveOverlay live;

  /** Valid until the state is written again, so that a preview is not hashed twice. */
  private @Nullable Hashed hashed;

  /** If not null, the parent's trie with what a witness has already read of it at hand. */
  public @Nullable TrieSource sharedReads;

  private record Hashed(Run state, TrieUpdater.Result trie, Priors priors) {}

  Draft(TrieUpdater updater, KeyHash keyHash, LiveOverlay live) {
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
    live.write(space, key, keyHash.of(key, 0, key.length), cell);
    if (space == Space.STATE) {
      hashed = null;
    }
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
    live.undo();
    hashed = null;
  }

  /** Returns the state's changes so far. */
  public Run stateChanges() {
    return hashed == null ? live.space(Space.STATE).sorted() : hashed.state();
  }

  /**
   * Returns the root after these writes, keeping prior cells of up to so many bytes for the log.
   */
  public Root root(View parent, int priorBytes) {
    return hash(parent, priorBytes).trie().root();
  }

  /** Returns a new view with these writes, at a height of the caller's choosing. */
  View preview(View parent, long height) {
    Hashed result = hash(parent, 0);
    return viewOf(parent, layer(parent, result), height, result);
  }

  /** Returns a new view whose state has these writes, and whose aux is the parent's. */
  View previewState(View parent, int priorBytes) {
    Hashed result = hash(parent, priorBytes);
    Layer layer =
        live.freezeState(parent.top().childSequence(), result.state(), result.trie().pages());
    return viewOf(parent, layer, parent.head().height() + 1, result);
  }

  /** Returns these writes as a fork that no forest knows yet. */
  Fork freeze(View parent, long height, int priorBytes, List<Runnable> afterCommit) {
    Hashed result = hash(parent, priorBytes);
    long keyCount = parent.top().keyCount() + result.priors().keysAdded(result.state().changes());
    var content = new Fork.Content(layer(parent, result), result.priors(), afterCommit);
    return new Fork(parent.top(), height, keyCount, result.trie().root(), content);
  }

  /** Lets go of spilled values, unless a layer has them. It is called once, on any thread. */
  @Override
  public void close() {
    live.release();
  }

  private Hashed hash(View parent, int priorBytes) {
    if (hashed == null) {
      Run state = stateChanges();
      Priors priors = new Priors(state.changes().size(), priorBytes);
      hashed =
          new Hashed(
              state,
              updater.update(state.changes(), sharedReads == null ? parent : sharedReads, priors),
              priors);
    }
    return hashed;
  }

  private static View viewOf(View parent, Layer layer, long height, Hashed result) {
    try {
      return parent.with(layer, height, result.trie().root());
    } finally {
      layer.release();
    }
  }

  private Layer layer(View parent, Hashed result) {
    return live.freeze(parent.top().childSequence(), result.state(), result.trie().pages());
  }
}
