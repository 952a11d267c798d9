package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.keys.LoadSink;
import java.util.function.LongConsumer;

/**
 * Remembers the {@linkplain TriePage rows} of subtrees that are too small to have pages. A row that
 * is missing is recomputed from its keys. Thread-safe.
 *
 * <p>An entry lives at its node's position in the trie, where each new version replaces the last,
 * and it answers only a reader who expects its very hash. A hash names one subtree for good, so
 * forks, snapshots and rollbacks share the cache with nothing to invalidate.
 *
 * <pre>
 * entry, in words:  the node's hash (4) | its children's counts (1) | their hashes (8 * 4)
 * </pre>
 *
 * <p>Neighbouring positions go to neighbouring sets, so a uniform state fills them evenly. A shard
 * doubles whenever one of its sets overflows, until it has its share of the capacity.
 */
public final class RowCache {
  public static final RowCache NONE = new RowCache(TriePage.MAX_THRESHOLD, 0, bytes -> {});

  static final int PREFETCH_ROWS = 64;

  private static final int COUNTS = HashWords.WORDS;
  private static final int HASHES = COUNTS + 1;
  private static final int ENTRY_WORDS = HASHES + TriePage.CHILDREN * HashWords.WORDS;
  private static final int LINE_WORDS = 8;
  private static final int WAYS = 8;
  private static final int SET_BYTES = WAYS * (1 + ENTRY_WORDS) * Long.BYTES;

  /** So many that each stays small: the collector rounds a large array up to whole heap regions. */
  private static final int MAX_SHARDS = 1 << 16;

  private static final int MAX_SETS = 1 << 20;

  /** So many low bits of a position stay within one shard. */
  private static final int RUN_BITS = 6;

  /** A subtree of no more keys has no row anywhere, and is always rehashed from its leaves. */
  public final int rowlessKeys;

  private final Shard[] shards;
  private final int shardBits;
  private final int maxSets;
  private final LongConsumer growth;

  /**
   * Makes a cache for the one level below the pages of a trie with some threshold. It starts empty,
   * and reports each time by how many bytes it has grown.
   */
  public RowCache(int threshold, long capacityBytes, LongConsumer growth) {
    long sets = capacityBytes / SET_BYTES;
    shards = new Shard[(int) Math.min(MAX_SHARDS, Long.highestOneBit(sets >> RUN_BITS | 1))];
    shardBits = Integer.numberOfTrailingZeros(shards.length);
    int share = (int) Math.min(MAX_SETS, sets / shards.length);
    // Four significant bits, so that doubling from a small start ends exactly here.
    maxSets = share & -Math.max(1, Integer.highestOneBit(share) >> 3);
    rowlessKeys =
        maxSets == 0 ? threshold : Math.max(TriePage.MIN_THRESHOLD, threshold / TriePage.CHILDREN);
    this.growth = growth;
    for (int i = 0; i < shards.length; i++) {
      shards[i] = new Shard();
    }
  }

  /** Numbers the node at a page's level on a key's path. Different nodes may share a number. */
  static long position(int level, byte[] key, int offset) {
    int bits = level * TriePage.BITS;
    long mixed = level;
    long last = 0;
    for (int i = 0; i * Byte.SIZE < bits; i++) {
      mixed = (mixed + (last >>> Integer.SIZE)) * 0x9E3779B97F4A7C15L;
      last = (last & 0xFFFFFFFFL) << Byte.SIZE | (key[offset + i] & 0xFF);
    }
    return 1 + (mixed >>> 16) + (last >>> (-bits & 7));
  }

  /** Tells whether the row of a node at the top of a level belongs here. */
  boolean takes(int level, int node) {
    return level > 0
        && PackedNode.count(node) > rowlessKeys
        && PackedNode.count(node) != TriePage.MANY;
  }

  /**
   * Loads the next {@link #PREFETCH_ROWS} entries, a stage at a time, so that the misses overlap.
   */
  void prefetch(long[] positions, int from, int count) {
    int to = Math.min(count, from + PREFETCH_ROWS);
    long sum = 0;
    for (int i = from; i < to; i++) {
      sum += shardOf(positions[i]).table.touchSet(positions[i]);
    }
    for (int i = from; i < to; i++) {
      sum += shardOf(positions[i]).table.touchEntry(positions[i]);
    }
    LoadSink.use(sum);
  }

