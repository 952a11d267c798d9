package dev.nomt4j.trie.internal.hash;

import java.util.Arrays;

/**
 * BLAKE2b with a 32-byte digest, of inputs that fit half a block. The lanes work as those of {@link
 * Blake3Kernel}, but with longs the JIT vectorises only half of the mixing function per loop.
 */
final class Blake2bKernel extends Kernel {
  private static final int MIN_LANES = 32;
  private static final int MAX_LANES = 510;

  private static final int ROUNDS = 12;
  private static final int LENGTH_WORD = 12;

  /** The message words that an input can reach. The other eight are zero. */
  private static final int INPUT_WORDS = 8;

  /** Fanout 1, depth 1, no key, and a digest of 32 bytes. */
  private static final long PARAMETERS = 0x01010020;

  private static final long[] IV = {
    0x6A09E667F3BCC908L, 0xBB67AE8584CAA73BL, 0x3C6EF372FE94F82BL, 0xA54FF53A5F1D36F1L,
    0x510E527FADE682D1L, 0x9B05688C2B3E6C1FL, 0x1F83D9ABFB41BD6BL, 0x5BE0CD19137E2179L
  };

  private static final long[] INITIAL_STATE = initialState();

  private static final int[][] SCHEDULE = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3},
    {11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4},
    {7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8},
    {9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13},
    {2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9},
    {12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11},
    {13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10},
    {6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5},
    {10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0}
  };

  private final long[] state = new long[16];
  private final long[] message = new long[16];
  private long[][] stateLanes = {};
  private long[][] messageLanes = {};

  private static long[] initialState() {
    long[] state = Arrays.copyOf(IV, 16);
    System.arraycopy(IV, 0, state, 8, 8);
    state[0] ^= PARAMETERS;
    state[14] = ~state[14]; // The only block is the last one.
    return state;
  }

  @Override
  public void hash(long[] words, int[] jobs, int count, TagBits tagBits) {
    if (count < MIN_LANES) {
      hashInTurn(words, jobs, count, tagBits);
      return;
    }
    if (stateLanes.length == 0) {
      stateLanes = new long[16][MAX_LANES];
      messageLanes = Arrays.copyOf(new long[INPUT_WORDS + 1][MAX_LANES], 16);
      Arrays.fill(messageLanes, INPUT_WORDS, 16, messageLanes[INPUT_WORDS]);
    }
    for (int done = 0; done < count; ) {
      int lanes = batchSize(count - done, MAX_LANES);
      int first = done * JOB_INTS;
      gather(words, jobs, first + LEFT, lanes, 0, tagBits.keepOfInput());
      gather(words, jobs, first + RIGHT, lanes, HashWords.WORDS, -1);
      start(jobs, first, lanes);
      compress(lanes);
      scatter(words, jobs, first, lanes, tagBits);
      done += lanes;
    }
  }

  /** Transposes one half of each input into four message words. */
  private void gather(long[] words, int[] jobs, int first, int lanes, int word, long keep) {
    long[] m0 = messageLanes[word];
    long[] m1 = messageLanes[word + 1];
    long[] m2 = messageLanes[word + 2];
    long[] m3 = messageLanes[word + 3];
    for (int i = 0; i < lanes; i++) {
      int slot = jobs[first + i * JOB_INTS];
      m0[i] = words[slot] & keep;
      m1[i] = words[slot + 1];
      m2[i] = words[slot + 2];
      m3[i] = words[slot + 3];
    }
  }

  private void start(int[] jobs, int first, int lanes) {
    for (int word = 0; word < 16; word++) {
      Arrays.fill(stateLanes[word], 0, lanes, INITIAL_STATE[word]);
    }
    long[] lengths = stateLanes[LENGTH_WORD];
    for (int i = 0; i < lanes; i++) {
      lengths[i] ^= jobs[first + i * JOB_INTS + LENGTH];
    }
  }

  private void compress(int lanes) {
    long[][] v = stateLanes;
    for (int round = 0; round < ROUNDS; round++) {
      int[] order = SCHEDULE[round % SCHEDULE.length];
      for (int step = 0; step < 8; step++) {
        int diagonal = step >> 2;
        long[] a = v[step & 3];
        long[] b = v[4 + ((step + diagonal) & 3)];
        long[] c = v[8 + ((step + 2 * diagonal) & 3)];
        long[] d = v[12 + ((step + 3 * diagonal) & 3)];
        mixFirst(a, b, c, d, messageLanes[order[2 * step]], lanes);
        mixSecond(a, b, c, d, messageLanes[order[2 * step + 1]], lanes);
      }
    }
  }

  private static void mixFirst(long[] a, long[] b, long[] c, long[] d, long[] m, int lanes) {
    for (int i = 0; i < lanes; i++) {
      long oldB = b[i];
      long newA = a[i] + oldB + m[i];
      long newD = Long.rotateRight(d[i] ^ newA, 32);
      long newC = c[i] + newD;
      a[i] = newA;
      d[i] = newD;
      c[i] = newC;
      b[i] = Long.rotateRight(oldB ^ newC, 24);
    }
  }

  private static void mixSecond(long[] a, long[] b, long[] c, long[] d, long[] m, int lanes) {
    for (int i = 0; i < lanes; i++) {
      long oldB = b[i];
      long newA = a[i] + oldB + m[i];
      long newD = Long.rotateRight(d[i] ^ newA, 16);
      long newC = c[i] + newD;
      a[i] = newA;
      d[i] = newD;
      c[i] = newC;
      b[i] = Long.rotateRight(oldB ^ newC, 63);
    }
  }

  private void scatter(long[] words, int[] jobs, int first, int lanes, TagBits tagBits) {
    long[] v0 = stateLanes[0];
    long[] v1 = stateLanes[1];
    long[] v2 = stateLanes[2];
    long[] v3 = stateLanes[3];
    long[] v8 = stateLanes[8];
    long[] v9 = stateLanes[9];
    long[] v10 = stateLanes[10];
    long[] v11 = stateLanes[11];
    for (int i = 0; i < lanes; i++) {
      int slot = jobs[first + i * JOB_INTS + OUT];
      words[slot] = tagBits.digest(INITIAL_STATE[0] ^ v0[i] ^ v8[i]);
      words[slot + 1] = INITIAL_STATE[1] ^ v1[i] ^ v9[i];
      words[slot + 2] = INITIAL_STATE[2] ^ v2[i] ^ v10[i];
      words[slot + 3] = INITIAL_STATE[3] ^ v3[i] ^ v11[i];
    }
  }

  @Override
  void hashOne(long[] words, int left, int right, int out, int length, TagBits tagBits) {
    long[] v = state;
    long[] m = message;
    System.arraycopy(words, left, m, 0, HashWords.WORDS);
    System.arraycopy(words, right, m, HashWords.WORDS, HashWords.WORDS);
    m[0] = tagBits.input(m[0]);
    System.arraycopy(INITIAL_STATE, 0, v, 0, 16);
    v[LENGTH_WORD] ^= length;
    for (int round = 0; round < ROUNDS; round++) {
      int[] order = SCHEDULE[round % SCHEDULE.length];
      mix(v, 0, 4, 8, 12, m[order[0]], m[order[1]]);
      mix(v, 1, 5, 9, 13, m[order[2]], m[order[3]]);
      mix(v, 2, 6, 10, 14, m[order[4]], m[order[5]]);
      mix(v, 3, 7, 11, 15, m[order[6]], m[order[7]]);
      mix(v, 0, 5, 10, 15, m[order[8]], m[order[9]]);
      mix(v, 1, 6, 11, 12, m[order[10]], m[order[11]]);
      mix(v, 2, 7, 8, 13, m[order[12]], m[order[13]]);
      mix(v, 3, 4, 9, 14, m[order[14]], m[order[15]]);
    }
    for (int i = 0; i < HashWords.WORDS; i++) {
      words[out + i] = INITIAL_STATE[i] ^ v[i] ^ v[i + 8];
    }
    words[out] = tagBits.digest(words[out]);
  }

  private static void mix(long[] v, int a, int b, int c, int d, long x, long y) {
    long va = v[a] + x + v[b];
    long vd = Long.rotateRight(v[d] ^ va, 32);
    long vc = v[c] + vd;
    long vb = Long.rotateRight(v[b] ^ vc, 24);
    va += y + vb;
    vd = Long.rotateRight(vd ^ va, 16);
    vc += vd;
    v[a] = va;
    v[b] = Long.rotateRight(vb ^ vc, 63);
    v[c] = vc;
    v[d] = vd;
  }
}
