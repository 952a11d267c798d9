package dev.nomt4j;

import dev.nomt4j.internal.Engine;
import dev.nomt4j.internal.Proofs;
import dev.nomt4j.internal.Writer;
import dev.nomt4j.internal.block.OverlayStore.Timing;
import dev.nomt4j.internal.block.PendingBlock;
import dev.nomt4j.internal.friend.SqlAccess;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.internal.read.Lease;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.HeapLimit;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.Witness;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import dev.nomt4j.trie.internal.page.TrieSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.agrona.collections.MutableReference;
import org.jspecify.annotations.Nullable;

/**
 * A block that is being written. It reads one unchanging parent state, plus its own writes, which
 * nobody else sees before {@link #freeze} or {@link #commit}. Its own methods work on the state,
 * and {@link #aux} on the other space.
 *
 * <p>For one thread at a time. Any number of sessions may be open at once, on the same parent too.
 */
public final class Session implements KeyWriter, AutoCloseable {
  static {
    SqlAccess.install(new SqlAccessProvider());
  }

  private final Engine engine;
  private final FrozenOverlay parent;
  private final Lease lease;
  private final SpaceWriter state;
  private final SpaceWriter aux;
  private final List<Savepoint> savepoints = new ArrayList<>();
  private final List<Runnable> beforeFreeze = new ArrayList<>(0);
  private final List<Runnable> afterCommit = new ArrayList<>(0);

  /** Null once the session has ended, so that a handle that is kept holds no writes. */
  private @Nullable PendingBlock block;

  private @Nullable Overlay frozen;

  /** The state or, while a witness is being recorded, a {@link ReadRecorder} over it. */
  private KeyReader reader;

  private @Nullable Witness witness;
  private @Nullable Consumer<byte[]> stateWatcher;

  Session(Engine engine, StateView view) {
    this.engine = engine;
    parent = view.top();
    block = engine.overlays().newBlock(parent);
    lease = engine.lease(view, block);
    state = new SpaceWriter(Space.STATE);
    aux = new SpaceWriter(Space.AUX);
    reader = state;
  }

  Session recording() {
    reader = new ReadRecorder(scheme(), state);
    return this;
  }

  /** Returns the store's scheme. */
  public Scheme scheme() {
    return engine.scheme();
  }

  /** Returns the height of the state that this session started from. */
  public long parentHeight() {
    return parent.height();
  }

  /**
   * Returns the root of the state that this session started from, as {@link Overlay#root} would.
   */
  public Root parentRoot() {
    return parent.root();
  }

  /**
   * Returns {@code LIVE} while this session can still be frozen, its overlay's status once it has
   * been, and otherwise {@code DROPPED}. A dropped session that is still open can go on reading.
   */
  public Overlay.Status status() {
    if (frozen != null) {
      return frozen.status();
    }
    boolean live = lease.isOpen() && engine.overlays().canBuildOn(parent);
    return live ? Overlay.Status.LIVE : Overlay.Status.DROPPED;
  }

  /** Returns the aux space, which is frozen, committed and undone together with the state. */
  public KeyWriter aux() {
    return aux;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return reader.get(key);
  }

  @Override
  public List<byte @Nullable []> getAll(List<byte[]> keys) {
    return reader.getAll(keys);
  }

  @Override
  public void prefetch(List<byte[]> keys) {
    state.prefetch(keys);
  }

  @Override
  public Scan scan(KeyRange range) {
    return reader.scan(range);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    state.put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    state.delete(key);
  }

  /** Opens a savepoint, inside any that are open. It costs the same whatever has been written. */
  public Savepoint savepoint() {
    block().savepoint();
    Savepoint savepoint = new Savepoint(savepoints.size(), afterCommit.size());
    savepoints.add(savepoint);
    return savepoint;
  }

  /**
   * Undoes the writes since a savepoint, in time proportional to them. The savepoint stays open,
   * and those inside it end.
   *
   * @throws IllegalArgumentException if it has ended, or is another session's
   */
  public void rollbackTo(Savepoint savepoint) {
    keepSavepoints(savepoint, savepoint.depth + 1);
    block().undo();
    afterCommit.subList(savepoint.actionCount, afterCommit.size()).clear();
  }

  /**
   * Ends a savepoint and those inside it, and keeps their writes.
   *
   * @throws IllegalArgumentException if it has ended, or is another session's
   */
  public void release(Savepoint savepoint) {
    keepSavepoints(savepoint, savepoint.depth);
  }

  /**
   * Returns the root that freezing would give now. The session goes on, and the next call hashes
   * only what has changed since.
   */
  public Root previewRoot() {
    StateView view = lease.enter();
    try {
      return engine.overlays().previewRoot(block(), view);
    } finally {
      lease.exit();
    }
  }

  /**
   * Ends this session, and returns its writes as an overlay with their root. Nothing is written to
   * the disk. If this throws, the session stays open.
   *
   * @throws StaleOverlayException if the parent was dropped, or a rival has been committed
   * @throws IllegalStateException if the chain would have over 4,096 uncommitted overlays
   */
  public Overlay freeze() {
    return freeze(parentHeight() + 1, Timing.MAY_WAIT);
  }

