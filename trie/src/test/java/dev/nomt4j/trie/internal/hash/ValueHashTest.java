package dev.nomt4j.trie.internal.hash;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValueHashTest {
  @ParameterizedTest
  @EnumSource
  void inputsThatAreHashedTogetherHaveTheHashesOfThoseHashedAlone(Scheme scheme) {
    Random random = new Random(1);
    for (int prefixLength : new int[] {0, 4, 64, 65}) {
      for (int count : new int[] {0, 1, 500}) {
        byte[] prefix = bytes(random, prefixLength);
        List<byte[]> suffixes = new ArrayList<>();
        byte[] expected = new byte[count * HashWords.BYTES];
        for (int i = 0; i < count; i++) {
          byte[] suffix = bytes(random, random.nextInt(70));
          suffixes.add(suffix);
          byte[] input =
              ByteBuffer.allocate(prefix.length + suffix.length).put(prefix).put(suffix).array();
          ValueHash.hash(scheme, input, 0, input.length, expected, i * HashWords.BYTES);
        }
        assertThat(ValueHash.hashEach(scheme, prefix, suffixes)).isEqualTo(expected);
      }
    }
  }

  private static byte[] bytes(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