  /** Puts the children of a node, whose hash must be ready, in a row, and tells if it could. */
  boolean read(long position, int node, HashPlan plan, int[] row, int at) {
    Shard shard = shardOf(position);
    synchronized (shard) {
      long[] words = shard.table.words;
      int entry = shard.table.find(position) * ENTRY_WORDS;
      if (entry < 0 || !plan.hasHash(node, words, entry)) {
        return false;
      }
      plan.knownRow(words[entry + COUNTS], words, entry + HASHES, row, at);
      return true;
    }
  }

  /** Remembers a node with its children. All their hashes must be ready. */
  void write(long position, int node, HashPlan plan, int[] row, int at) {
    Shard shard = shardOf(position);
    synchronized (shard) {
      int entry = shard.claim(position) * ENTRY_WORDS;
      long[] words = shard.table.words;
      long counts = 0;
      for (int child = 0; child < TriePage.CHILDREN; child++) {
        counts |= (long) PackedNode.count(row[at + child]) << (child * Byte.SIZE);
        plan.copyHash(row[at + child], words, entry + HASHES + child * HashWords.WORDS);
      }
      words[entry + COUNTS] = counts;
      plan.copyHash(node, words, entry);
    }
  }

  private Shard shardOf(long position) {
    return shards[(int) (position >>> RUN_BITS) & (shards.length - 1)];
  }

  private final class Shard {
    /** Read without the lock only to prefetch. */
    Table table = new Table(0);

    private int hand;

    /** Returns the entry for a position: its own, a free one, or else another's. */
    int claim(long position) {
      int entry = table.find(position);
      if (entry < 0) {
        entry = table.findInSet(position, Table.FREE);
        if (entry < 0 && table.sets < maxSets) {
          grow();
          return claim(position);
        }
        entry = entry >= 0 ? entry : table.firstOfSet(position) + (hand++ & (WAYS - 1));
        table.positions[entry] = position;
      }
      return entry;
    }

    /** Each set splits in two, so every entry finds room. */
    private void grow() {
      Table old = table;
      int oddPart = maxSets >> Integer.numberOfTrailingZeros(maxSets);
      Table larger = new Table(old.sets == 0 ? oddPart : 2 * old.sets);
      for (int from = 0; from < old.positions.length; from++) {
        if (old.positions[from] != Table.FREE) {
          int to = larger.findInSet(old.positions[from], Table.FREE);
          larger.positions[to] = old.positions[from];
          System.arraycopy(
              old.words, from * ENTRY_WORDS, larger.words, to * ENTRY_WORDS, ENTRY_WORDS);
        }
      }
      table = larger;
      growth.accept((long) (larger.sets - old.sets) * SET_BYTES);
    }
  }

  private final class Table {
    static final long FREE = 0;

    final int sets;
    final long[] positions;
    final long[] words;

    Table(int sets) {
      this.sets = sets;
      positions = new long[sets * WAYS];
      words = new long[sets * WAYS * ENTRY_WORDS];
    }

    int firstOfSet(long position) {
      long inShard = position >>> (RUN_BITS + shardBits) << RUN_BITS | position % (1 << RUN_BITS);
      return (int) (inShard % sets) * WAYS;
    }

    int find(long position) {
      return findInSet(position, position);
    }

    int findInSet(long position, long wanted) {
      if (sets == 0) {
        return -1;
      }
      int first = firstOfSet(position);
      // Which way has it is a matter of chance, so the search has no branch to mispredict.
      int ways = 0;
      for (int way = 0; way < WAYS; way++) {
        ways |= (int) (((positions[first + way] ^ wanted) - 1) >>> 63) << way;
      }
      return ways == 0 ? -1 : first + Integer.numberOfTrailingZeros(ways);
    }

    long touchSet(long position) {
      int first = sets == 0 ? -1 : firstOfSet(position);
      return first < 0 ? 0 : positions[first] + positions[first + WAYS - 1];
    }

    long touchEntry(long position) {
      int entry = find(position) * ENTRY_WORDS;
      long sum = entry < 0 ? 0 : words[entry + ENTRY_WORDS - 1];
      for (int word = 0; word < ENTRY_WORDS && entry >= 0; word += LINE_WORDS) {
        sum += words[entry + word];
      }
      return sum;
    }
  }
}