  /**
   * Ends this session without waiting for the root, which another thread computes. The next session
   * can {@linkplain Nomt#beginSession(Overlay) begin} on the overlay at once. {@link Overlay#root}
   * waits for the root, and so does whatever else needs it: a commit, a snapshot, or a child's own
   * root.
   *
   * <p>If hashing fails, the overlay is dropped with all that was built on it, and its {@code root}
   * and its commit throw the cause. This call waits only if four ancestors are still to be hashed,
   * the session is recording a witness, or SQL has written to it. It throws as {@link #freeze}
   * does.
   */
  public Overlay freezeAsync() {
    StateView view = lease.enter();
    try {
      if (reader instanceof ReadRecorder || !beforeFreeze.isEmpty() || block().isHashed()) {
        return freeze();
      }
      return end(engine.overlays().freezeAsync(block(), view, List.copyOf(afterCommit)));
    } finally {
      lease.exit();
    }
  }

  /**
   * Freezes this session and {@linkplain Nomt#commit commits} it.
   *
   * @return the new head
   * @throws StaleOverlayException if the parent was dropped, or a rival has been committed
   * @throws CommitOutcomeUnknownException if the log could not be written or synced
   */
  public Head commit() {
    return commitAt(parentHeight() + 1);
  }

  /**
   * Returns what this session read and wrote of the state, in a form that can be checked and run
   * again from {@link #parentRoot} alone. It is made on freezing, which throws an {@link
   * IllegalArgumentException} if it would pass {@link dev.nomt4j.trie.Proof#MAX_BYTES} or a fifth
   * of the heap.
   *
   * @throws IllegalStateException unless the session came from {@link Nomt#beginRecordingSession}
   *     and has been frozen or committed
   */
  public Witness witness() {
    if (witness == null || frozen == null) {
      throw new IllegalStateException("only a recording session that is frozen has a witness");
    }
    return witness;
  }

  /** Discards the writes, unless they have been frozen. Closing twice does nothing. */
  @Override
  public void close() {
    lease.close();
    block = null;
    reader = state;
  }

  Head amend() {
    if (block().stateChanges().changes().size() > 0
        || parent.status() == FrozenOverlay.Status.FROZEN) {
      throw new IllegalStateException("only aux, and only that of the head, can be amended");
    }
    MutableReference<Head> head = new MutableReference<>();
    engine.withWriterLock(
        () -> {
          if (engine.writer().hasQueuedCommits()) {
            throw new StaleOverlayException("the head is about to move: commits are queued");
          }
          head.set(commitAt(parentHeight()));
        });
    return head.get();
  }

  Root subtreeHash(byte[] prefix, int bits) {
    StateView view = lease.enter();
    try {
      return SubtreeHash.of(scheme(), engine.overlays().previewTrie(block(), view), prefix, bits);
    } finally {
      lease.exit();
    }
  }

  void withWriterLock(Runnable action) {
    engine.withWriterLock(action);
  }

  void beforeFreeze(Runnable action) {
    beforeFreeze.add(action);
  }

  void afterCommit(Runnable action) {
    afterCommit.add(action);
  }

  void watchState(Consumer<byte[]> watcher) {
    stateWatcher = stateWatcher == null ? watcher : stateWatcher.andThen(watcher);
  }

  private Head commitAt(long height) {
    lease.ensureOpen();
    Writer writer = engine.writer();
    return writer.commitOrDrop(freeze(height, Timing.COMMITS_NOW).frozenIn(engine));
  }

  private Overlay freeze(long height, Timing timing) {
    StateView view = lease.enter();
    try {
      engine.overlays().awaitParent(parent);
      for (Runnable action : List.copyOf(beforeFreeze)) {
        action.run();
      }
      TrieSource trie = view;
      if (reader instanceof ReadRecorder recorder) {
        var made = new Proofs(engine, lease).witness(recorder.reads(), block().stateChanges());
        witness = made.witness();
        trie = made.trie();
      }
      return end(
          engine.overlays().freeze(block(), view, trie, height, timing, List.copyOf(afterCommit)));
    } finally {
      lease.exit();
    }
  }

  private Overlay end(FrozenOverlay result) {
    Overlay overlay = new Overlay(engine, result);
    frozen = overlay;
    close();
    return overlay;
  }

  private void keepSavepoints(Savepoint savepoint, int count) {
    PendingBlock open = block();
    if (savepoint.depth >= savepoints.size() || savepoints.get(savepoint.depth) != savepoint) {
      throw new IllegalArgumentException("the savepoint has ended, or is another session's");
    }
    savepoints.subList(count, savepoints.size()).clear();
    open.keepSavepoints(count);
  }

  private PendingBlock block() {
    PendingBlock open = block;
    lease.ensureOpen();
    if (open == null) {
      throw new IllegalStateException("the session is closed");
    }
    return open;
  }

  private final class SpaceWriter extends SpaceReader implements KeyWriter {
    SpaceWriter(Space space) {
      super(Session.this.lease, engine.scheme(), space);
    }

    @Override
    LiveSpace written() {
      return block().space(space);
    }

    @Override
    public void put(byte[] key, byte[] value) {
      KeyValueChecks.checkKey(scheme, space, key);
      boolean kept = written().keeps(value.length);
      if (kept && value.length <= KeyValueChecks.MAX_VALUE_BYTES) {
        block().ensureRoom(space.headerBytes(value.length) + value.length);
      }
      byte[] cell;
      try {
        cell = KeyValueChecks.cellOf(scheme, space, value, kept);
      } catch (OutOfMemoryError e) {
        throw HeapLimit.fragmented(e);
      }
      write(key, cell);
    }

    @Override
    public void delete(byte[] key) {
      KeyValueChecks.checkKey(scheme, space, key);
      write(key, null);
    }

    private void write(byte[] key, byte @Nullable [] cell) {
      block().write(space, key, cell);
      if (stateWatcher != null && space == Space.STATE) {
        stateWatcher.accept(key);
      }
    }
  }
}
