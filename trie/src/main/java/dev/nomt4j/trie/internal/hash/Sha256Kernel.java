package dev.nomt4j.trie.internal.hash;

import java.security.DigestException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The JDK's SHA-256, one input at a time: it uses the processor's SHA instructions. */
final class Sha256Kernel extends Kernel {
  private final MessageDigest digest = newDigest();
  private final byte[] block = new byte[BLOCK_BYTES];

  static MessageDigest newDigest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK must have SHA-256", e);
    }
  }

  @Override
  public void hash(long[] words, int[] jobs, int count, TagBits tagBits) {
    hashInTurn(words, jobs, count, tagBits);
  }

  @Override
  void hashOne(long[] words, int left, int right, int out, int length, TagBits tagBits) {
    HashWords.store(words, left, block, 0);
    HashWords.store(words, right, block, HashWords.BYTES);
    block[0] = (byte) tagBits.input(block[0]);
    digest.update(block, 0, length);
    try {
      digest.digest(block, 0, HashWords.BYTES);
    } catch (DigestException e) {
      throw new IllegalStateException("a SHA-256 digest must fit in 32 bytes", e);
    }
    HashWords.load(block, 0, words, out);
    words[out] = tagBits.digest(words[out]);
  }
}
