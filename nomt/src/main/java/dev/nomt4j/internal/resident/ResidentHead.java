package dev.nomt4j.internal.resident;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import dev.nomt4j.trie.internal.keys.LoadSink;
import dev.nomt4j.trie.internal.page.ParallelTasks;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * The head's state, as far as the budget goes, in buckets that a key's leading bits address. A get
 * takes two cache misses here, and finds the neighbours that hashing will need in the same bucket.
 * Thread-safe.
 */
public final class ResidentHead {
  /**
   * What {@link #get} returns when there is no bucket, and one is worth loading. Compare by
   * identity.
   */
  @SuppressWarnings("MutablePublicArray") // It is empty.
  public static final byte[] MISSING = new byte[0];

  /** What it returns when the bucket is newer than the reader, or the value is too long for one. */
  @SuppressWarnings("MutablePublicArray")
  public static final byte[] ELSEWHERE = new byte[0];

  /** A process that reads less than this is better off without. */
  private static final int MISSES_BEFORE_START = 16;

  /** A directory whose nodes have run out is not begun anew more often than this. */
  private static final int COMMITS_BETWEEN_RESTARTS = 64;

  private static final int CHANGES_PER_TASK = 2048;

  final int keyLength;
  private final PageStore pages;
  private final long capacityBytes;
  private final Executor helpers;
  private final int parallelism;
  private final AtomicReference<@Nullable Buckets> buckets = new AtomicReference<>();

  /** The sequence number of the newest commit that is being applied, or has been. */
  private volatile long applied;

  private volatile long keyCount;
  private long startedAt;

  /** A hint, so races on it are harmless. */
  private int misses;

  /** A directory, and the memory that it points into. */
  record Buckets(BucketDirectory directory, Slabs slabs) {}

  public ResidentHead(
      int keyLength,
      long keyCount,
      PageStore pages,
      long capacityBytes,
      Executor helpers,
      int parallelism) {
    this.helpers = helpers;
    this.parallelism = parallelism;
    this.keyLength = keyLength;
    this.keyCount = keyCount;
    this.pages = pages;
    this.capacityBytes = capacityBytes;
  }

  /**
   * Returns a key's value as of a chain's commits, in a new array; null; {@link #MISSING}; or
   * {@link #ELSEWHERE}.
   */
  public byte @Nullable [] get(byte[] key, int offset, Chain reader, boolean wholeCell) {
    Buckets known = buckets.get();
    if (known == null) {
      return capacityBytes > 0 && ++misses > MISSES_BEFORE_START ? MISSING : ELSEWHERE;
    }
    BucketDirectory directory = known.directory();
    long place = directory.locate(key, offset);
    if (place == BucketDirectory.NO_PLACE) {
      return ELSEWHERE;
    }
    long address = directory.get(BucketDirectory.slot(place));
    byte[] bytes = BucketDirectory.isBucket(address) ? known.slabs().bytes(address) : null;
    if (bytes == null) {
      return MISSING;
    }
    int base = Slabs.offset(address);
    LoadSink.use(Slabs.touch(bytes, address));
    if (Bucket.prefix(bytes, base) != directory.prefix(key, offset)) {
      return MISSING;
    }
    int index = Bucket.find(bytes, base, key, offset, keyLength);
    byte[] value = null;
    if (index >= 0) {
      if (!Bucket.isInline(bytes, base, index)) {
        return ELSEWHERE;
      }
      int cell = Bucket.entry(bytes, base, index) + keyLength;
      int length = Bucket.cellLength(bytes, base, index, keyLength);
      value =
          Arrays.copyOfRange(
              bytes, cell + (wholeCell ? 0 : Cell.headerBytes(length)), cell + length);
    }
    VarHandle.acquireFence();
    return reader.includes(Bucket.stamp(bytes, base)) ? value : ELSEWHERE;
  }

