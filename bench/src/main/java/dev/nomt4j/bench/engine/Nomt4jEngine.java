package dev.nomt4j.bench.engine;

import dev.nomt4j.Head;
import dev.nomt4j.Nomt;
import dev.nomt4j.Options;
import dev.nomt4j.Overlay;
import dev.nomt4j.Savepoint;
import dev.nomt4j.Session;
import dev.nomt4j.Snapshot;
import dev.nomt4j.StateImport;
import dev.nomt4j.Stats;
import dev.nomt4j.trie.Root;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Our own store, through its public API: a session for each block. */
public final class Nomt4jEngine implements SharedEngine, ChainEngine {
  private final Nomt db;
  private final int commitLag;
  private final boolean pipelined;
  private final List<Root> roots = new ArrayList<>();

  /** The oldest first. */
  private final Deque<Overlay> uncommitted = new ArrayDeque<>();

  /** The last block that ended, until all are known to be committed. */
  private @Nullable Overlay parent;

  private @Nullable CompletableFuture<Head> committing;
  private @Nullable Session block;
  private @Nullable Savepoint savepoint;

  /**
   * Opens the store.
   *
   * @param commitLag how many ended blocks stay frozen overlays before the oldest is committed
   * @param pipelined whether ending a block only starts its hashing and the commit that is due.
   *     That commit must be durable before the next block ends.
   */
  public Nomt4jEngine(Path directory, Options options, int commitLag, boolean pipelined) {
    db = Nomt.open(directory, options);
    this.commitLag = commitLag;
    this.pipelined = pipelined;
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    return block().get(key);
  }

  @Override
  public List<byte @Nullable []> getAll(List<byte[]> keys) {
    return block().getAll(keys);
  }

  /** Takes a snapshot for each read, as a server would for each request. */
  @Override
  public byte @Nullable [] getCommitted(byte[] key) {
    try (Snapshot head = db.snapshot()) {
      return head.get(key);
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    block().put(key, value);
  }

  @Override
  public void delete(byte[] key) {
    block().delete(key);
  }

  @Override
  public void prefetch(List<byte[]> keys) {
    block().prefetch(keys);
  }

  @Override
  public void beginTransaction() {
    savepoint = block().savepoint();
  }

  @Override
  public void endTransaction(boolean reverts) {
    Savepoint open = Objects.requireNonNull(savepoint);
    if (reverts) {
      block().rollbackTo(open);
    }
    block().release(open);
  }

  @Override
  public void commit() {
    awaitCommit();
    try (Session session = block()) {
      block = null;
      if (commitLag == 0 && !pipelined) {
        roots.add(session.commit().root());
        return;
      }
      parent = pipelined ? session.freezeAsync() : session.freeze();
      uncommitted.addLast(parent);
    }
    if (uncommitted.size() > commitLag) {
      commitOldest();
    }
  }

  @Override
  public void drain() {
    awaitCommit();
    while (!uncommitted.isEmpty()) {
      commitOldest();
      awaitCommit();
    }
    parent = null;
  }

  private void commitOldest() {
    Overlay oldest = uncommitted.removeFirst();
    if (pipelined) {
      committing = db.commitAsync(oldest);
    } else {
      roots.add(db.commit(oldest).root());
    }
  }

  private void awaitCommit() {
    if (committing != null) {
      roots.add(committing.join().root());
      committing = null;
    }
  }

  public Nomt store() {
    return db;
  }

  public StateImport beginImport() {
    return db.beginImport();
  }

  @Override
  public void settle() {
    drain();
    db.checkpoint();
  }

  @Override
  public List<String> roots() {
    return roots.stream().map(Root::toString).toList();
  }

  public String headRoot() {
    return db.head().root().toString();
  }

  /** Returns how many commits wait for a checkpoint. */
  public int unsettledCommits() {
    return db.stats().unsettledOverlays();
  }

  @Override
  public Map<String, Long> counters() {
    Stats stats = db.stats();
    return Map.of(
        "checkpoints",
        stats.checkpoints(),
        "pageReads",
        stats.pageReads(),
        "freezeNanos",
        stats.freezeNanos(),
        "logNanos",
        stats.logNanos(),
        "syncNanos",
        stats.syncNanos(),
        "throttleNanos",
        stats.throttleNanos(),
        "checkpointNanos",
        stats.checkpointNanos());
  }

  @Override
  public void close() {
    if (block != null) {
      block.close();
    }
    db.close();
  }

  private Session block() {
    if (block == null) {
      block = parent == null ? db.beginSession() : db.beginSession(parent);
    }
    return block;
  }
}
