package dev.nomt4j.trie.internal.hash;

import java.util.Arrays;

/**
 * BLAKE3 of inputs that fit one block.
 *
 * <p>A batch is transposed into one array per state word, with a lane per input. Each call of the
 * mixing function is then a plain counted loop, which the JIT vectorises.
 */
final class Blake3Kernel extends Kernel {
  /** Below this, starting the loops costs more than they save. */
  private static final int MIN_LANES = 32;

  /** With its header an array fills whole cache lines, so that neighbours are aligned alike. */
  private static final int MAX_LANES = 508;

  private static final int ROUNDS = 7;
  private static final int CHUNK_START_END_AND_ROOT = 1 | 2 | 8;
  private static final int LENGTH_WORD = 14;

  private static final int[] INITIAL_STATE = {
    0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A,
    0x510E527F, 0x9B05688C, 0x1F83D9AB, 0x5BE0CD19,
    0x6A09E667, 0xBB67AE85, 0x3C6EF372, 0xA54FF53A,
    0, 0, 0, CHUNK_START_END_AND_ROOT
  };

  /** For each round, the order in which it takes the message words. */
  private static final int[][] SCHEDULE = schedule();

  private final int[] state = new int[16];
  private final int[] message = new int[16];
  private int[][] stateLanes = {};
  private int[][] messageLanes = {};

  private static int[][] schedule() {
    int[] permutation = {2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8};
    int[][] schedule = new int[ROUNDS][16];
    for (int round = 0; round < ROUNDS; round++) {
      for (int i = 0; i < 16; i++) {
        schedule[round][i] = round == 0 ? i : schedule[round - 1][permutation[i]];
      }
    }
    return schedule;
  }

  @Override
  public void hash(long[] words, int[] jobs, int count, TagBits tagBits) {
    if (count < MIN_LANES) {
      hashInTurn(words, jobs, count, tagBits);
      return;
    }
    if (stateLanes.length == 0) {
      stateLanes = new int[16][MAX_LANES];
      messageLanes = new int[16][MAX_LANES];
    }
    for (int done = 0; done < count; ) {
      int lanes = batchSize(count - done, MAX_LANES);
      int first = done * JOB_INTS;
      gather(words, jobs, first + LEFT, lanes, 0, tagBits.keepOfInput());
      gather(words, jobs, first + RIGHT, lanes, 8, -1);
      start(jobs, first, lanes);
      compress(lanes);
      scatter(words, jobs, first, lanes, tagBits);
      done += lanes;
    }
  }

  /** Transposes one half of each input into eight message words. */
  private void gather(long[] words, int[] jobs, int first, int lanes, int word, long keep) {
    int[] m0 = messageLanes[word];
    int[] m1 = messageLanes[word + 1];
    int[] m2 = messageLanes[word + 2];
    int[] m3 = messageLanes[word + 3];
    int[] m4 = messageLanes[word + 4];
    int[] m5 = messageLanes[word + 5];
    int[] m6 = messageLanes[word + 6];
    int[] m7 = messageLanes[word + 7];
    for (int i = 0; i < lanes; i++) {
      int slot = jobs[first + i * JOB_INTS];
      long w0 = words[slot] & keep;
      long w1 = words[slot + 1];
      long w2 = words[slot + 2];
      long w3 = words[slot + 3];
      m0[i] = (int) w0;
      m1[i] = (int) (w0 >>> 32);
      m2[i] = (int) w1;
      m3[i] = (int) (w1 >>> 32);
      m4[i] = (int) w2;
      m5[i] = (int) (w2 >>> 32);
      m6[i] = (int) w3;
      m7[i] = (int) (w3 >>> 32);
    }
  }

  private void start(int[] jobs, int first, int lanes) {
    for (int word = 0; word < 16; word++) {
      Arrays.fill(stateLanes[word], 0, lanes, INITIAL_STATE[word]);
    }
    int[] lengths = stateLanes[LENGTH_WORD];
    for (int i = 0; i < lanes; i++) {
      lengths[i] = jobs[first + i * JOB_INTS + LENGTH];
    }
  }

