package dev.nomt4j;

import dev.nomt4j.allocator.internal.io.DiskVolume;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.internal.Engine;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.overlay.internal.frozen.FrozenOverlay;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * An authenticated key-value store in one directory. It has two key spaces, which every commit
 * changes together: the <em>state</em>, whose keys have a fixed length and which the root covers,
 * and <em>aux</em>, for everything else that a node keeps.
 *
 * <p>Thread-safe. Commits take turns; reads never wait for them, nor they for reads. Interrupts
 * disturb nothing, and are left pending. After a failed write or sync the store refuses writes
 * until it is reopened, and reads go on. A store that is closed answers with an {@link
 * IllegalStateException}, and so does a read-only one that is asked to change.
 */
public final class Nomt implements AutoCloseable {
  /** The longest value, in bytes: 64 MiB. */
  public static final int MAX_VALUE_BYTES = KeyValueChecks.MAX_VALUE_BYTES;

  /** The longest aux key, in bytes. */
  public static final int MAX_AUX_KEY_BYTES = KeyValueChecks.MAX_AUX_KEY_BYTES;

  private final Engine engine;

  private Nomt(Engine engine) {
    this.engine = engine;
  }

  /** Opens a store with the {@linkplain Options#defaults default options}. */
  public static Nomt open(Path directory) {
    return open(directory, Options.defaults());
  }

  /**
   * Opens the store in a directory, or creates one if the directory is missing or empty. After a
   * crash, it recovers the last whole commit.
   *
   * @throws IllegalArgumentException if the options name another scheme than the store's, or a
   *     history for an archive that they do not {@linkplain Options#dropArchive drop}
   * @throws IllegalStateException with the remedy, if the options ask for a spill that cannot work
   * @throws dev.nomt4j.allocator.StoreException if the directory is locked, damaged, of a newer
   *     format, or holds something else
   */
  public static Nomt open(Path directory, Options options) {
    Settings settings = options.settings();
    Tuning tuning = Tuning.of(settings.memoryBudgetBytes());
    return new Nomt(Engine.open(directory, settings, tuning));
  }

  /** Creates a store that lives on the heap, beyond its memory budget, and is lost when closed. */
  public static Nomt inMemory(Options options) {
    Settings settings = options.settings();
    if (settings.spill() || settings.directIo()) {
      throw new IllegalArgumentException("a store in memory has no spill and no direct I/O");
    }
    return open(new MemoryVolume(), options, Tuning.of(settings.memoryBudgetBytes()));
  }

  static Nomt open(Volume volume, Options options, Tuning tuning) {
    return new Nomt(Engine.open(volume, options.settings(), tuning));
  }

  /** Returns the scheme that the store was created with. */
  public Scheme scheme() {
    return engine.scheme();
  }

  /** Returns the height and root of the last commit. A new store has height 0. */
  public Head head() {
    return engine.head();
  }

  /** Returns the lowest height that {@link #snapshotAt} and {@link #rollback} can reach. */
  public long oldestHeight() {
    return engine.oldestHeight();
  }

  /** Tells whether the store is an {@linkplain Options#archive archive}. */
  public boolean isArchive() {
    return engine.isArchive();
  }

  /**
   * Returns the root of an earlier height, without opening its state.
   *
   * @throws IllegalArgumentException if the height is outside the history window
   */
  public Head headAt(long height) {
    return engine.history().headAt(height);
  }

  /** Begins a session on the head. The caller must close it. */
  public Session beginSession() {
    return new Session(engine, engine.overlays().viewOfHead());
  }

  /**
   * Begins a session on an overlay that is frozen, or is the head. The caller must close it.
   *
   * @throws StaleOverlayException if the overlay was dropped, or the head has moved past it
   */
  public Session beginSession(Overlay parent) {
    return new Session(engine, engine.overlays().viewOf(parent.frozenIn(engine), "build on"));
  }

  /** Begins a session on the head that records a {@linkplain Session#witness witness}. */
  public Session beginRecordingSession() {
    return beginSession().recording();
  }

  /** Begins a session on an overlay that records a {@linkplain Session#witness witness}. */
  public Session beginRecordingSession(Overlay parent) {
    return beginSession(parent).recording();
  }

  /** Opens a snapshot of the head. The caller must close it. */
  public Snapshot snapshot() {
    return new Snapshot(engine, engine.overlays().viewOfHead());
  }

