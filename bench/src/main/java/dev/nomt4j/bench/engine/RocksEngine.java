package dev.nomt4j.bench.engine;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.BloomFilter;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.DataBlockIndexType;
import org.rocksdb.Filter;
import org.rocksdb.FlushOptions;
import org.rocksdb.HyperClockCache;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** RocksDB with no Merkle tree, set up for point lookups. A block is one synced write batch. */
public final class RocksEngine implements SharedEngine {
  /** Stands for no value in a map of changes, and is known by its identity. */
  static final byte[] ABSENT = {};

  private static final long WRITE_BUFFER_BYTES = 64 << 20;
  private static final int WRITE_BUFFERS = 2;
  private static final Duration POLL_INTERVAL = Duration.ofMillis(1);

  static {
    RocksDB.loadLibrary();
  }

  private final Map<RocksKey, byte[]> pending = new HashMap<>();
  private final Filter filter = new BloomFilter(10);
  private final boolean bulkLoad;
  private final Cache cache;
  private final Options options;
  private final WriteOptions writeOptions;
  private final RocksDB db;

  /** A bulk load has no log and no compaction until {@link #settle}, which compacts everything. */
  public RocksEngine(Path directory, long budgetBytes, boolean direct, boolean bulkLoad) {
    this.bulkLoad = bulkLoad;
    long writeBufferBytes = Math.min(WRITE_BUFFER_BYTES, budgetBytes / 8);
    cache = new HyperClockCache(budgetBytes - WRITE_BUFFERS * writeBufferBytes, 0, -1, false);
    options =
        new Options()
            .setCreateIfMissing(true)
            .setIncreaseParallelism(Runtime.getRuntime().availableProcessors())
            .setWriteBufferSize(writeBufferBytes)
            .setMaxWriteBufferNumber(WRITE_BUFFERS)
            .setMemtablePrefixBloomSizeRatio(0.02)
            .setMemtableWholeKeyFiltering(true)
            .setBytesPerSync(1 << 20)
            // Hashes do not compress.
            .setCompressionType(CompressionType.NO_COMPRESSION)
            .setUseDirectReads(direct)
            .setUseDirectIoForFlushAndCompaction(direct)
            .setDisableAutoCompactions(bulkLoad)
            .setTableFormatConfig(
                new BlockBasedTableConfig()
                    .setBlockCache(cache)
                    .setFilterPolicy(filter)
                    .setDataBlockIndexType(DataBlockIndexType.kDataBlockBinaryAndHash)
                    .setCacheIndexAndFilterBlocks(true)
                    .setPinL0FilterAndIndexBlocksInCache(true));
    writeOptions = new WriteOptions().setSync(!bulkLoad).setDisableWAL(bulkLoad);
    try {
      db = RocksDB.open(options, directory.toString());
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    byte[] value = pending.get(new RocksKey(key));
    return value != null ? value : getCommitted(key);
  }

  @Override
  public byte @Nullable [] getCommitted(byte[] key) {
    try {
      return db.get(key);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public List<byte @Nullable []> getAll(List<byte[]> keys) {
    try {
      return pending.isEmpty() ? db.multiGetAsList(keys) : SharedEngine.super.getAll(keys);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void put(byte[] key, byte[] value) {
    pending.put(new RocksKey(key), value);
  }

  @Override
  public void commit() {
    write(pending);
    pending.clear();
  }

  /** Writes one batch, and syncs it. */
  void write(Map<RocksKey, byte[]> changes) {
    // The memtable takes sorted keys faster.
    List<Map.Entry<RocksKey, byte[]>> writes = new ArrayList<>(changes.entrySet());
    writes.sort(Map.Entry.comparingByKey());
    try (WriteBatch batch = new WriteBatch()) {
      for (Map.Entry<RocksKey, byte[]> write : writes) {
        if (write.getValue() == ABSENT) {
          batch.delete(write.getKey().bytes);
        } else {
          batch.put(write.getKey().bytes, write.getValue());
        }
      }
      db.write(writeOptions, batch);
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  @Override
  public void settle() {
    try (FlushOptions flush = new FlushOptions().setWaitForFlush(true)) {
      db.flush(flush);
      if (bulkLoad) {
        db.compactRange();
      }
      while (!bulkLoad && isCompacting()) {
        LockSupport.parkNanos(POLL_INTERVAL.toNanos());
      }
    } catch (RocksDBException e) {
      throw failure(e);
    }
  }

  private boolean isCompacting() throws RocksDBException {
    if (db.getLongProperty("rocksdb.background-errors") > 0) {
      throw new RocksDBException("a flush or a compaction failed");
    }
    return db.getLongProperty("rocksdb.compaction-pending") > 0
        || db.getLongProperty("rocksdb.num-running-compactions") > 0;
  }

  @Override
  public void close() {
    db.close();
    writeOptions.close();
    options.close();
    cache.close();
    filter.close();
  }

  private static IllegalStateException failure(RocksDBException e) {
    return new IllegalStateException("RocksDB: " + e.getMessage(), e);
  }
}
