package dev.nomt4j.trie.internal.page;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.hash.HashWords;
import dev.nomt4j.trie.internal.hash.Kernel;
import dev.nomt4j.trie.internal.hash.Kernel.TagBits;
import dev.nomt4j.trie.internal.keys.Cell;
import java.util.Arrays;

/**
 * Collects the hashes that a part of the trie needs, then computes them in batches: the values, the
 * leaves, and the branches by their height above what is known. Reusable, and not thread-safe.
 *
 * <p>Methods take and return {@linkplain PackedNode nodes}, whose hashes are ready after {@link
 * #run}.
 */
public final class HashPlan {
  static final int JAM_EMBEDDED_LEAF = 0x80;
  static final int JAM_HASHED_LEAF = 0xC0;

  private static final int ZERO_SLOT = 0;
  private static final int VALUE_STAGE = 0;
  private static final int LEAF_STAGE = 1;
  private static final int MAX_STAGES = LEAF_STAGE + 256 + 1;

  private final Scheme scheme;
  private final boolean jam;
  private final int threshold;
  private final Kernel kernel;

  private long[] words = new long[64 * HashWords.WORDS];
  private int usedWords = HashWords.WORDS;

  /** For each slot, how many levels of branches must be hashed before it is ready. */
  private short[] heights = new short[64];

  private final int[][] jobs = new int[MAX_STAGES][];
  private final int[] jobInts = new int[MAX_STAGES];
  private int lastStage = LEAF_STAGE;

  /** The slots of the leaves, in the order they were added. Each starts out with its key. */
  private int[] leafSlots = new int[32];

  private int leafCount;

  public HashPlan(Scheme scheme, int threshold) {
    this.scheme = scheme;
    this.jam = scheme == Scheme.JAM;
    this.threshold = threshold;
    this.kernel = Kernel.of(scheme);
    Arrays.fill(jobs, new int[0]);
  }

  public void clear() {
    usedWords = HashWords.WORDS;
    leafCount = 0;
    clearJobs();
  }

  public long capacityBytes() {
    long total = (long) words.length * Long.BYTES;
    for (int[] list : jobs) {
      total += (long) list.length * Integer.BYTES;
    }
    return total;
  }

  /** Returns a node whose hash is given. */
  public int known(int count, byte[] hash, int offset) {
    int slot = allocate();
    HashWords.load(hash, offset, words, slot);
    return PackedNode.of(count, slot);
  }

  /** Returns another plan's node, whose hash is ready, as one of this plan. */
  public int known(HashPlan other, int node) {
    int slot = allocate();
    other.copyHash(node, words, slot);
    return PackedNode.of(PackedNode.count(node), slot);
  }

  /** Fills a row from eight counts, a byte each, and the eight hashes at an offset. */
  void knownRow(long counts, long[] hashes, int offset, int[] row, int at) {
    int first = usedWords;
    for (int child = 0; child < TriePage.CHILDREN; child++) {
      int count = (int) (counts >>> (child * Byte.SIZE)) & 0xFF;
      // An empty child is the zero slot. Masking spares a branch that would often be mispredicted.
      row[at + child] = PackedNode.of(count, allocate()) & (-count >> 31);
    }
    System.arraycopy(hashes, offset, words, first, TriePage.CHILDREN * HashWords.WORDS);
  }

  boolean hasHash(int node, long[] hash, int offset) {
    int slot = PackedNode.slot(node);
    long differing = 0;
    for (int i = 0; i < HashWords.WORDS; i++) {
      differing |= words[slot + i] ^ hash[offset + i];
    }
    return differing == 0;
  }

  public int leafCount() {
    return leafCount;
  }

  /** Adds the next leaf, from a key that is directly followed by its cell. */
  public void addLeaf(byte[] bytes, int keyOffset, int cellLength) {
    int node = leaf(bytes, keyOffset, bytes, keyOffset + scheme.keyLength(), cellLength);
    if (leafCount == leafSlots.length) {
      leafSlots = Arrays.copyOf(leafSlots, 2 * leafCount);
    }
    leafSlots[leafCount++] = PackedNode.slot(node);
  }

  /** Returns the node of a leaf, without listing it. */
  public int leaf(byte[] key, int keyOffset, byte[] cell, int cellOffset, int cellLength) {
    int slot = allocate();
    boolean embedded = jam && cellLength <= HashWords.BYTES;
    if (jam) {
      int kind = embedded ? JAM_EMBEDDED_LEAF + cellLength : JAM_HASHED_LEAF;
      words[slot] = HashWords.word(key, keyOffset) << 8 | kind;
      words[slot + 1] = HashWords.word(key, keyOffset + 7);
      words[slot + 2] = HashWords.word(key, keyOffset + 15);
      words[slot + 3] = HashWords.word(key, keyOffset + 23);
    } else {
      HashWords.load(key, keyOffset, words, slot);
    }
    int valueSlot =
        embedded
            ? padded(cell, cellOffset, cellLength)
            : PackedNode.slot(valueHash(cell, cellOffset, cellLength));
    addJob(LEAF_STAGE, slot, valueSlot, slot, Kernel.BLOCK_BYTES);
    return PackedNode.of(1, slot);
  }

