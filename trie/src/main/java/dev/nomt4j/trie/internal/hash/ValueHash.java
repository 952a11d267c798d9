package dev.nomt4j.trie.internal.hash;

import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.List;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake3Digest;

/** A scheme's hash function, for input of any length. */
public final class ValueHash {
  private static final int BLOCK_WORDS = 2 * HashWords.WORDS;

  private ValueHash() {}

  /** Writes the 32-byte hash of a value to {@code out}. */
  public static void hash(
      Scheme scheme, byte[] value, int offset, int length, byte[] out, int outOffset) {
    if (scheme == Scheme.SHA256) {
      MessageDigest digest = Sha256Kernel.newDigest();
      digest.update(value, offset, length);
      System.arraycopy(digest.digest(), 0, out, outOffset, HashWords.BYTES);
    } else if (length <= Kernel.BLOCK_BYTES) {
      long[] words = new long[BLOCK_WORDS];
      HashWords.loadPadded(value, offset, length, words, 0);
      HashWords.loadPadded(
          value, offset + HashWords.BYTES, length - HashWords.BYTES, words, HashWords.WORDS);
      Kernel.of(scheme).hashOne(words, 0, HashWords.WORDS, 0, length, Kernel.TagBits.NONE);
      HashWords.store(words, 0, out, outOffset);
    } else {
      BouncyCastle.hash(scheme, value, offset, length, out, outOffset);
    }
  }

  /**
   * Returns the hash of {@code prefix} followed by each suffix, 32 bytes apiece and in order.
   * Inputs that fit one block of the hash function are hashed side by side.
   */
  public static byte[] hashEach(Scheme scheme, byte[] prefix, List<byte[]> suffixes) {
    int count = suffixes.size();
    byte[] hashes = new byte[count * HashWords.BYTES];
    long[] words = new long[count * BLOCK_WORDS];
    int[] jobs = new int[count * Kernel.JOB_INTS];
    byte[] block = Arrays.copyOf(prefix, Kernel.BLOCK_BYTES);
    int filled = 0;
    for (int i = 0; i < count; i++) {
      byte[] suffix = suffixes.get(i);
      int length = prefix.length + suffix.length;
      if (length > Kernel.BLOCK_BYTES) {
        byte[] input = ByteBuffer.allocate(length).put(prefix).put(suffix).array();
        hash(scheme, input, 0, length, hashes, i * HashWords.BYTES);
        continue;
      }
      System.arraycopy(suffix, 0, block, prefix.length, suffix.length);
      Arrays.fill(block, length, block.length, (byte) 0);
      int slot = i * BLOCK_WORDS;
      HashWords.load(block, 0, words, slot);
      HashWords.load(block, HashWords.BYTES, words, slot + HashWords.WORDS);
      jobs[filled + Kernel.LEFT] = slot;
      jobs[filled + Kernel.RIGHT] = slot + HashWords.WORDS;
      jobs[filled + Kernel.OUT] = slot;
      jobs[filled + Kernel.LENGTH] = length;
      filled += Kernel.JOB_INTS;
    }
    Kernel.of(scheme).hash(words, jobs, filled / Kernel.JOB_INTS, Kernel.TagBits.NONE);
    for (int at = 0; at < filled; at += Kernel.JOB_INTS) {
      int slot = jobs[at + Kernel.OUT];
      HashWords.store(words, slot, hashes, slot / BLOCK_WORDS * HashWords.BYTES);
    }
    return hashes;
  }

  /** A class of its own, as opening the signed jar is slow and short values never need it. */
  private static final class BouncyCastle {
    static void hash(
        Scheme scheme, byte[] value, int offset, int length, byte[] out, int outOffset) {
      Digest digest = scheme == Scheme.JAM ? new Blake2bDigest(256) : new Blake3Digest(256);
      digest.update(value, offset, length);
      digest.doFinal(out, outOffset);
    }
  }
}