  private void compress(int lanes) {
    int[][] v = stateLanes;
    for (int[] order : SCHEDULE) {
      for (int step = 0; step < 8; step++) {
        int diagonal = step >> 2;
        int[] a = v[step & 3];
        int[] b = v[4 + ((step + diagonal) & 3)];
        int[] c = v[8 + ((step + 2 * diagonal) & 3)];
        int[] d = v[12 + ((step + 3 * diagonal) & 3)];
        mixLanes(
            a, b, c, d, messageLanes[order[2 * step]], messageLanes[order[2 * step + 1]], lanes);
      }
    }
    for (int word = 0; word < 8; word++) {
      xor(v[word], v[word + 8], lanes);
    }
  }

  private static void mixLanes(int[] a, int[] b, int[] c, int[] d, int[] x, int[] y, int lanes) {
    for (int i = 0; i < lanes; i++) {
      int vb = b[i];
      int va = a[i] + x[i] + vb;
      int vd = Integer.rotateRight(d[i] ^ va, 16);
      int vc = c[i] + vd;
      vb = Integer.rotateRight(vb ^ vc, 12);
      va += y[i] + vb;
      vd = Integer.rotateRight(vd ^ va, 8);
      vc += vd;
      a[i] = va;
      d[i] = vd;
      c[i] = vc;
      b[i] = Integer.rotateRight(vb ^ vc, 7);
    }
  }

  private static void xor(int[] into, int[] other, int lanes) {
    for (int i = 0; i < lanes; i++) {
      into[i] ^= other[i];
    }
  }

  private void scatter(long[] words, int[] jobs, int first, int lanes, TagBits tagBits) {
    int[] v0 = stateLanes[0];
    int[] v1 = stateLanes[1];
    int[] v2 = stateLanes[2];
    int[] v3 = stateLanes[3];
    int[] v4 = stateLanes[4];
    int[] v5 = stateLanes[5];
    int[] v6 = stateLanes[6];
    int[] v7 = stateLanes[7];
    for (int i = 0; i < lanes; i++) {
      int slot = jobs[first + i * JOB_INTS + OUT];
      words[slot] = tagBits.digest(pack(v0[i], v1[i]));
      words[slot + 1] = pack(v2[i], v3[i]);
      words[slot + 2] = pack(v4[i], v5[i]);
      words[slot + 3] = pack(v6[i], v7[i]);
    }
  }

  private static long pack(int low, int high) {
    return (low & 0xFFFFFFFFL) | (long) high << 32;
  }

  @Override
  void hashOne(long[] words, int left, int right, int out, int length, TagBits tagBits) {
    int[] v = state;
    int[] m = message;
    for (int i = 0; i < HashWords.WORDS; i++) {
      m[2 * i] = (int) words[left + i];
      m[2 * i + 1] = (int) (words[left + i] >>> 32);
      m[2 * i + 8] = (int) words[right + i];
      m[2 * i + 9] = (int) (words[right + i] >>> 32);
    }
    m[0] = (int) tagBits.input(m[0]);
    System.arraycopy(INITIAL_STATE, 0, v, 0, 16);
    v[LENGTH_WORD] = length;
    for (int[] order : SCHEDULE) {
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
      words[out + i] = pack(v[2 * i] ^ v[2 * i + 8], v[2 * i + 1] ^ v[2 * i + 9]);
    }
    words[out] = tagBits.digest(words[out]);
  }

  private static void mix(int[] v, int a, int b, int c, int d, int x, int y) {
    int va = v[a] + x + v[b];
    int vd = Integer.rotateRight(v[d] ^ va, 16);
    int vc = v[c] + vd;
    int vb = Integer.rotateRight(v[b] ^ vc, 12);
    va += y + vb;
    vd = Integer.rotateRight(vd ^ va, 8);
    vc += vd;
    v[a] = va;
    v[b] = Integer.rotateRight(vb ^ vc, 7);
    v[c] = vc;
    v[d] = vd;
  }
}