  /** Returns the hash of a cell's value, as a node. */
  public int valueHash(byte[] cell, int offset, int length) {
    int slot = padded(cell, offset, length);
    if (length <= Cell.MAX_BARE_BYTES) {
      int rest =
          length > HashWords.BYTES
              ? padded(cell, offset + HashWords.BYTES, length - HashWords.BYTES)
              : ZERO_SLOT;
      addJob(VALUE_STAGE, slot, rest, slot, length);
    }
    return PackedNode.of(1, slot);
  }

  private int padded(byte[] bytes, int offset, int length) {
    int slot = allocate();
    HashWords.loadPadded(bytes, offset, length, words, slot);
    return slot;
  }

  /** Copies a leaf's key to the start of a 32-byte array. Only before {@link #run}. */
  public void copyKey(int leaf, byte[] key) {
    HashWords.store(words, leafSlots[leaf], key, 0);
    if (jam) {
      System.arraycopy(key, 1, key, 0, scheme.keyLength());
    }
  }

  /** Returns the first of some leaves, which agree above {@code depth}, that goes right there. */
  public int split(int from, int to, int depth) {
    int bit = jam ? depth + Byte.SIZE : depth;
    int word = bit >>> 6;
    int shift = (bit & 63) ^ 7;
    int split = to;
    for (int leaf = from; leaf < to; leaf++) {
      split -= (int) (words[leafSlots[leaf] + word] >>> shift) & 1;
    }
    return split;
  }

  /**
   * Returns the node at {@code depth} over some leaves. Its branches take over the leaves' slots,
   * so no leaf may be used twice.
   */
  public int subtree(int from, int to, int depth) {
    if (from == to) {
      return PackedNode.EMPTY;
    }
    return PackedNode.of(capped(to - from), collapse(from, to, depth));
  }

  private int collapse(int from, int to, int depth) {
    int out = leafSlots[from];
    if (to - from > 1) {
      int split = split(from, to, depth);
      int left = split == from ? ZERO_SLOT : collapse(from, split, depth + 1);
      int right = split == to ? ZERO_SLOT : collapse(split, to, depth + 1);
      addBranch(left, right, out);
    }
    return out;
  }

  /** Returns the node above two siblings. */
  public int join(int left, int right) {
    int count = PackedNode.count(left) + PackedNode.count(right);
    if (count <= 1) {
      return left | right;
    }
    int out = allocate();
    addBranch(PackedNode.slot(left), PackedNode.slot(right), out);
    return PackedNode.of(capped(count), out);
  }

  /** Returns the node above {@code width} neighbours, a power of two. */
  public int join(int[] row, int at, int width) {
    if (width == 1) {
      return row[at];
    }
    int half = width / 2;
    return join(join(row, at, half), join(row, at + half, half));
  }

  /** Computes the hashes that have been asked for since the last run. */
  public void run() {
    kernel.hash(words, jobs[VALUE_STAGE], jobCount(VALUE_STAGE), TagBits.NONE);
    kernel.hash(words, jobs[LEAF_STAGE], jobCount(LEAF_STAGE), TagBits.ofLeaf(scheme));
    for (int stage = LEAF_STAGE + 1; stage <= lastStage; stage++) {
      kernel.hash(words, jobs[stage], jobCount(stage), TagBits.ofBranch(scheme));
    }
    clearJobs();
  }

  public void copyHash(int node, byte[] out, int offset) {
    HashWords.store(words, PackedNode.slot(node), out, offset);
  }

  void copyHash(int node, long[] out, int offset) {
    int slot = PackedNode.slot(node);
    for (int i = 0; i < HashWords.WORDS; i++) {
      out[offset + i] = words[slot + i];
    }
  }

  public Root root(int node) {
    byte[] hash = new byte[Root.LENGTH];
    copyHash(node, hash, 0);
    return Root.of(hash);
  }

  private void clearJobs() {
    Arrays.fill(jobInts, 0, lastStage + 1, 0);
    lastStage = LEAF_STAGE;
  }

  private int capped(int count) {
    return count > threshold ? TriePage.MANY : count;
  }

  private int jobCount(int stage) {
    return jobInts[stage] / Kernel.JOB_INTS;
  }

  private void addBranch(int left, int right, int out) {
    int height = Math.max(heights[left >>> 2], heights[right >>> 2]) + 1;
    heights[out >>> 2] = (short) height;
    lastStage = Math.max(lastStage, LEAF_STAGE + height);
    addJob(LEAF_STAGE + height, left, right, out, Kernel.BLOCK_BYTES);
  }

  private void addJob(int stage, int left, int right, int out, int length) {
    int[] list = jobs[stage];
    int at = jobInts[stage];
    if (at == list.length) {
      list = Arrays.copyOf(list, 2 * at + 4 * Kernel.JOB_INTS);
      jobs[stage] = list;
    }
    list[at + Kernel.LEFT] = left;
    list[at + Kernel.RIGHT] = right;
    list[at + Kernel.OUT] = out;
    list[at + Kernel.LENGTH] = length;
    jobInts[stage] = at + Kernel.JOB_INTS;
  }

  private int allocate() {
    int slot = usedWords;
    if (slot == words.length) {
      grow();
    }
    usedWords = slot + HashWords.WORDS;
    heights[slot >>> 2] = 0;
    return slot;
  }

  private void grow() {
    if (words.length == PackedNode.MAX_WORDS) {
      throw new IllegalArgumentException("too many trie nodes to hash at once");
    }
    words = Arrays.copyOf(words, 2 * words.length);
    heights = Arrays.copyOf(heights, 2 * heights.length);
  }
}
