package dev.nomt4j.trie.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.update.PlainTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class KernelTest {
  @ParameterizedTest
  @EnumSource
  void batchesOfAnySizeAgreeWithBouncyCastle(Scheme scheme) {
    RandomBlocks random = new RandomBlocks(scheme, 1);
    Kernel kernel = Kernel.of(scheme);
    // The last batches are large enough to run as compiled, vectorised code.
    for (int count : new int[] {0, 1, 31, 32, 33, 255, 508, 509, 511, 1021, 30_000, 30_001}) {
      long[] words = new long[8 * count];
      int[] jobs = new int[Kernel.JOB_INTS * count];
      byte[] expected = new byte[32 * count];
      for (int i = 0; i < count; i++) {
        byte[] input = random.bytes(i % 2 == 0 ? 64 : random.random.nextInt(64));
        HashWords.loadPadded(input, 0, input.length, words, 8 * i);
        HashWords.loadPadded(input, 32, input.length - 32, words, 8 * i + 4);
        System.arraycopy(new int[] {8 * i, 8 * i + 4, 8 * i, input.length}, 0, jobs, 4 * i, 4);
        System.arraycopy(PlainTrie.hash(scheme, input), 0, expected, 32 * i, 32);
      }
      kernel.hash(words, jobs, count, Kernel.TagBits.NONE);
      byte[] actual = new byte[32 * count];
      for (int i = 0; i < count; i++) {
        HashWords.store(words, 8 * i, actual, 32 * i);
      }
      assertThat(Arrays.mismatch(actual, expected)).as("batch of %d", count).isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @EnumSource
  void valuesOfAnyLengthAgreeWithBouncyCastle(Scheme scheme) {
    byte[] bytes = new RandomBlocks(scheme, 2).bytes(300);
    for (int length = 0; length < 290; length++) {
      byte[] out = new byte[37];
      ValueHash.hash(scheme, bytes, 3, length, out, 5);
      assertThat(Arrays.copyOfRange(out, 5, 37))
          .isEqualTo(PlainTrie.hash(scheme, Arrays.copyOfRange(bytes, 3, 3 + length)));
    }
  }
}