  /**
   * Opens a snapshot of an overlay. For one that the head has moved past, this is {@link
   * #snapshotAt} its height. The caller must close it.
   *
   * @throws StaleOverlayException if the overlay was dropped
   */
  public Snapshot snapshot(Overlay overlay) {
    FrozenOverlay frozen = overlay.frozenIn(engine);
    frozen.hashed().await();
    try {
      return new Snapshot(engine, engine.overlays().viewOf(frozen, "read"));
    } catch (StaleOverlayException e) {
      if (frozen.status() != FrozenOverlay.Status.COMMITTED) {
        throw e;
      }
    }
    Snapshot past = snapshotAt(frozen.height());
    if (frozen.status() == FrozenOverlay.Status.COMMITTED) {
      return past;
    }
    past.close(); // A rollback came in between, so that height may be another overlay's by now.
    return snapshot(overlay);
  }

  /**
   * Opens a snapshot of an earlier height. In an archive, that takes constant time and memory.
   * Otherwise it takes time in proportion to the changes since. If those are too many for the
   * memory budget, they are read from the log, which makes the snapshot slower and keeps that log
   * on the disk. The caller must close it.
   *
   * @throws IllegalArgumentException if the height is outside the history window
   */
  public Snapshot snapshotAt(long height) {
    return new Snapshot(engine, engine.history().viewAt(height));
  }

  /**
   * Commits an overlay after its uncommitted ancestors, each at its own height, and drops the
   * overlays that they defeat. Its descendants stay valid. When this returns, the commits are
   * durable.
   *
   * @return the new head
   * @throws StaleOverlayException if the overlay was dropped or is already committed
   * @throws CommitOutcomeUnknownException if the log could not be written or synced
   */
  public Head commit(Overlay overlay) {
    return engine.writer().commit(overlay.frozenIn(engine));
  }

  /**
   * As {@link #commit}, on another thread, in the order of the calls. The result completes when the
   * commits are durable, or with what hashing or committing threw. Then the overlay has been
   * dropped, with all that was built on it.
   *
   * <p>Listeners, and actions that depend on the result, run on that thread in the order of the
   * commits, and hold up later ones. So they must not wait for a later result, or for another
   * thread that is changing the store. Cancelling the result does not stop the commit. Closing the
   * store, and every other call that changes its files, waits for the commits that were asked for
   * before.
   *
   * @throws IllegalStateException if the store is closed or read-only
   * @throws dev.nomt4j.allocator.StoreException if it takes no more writes
   */
  public CompletableFuture<Head> commitAsync(Overlay overlay) {
    return engine.writer().commitAsync(overlay.frozenIn(engine));
  }

  /**
   * Undoes the last commits, durably, and drops their overlays and every frozen one.
   *
   * @return the new head
   * @throws IllegalArgumentException if that would leave the history window; nothing changes
   * @throws CommitOutcomeUnknownException if the log could not be written or synced
   */
  public Head rollback(int commits) {
    return engine.writer().rollback(commits);
  }

  /**
   * Returns what the commit of a height wrote: the state, then aux, each in key order.
   *
   * @throws IllegalArgumentException unless that height and the one before are in the window
   * @throws IllegalStateException if the list would take over two thirds of the heap
   */
  public List<Change> changes(long height) {
    return engine.history().changes(height);
  }

  /**
   * Passes on what {@link #changes} lists, in the same order and one at a time, however large the
   * commit was. The action runs on the caller's thread, and may use the store.
   *
   * @throws IllegalArgumentException unless that height and the one before are in the window
   */
  public void forEachChange(long height, Consumer<? super Change> action) {
    engine.history().forEachChange(height, Objects.requireNonNull(action));
  }

  /**
   * Returns the heights at which a key of the state changed, with its values, newest first. The
   * list starts at or below {@code fromHeight} and has up to {@code limit} entries, so the next
   * page starts one below its last height. What the key held at the {@linkplain #oldestHeight
   * oldest height} is no change. An archive reads only that key's entries, and any other store
   * reads its log.
   *
   * @throws IllegalArgumentException if the height is outside the history window
   * @throws IllegalStateException if the list would take over a third of the heap
   */
  public List<KeyVersion> history(byte[] key, long fromHeight, int limit) {
    KeyValueChecks.checkKey(scheme(), Space.STATE, key);
    return engine.history().versions(Space.STATE, key, fromHeight, limit);
  }

