package dev.nomt4j.bench.engine;

import static dev.nomt4j.bench.engine.RocksEngine.ABSENT;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * RocksDB under the maps that a node would keep: one for each block that is not yet committed, and
 * one for what the open block has read. A savepoint is a list of what to put back. So only a key's
 * first read in a block, and a block's final values, cross into native code.
 */
public final class RocksChainEngine implements ChainEngine {
  private final RocksEngine db;
  private final int commitLag;
  private final Map<RocksKey, byte[]> seen = new HashMap<>();
  private final List<Runnable> undo = new ArrayList<>();

  /** The newest first. */
  private final Deque<Map<RocksKey, byte[]>> uncommitted = new ArrayDeque<>();

  private Map<RocksKey, byte[]> block = new HashMap<>();

  /** Takes over the database, and keeps so many ended blocks out of it. */
  public RocksChainEngine(RocksEngine db, int commitLag) {
    this.db = db;
    this.commitLag = commitLag;
  }

  @Override
  public byte @Nullable [] get(byte[] bytes) {
    RocksKey key = new RocksKey(bytes);
    byte[] value = inMemory(key);
    if (value == null) {
      value = orAbsent(db.getCommitted(bytes));
      seen.put(key, value);
    }
    return value == ABSENT ? null : value;
  }

  @Override
  public void prefetch(List<byte[]> keys) {
    List<byte[]> missing = new ArrayList<>();
    for (byte[] bytes : keys) {
      RocksKey key = new RocksKey(bytes);
      if (inMemory(key) == null) {
        seen.put(key, ABSENT);
        missing.add(bytes);
      }
    }
    List<byte @Nullable []> values = missing.isEmpty() ? List.of() : db.getAll(missing);
    for (int i = 0; i < missing.size(); i++) {
      seen.put(new RocksKey(missing.get(i)), orAbsent(values.get(i)));
    }
  }

  @Override
  public void put(byte[] bytes, byte[] value) {
    RocksKey key = new RocksKey(bytes);
    byte[] before = block.put(key, value);
    undo.add(before == null ? () -> block.remove(key) : () -> block.put(key, before));
  }

  @Override
  public void delete(byte[] key) {
    put(key, ABSENT);
  }

  @Override
  public void beginTransaction() {
    undo.clear();
  }

  @Override
  public void endTransaction(boolean reverts) {
    while (reverts && !undo.isEmpty()) {
      undo.remove(undo.size() - 1).run();
    }
  }

  @Override
  public void commit() {
    uncommitted.addFirst(block);
    block = new HashMap<>(2 * block.size());
    seen.clear();
    if (uncommitted.size() > commitLag) {
      db.write(uncommitted.removeLast());
    }
  }

  @Override
  public void drain() {
    while (!uncommitted.isEmpty()) {
      db.write(uncommitted.removeLast());
    }
  }

  @Override
  public void settle() {
    drain();
    db.settle();
  }

  @Override
  public void close() {
    db.close();
  }

  private byte @Nullable [] inMemory(RocksKey key) {
    byte[] value = block.get(key);
    if (value == null) {
      value = seen.get(key);
    }
    for (var blocks = uncommitted.iterator(); value == null && blocks.hasNext(); ) {
      value = blocks.next().get(key);
    }
    return value;
  }

  private static byte[] orAbsent(byte @Nullable [] value) {
    return value == null ? ABSENT : value;
  }
}
