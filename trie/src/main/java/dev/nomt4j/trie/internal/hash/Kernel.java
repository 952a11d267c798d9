package dev.nomt4j.trie.internal.hash;

import dev.nomt4j.trie.Scheme;

/**
 * Hashes many independent inputs of up to 64 bytes at once. Not thread-safe.
 *
 * <p>Inputs and outputs are {@linkplain HashWords slots} of one array. A job is four ints: the
 * slots of the input's two halves, which are zero past its end, the slot for the digest, and the
 * input's length. A digest may replace its own job's input, but no other's.
 */
public abstract sealed class Kernel permits Blake3Kernel, Blake2bKernel, Sha256Kernel {
  public static final int JOB_INTS = 4;
  public static final int BLOCK_BYTES = 64;

  public static final int LEFT = 0;
  public static final int RIGHT = 1;
  public static final int OUT = 2;
  public static final int LENGTH = 3;

  /** What a scheme does to the first word of an input and of its digest. */
  public record TagBits(long keepOfInput, long keepOfDigest, long setInDigest) {
    public static final TagBits NONE = new TagBits(-1, -1, 0);

    private static final TagBits SET_IN_DIGEST = new TagBits(-1, -1, HashWords.TOP_BIT);
    private static final TagBits CLEAR_IN_DIGEST = new TagBits(-1, ~HashWords.TOP_BIT, 0);
    private static final TagBits CLEAR_IN_INPUT = new TagBits(~HashWords.TOP_BIT, -1, 0);

    public static TagBits ofLeaf(Scheme scheme) {
      return scheme == Scheme.JAM ? NONE : SET_IN_DIGEST;
    }

    public static TagBits ofBranch(Scheme scheme) {
      return scheme == Scheme.JAM ? CLEAR_IN_INPUT : CLEAR_IN_DIGEST;
    }

    long input(long firstWord) {
      return firstWord & keepOfInput;
    }

    long digest(long firstWord) {
      return (firstWord & keepOfDigest) | setInDigest;
    }
  }

  public static Kernel of(Scheme scheme) {
    return switch (scheme) {
      case BLAKE3 -> new Blake3Kernel();
      case SHA256 -> new Sha256Kernel();
      case JAM -> new Blake2bKernel();
    };
  }

  /** Runs the first {@code count} jobs. */
  public abstract void hash(long[] words, int[] jobs, int count, TagBits tagBits);

  /** Runs one job. */
  abstract void hashOne(long[] words, int left, int right, int out, int length, TagBits tagBits);

  final void hashInTurn(long[] words, int[] jobs, int count, TagBits tagBits) {
    for (int at = 0; at < count * JOB_INTS; at += JOB_INTS) {
      hashOne(words, jobs[at + LEFT], jobs[at + RIGHT], jobs[at + OUT], jobs[at + LENGTH], tagBits);
    }
  }

  /** Returns the size of the next batch, such that all batches of the remainder are about even. */
  static int batchSize(int remaining, int maxLanes) {
    return remaining / ((remaining + maxLanes - 1) / maxLanes);
  }
}