  /**
   * Loads what {@link #get} will read for some keys, a stage at a time, so that the misses overlap.
   */
  public void prefetch(Tree.Keys keys, int from, int to) {
    Buckets known = buckets.get();
    if (known == null) {
      return;
    }
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += known.directory().touch(keys.bytes(i), keys.offset(i));
    }
    long[] addresses = new long[to - from];
    for (int i = from; i < to; i++) {
      long place = known.directory().locate(keys.bytes(i), keys.offset(i));
      addresses[i - from] =
          place == BucketDirectory.NO_PLACE
              ? 0
              : known.directory().get(BucketDirectory.slot(place));
    }
    for (long address : addresses) {
      byte[] bytes = BucketDirectory.isBucket(address) ? known.slabs().bytes(address) : null;
      sum += bytes == null ? 0 : Slabs.touch(bytes, address);
    }
    LoadSink.use(sum);
  }

  /** Finds which of some ranges can be read from here, or returns null if none can. */
  public @Nullable ResidentRanges ranges(KeyList lows, KeyList highs, Chain reader) {
    Buckets known = buckets.get();
    return known == null ? null : new ResidentRanges(known, keyLength, lows, highs, reader);
  }

  /** Starts to add buckets, or returns null if the reader's chain lacks the newest commit. */
  public @Nullable BucketFill beginFill(Chain reader) {
    long sequence = applied;
    if (!reader.includes(sequence)) {
      return null;
    }
    Buckets known = buckets.get();
    if (known == null) {
      known = start();
    }
    return known == null ? null : new BucketFill(this, known, sequence);
  }

  /**
   * Brings every bucket up to a commit, before that becomes the head. One thread at a time calls
   * it.
   */
  public void apply(Layer layer, long keysAfter) {
    layer.chosen = true;
    keyCount = keysAfter;
    applied = layer.sequence;
    Buckets known = buckets.get();
    if (known == null) {
      return;
    }
    BucketDirectory directory = known.directory();
    boolean whole = false;
    try {
      if (!directory.misfits(keysAfter)
          && !(directory.isFull() && layer.sequence - startedAt > COMMITS_BETWEEN_RESTARTS)) {
        update(known, layer.run(Space.STATE).changes(), layer.sequence);
        whole = true;
      }
    } catch (OutOfMemoryError e) {
      // The commit stands, and the buckets go.
    } finally {
      if (!whole) {
        forget();
      }
    }
  }

  /**
   * Forgets everything, before a head with some sequence number is loaded rather than committed.
   */
  public void restart(long sequence, long keysAfter) {
    keyCount = keysAfter;
    applied = sequence;
    forget();
  }

  long applied() {
    return applied;
  }

  /** Shares a large commit among threads, each with buckets of its own. */
  private void update(Buckets known, Changes changes, long sequence) {
    int tasks = 1 + changes.size() / CHANGES_PER_TASK;
    int[] starts = new int[tasks + 1];
    for (int task = 1; task <= tasks; task++) {
      int start = Math.max(starts[task - 1], (int) ((long) changes.size() * task / tasks));
      while (start > 0
          && start < changes.size()
          && known
              .directory()
              .mayShareBucket(
                  changes.bytes(), changes.keyOffset(start - 1), changes.keyOffset(start))) {
        start++;
      }
      starts[task] = start;
    }
    ParallelTasks.run(
        tasks,
        task ->
            new BucketUpdate(known, keyLength, changes, sequence)
                .apply(starts[task], starts[task + 1]),
        helpers,
        parallelism);
  }

  private void forget() {
    startedAt = applied;
    Buckets old = buckets.getAndSet(null);
    if (old != null) {
      old.directory().retire();
      old.slabs().retire();
    }
  }

  /** Rows and nodes come first, even if they grow only after the buckets have taken the memory. */
  private void giveBack() {
    Buckets known = buckets.get();
    if (known != null) {
      known.slabs().giveBack();
    }
  }

  private @Nullable Buckets start() {
    try {
      pages.onShortage(this::giveBack);
      Buckets made =
          new Buckets(
              new BucketDirectory(keyCount, pages, capacityBytes), new Slabs(pages, capacityBytes));
      if (!buckets.compareAndSet(null, made)) {
        made.directory().retire();
      }
    } catch (OutOfMemoryError e) {
      misses = 0; // A cache can do without.
    }
    return buckets.get();
  }
}