  /** As {@link #history}, for a key of aux. */
  public List<KeyVersion> auxHistory(byte[] key, long fromHeight, int limit) {
    KeyValueChecks.checkKey(scheme(), Space.AUX, key);
    return engine.history().versions(Space.AUX, key, fromHeight, limit);
  }

  /**
   * Durably forgets the heights below one. Their space is freed in the background and then reused.
   * Open snapshots, sessions and overlays stay valid. A height that is already forgotten changes
   * nothing.
   *
   * @return the oldest height from now on
   * @throws IllegalArgumentException if the height is negative or above the head's
   */
  public long prune(long height) {
    return engine.writer().prune(height);
  }

  /** Tells a listener of every commit and rollback from now on, until the result is closed. */
  public Subscription addListener(CommitListener listener) {
    return engine.listeners().add(Objects.requireNonNull(listener));
  }

  /**
   * Begins to load a whole state, which is much faster than committing it and has no size limit.
   * Until the import is closed, the store takes no other writes.
   *
   * @throws IllegalStateException unless the store has height 0
   */
  public StateImport beginImport() {
    return new StateImport(scheme(), engine.writer().beginImport());
  }

  /**
   * Begins an {@linkplain #beginImport import} of the state under a root, from untrusted chunks.
   *
   * @throws IllegalStateException unless the store has height 0
   */
  public StateSync beginSync(Root trustedRoot) {
    return new StateSync(scheme(), Objects.requireNonNull(trustedRoot), beginImport());
  }

  /**
   * Begins to bring the store to a later head from untrusted proofs, or goes on with the sync that
   * was begun at the store's present head, whatever its target was. Until it is closed, the store
   * takes no other writes. Finishing it forgets every earlier height.
   *
   * @throws IllegalArgumentException unless the height is above the store's, and at most 2^62
   * @throws IllegalStateException if an import or a sync is open, or if the store has earlier
   *     heights and was asked to keep them all, as an archive is
   */
  public ResumableSync resumeSync(Head trustedHead) {
    return new ResumableSync(engine.writer().resumeSync(ResumableSync.checked(trustedHead)));
  }

  /** Makes all commits so far durable. Only {@link Options#syncCommits} off makes this needed. */
  public void sync() {
    engine.writer().sync();
  }

  /**
   * Moves all commits into the trees now, and frees what has been pruned, as the store otherwise
   * does in the background.
   */
  public void checkpoint() {
    engine.writer().checkpoint();
  }

  /**
   * Copies the head and its history to a new store, while commits go on. If this fails or is cut
   * short, the directory is either the whole copy, or no store and free for another try.
   *
   * @return the head of the copy
   * @throws IllegalArgumentException unless the directory is missing or empty
   */
  public Head backup(Path directory) {
    return backup(new DiskVolume(directory));
  }

  void awaitQueuedCommits() {
    engine.awaitQueuedCommits();
  }

  boolean isReadOnly() {
    return engine.isReadOnly();
  }

  Head backup(Volume target) {
    return engine.backup(target);
  }

  /**
   * Gives free space back to the file system, and is safe to crash. Commits wait meanwhile. It
   * needs room for a second copy of the live data, and does little while a snapshot stays open.
   *
   * @return the head, which is unchanged
   */
  public Head compact() {
    return engine.writer().compact();
  }

  /**
   * Reads everything, while commits go on: every checksum, the order of keys, that each page is
   * either reached once or free, and the root and the trie's pages recomputed from the values.
   */
  public CheckReport check() {
    return engine.check();
  }

  /**
   * Recomputes the trie's pages, which are derived data, from the values. Commits wait meanwhile,
   * and it needs room for a second copy of the live data.
   *
   * @return the head, which is unchanged
   */
  public Head rebuildTrie() {
    return engine.writer().rebuildTrie();
  }

  /** Returns the store's sizes now, and its counters since it was opened. */
  public Stats stats() {
    return engine.stats();
  }

  /**
   * Closes all sessions and snapshots, drops the frozen overlays, checkpoints, and unlocks the
   * directory. Closing twice does nothing.
   *
   * @throws dev.nomt4j.allocator.StoreException if the checkpoint fails, or one failed earlier and
   *     no caller was told. The store is closed all the same, and no durable commit is lost.
   */
  @Override
  public void close() {
    engine.close();
  }
}
