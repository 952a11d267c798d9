package dev.nomt4j.trie.internal.hash;

import dev.nomt4j.trie.Scheme;
import java.security.MessageDigest;
import org.bouncycastle.crypto.Digest;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.bouncycastle.crypto.digests.Blake3Digest;

/** A scheme's hash function, for input of any length. */
public final class ValueHash {
  private ValueHash() {}

  /** Writes the 32-byte hash of a value to {@code out}. */
  public static void hash(
      Scheme scheme, byte[] value, int offset, int length, byte[] out, int outOffset) {
    if (scheme == Scheme.SHA256) {
      MessageDigest digest = Sha256Kernel.newDigest();
      digest.update(value, offset, length);
      System.arraycopy(digest.digest(), 0, out, outOffset, HashWords.BYTES);
    } else if (length <= Kernel.BLOCK_BYTES) {
      long[] words = new long[2 * HashWords.WORDS];
      HashWords.loadPadded(value, offset, length, words, 0);
      HashWords.loadPadded(
          value, offset + HashWords.BYTES, length - HashWords.BYTES, words, HashWords.WORDS);
      Kernel.of(scheme).hashOne(words, 0, HashWords.WORDS, 0, length, Kernel.TagBits.NONE);
      HashWords.store(words, 0, out, outOffset);
    } else {
      BouncyCastle.hash(scheme, value, offset, length, out, outOffset);
    }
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
