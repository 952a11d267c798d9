package dev.nomt4j.trie.internal.update;

import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.Stream;

/** Seeded keys, values and blocks that favour the awkward: clusters, edges and boundary lengths. */
public final class RandomBlocks {
  private static final int[] VALUE_LENGTHS = {0, 1, 7, 8, 9, 31, 32, 33, 63, 64, 65, 200};

  public final Random random;
  private final int keyLength;
  private final List<byte[]> keys = new ArrayList<>();

  public RandomBlocks(Scheme scheme, long seed) {
    random = new Random(seed);
    keyLength = scheme.keyLength();
    byte[] ones = new byte[keyLength];
    Arrays.fill(ones, (byte) -1);
    keys.add(new byte[keyLength]);
    keys.add(ones);
  }

  /** Returns a key that is new, was seen before, or shares a prefix with one that was. */
  public byte[] key() {
    byte[] key = keys.get(random.nextInt(keys.size())).clone();
    int bits = 8 * keyLength;
    int kept =
        switch (random.nextInt(8)) {
          case 0, 1 -> 0;
          case 2 -> random.nextInt(16);
          case 3 -> random.nextInt(bits);
          case 4 -> bits - 1 - random.nextInt(6);
          default -> bits;
        };
    for (int bit = kept; bit < bits; bit++) {
      key[bit / 8] ^= (byte) (random.nextInt(2) << (7 - bit % 8));
    }
    keys.add(key);
    return key.clone();
  }

  public List<byte[]> keys(int count) {
    return Stream.generate(this::key).limit(count).toList();
  }

  /** Returns two ascending bounds of a range, which may be short, too long, or null for open. */
  public byte[][] bounds() {
    byte[][] bounds = {bound(), bound()};
    Arrays.sort(bounds, Arrays::compareUnsigned);
    if (random.nextInt(4) == 0) {
      bounds[random.nextInt(2)] = null;
    }
    return bounds;
  }

  private byte[] bound() {
    return Arrays.copyOf(key(), random.nextBoolean() ? keyLength : random.nextInt(keyLength + 3));
  }

  public byte[] value() {
    return bytes(VALUE_LENGTHS[random.nextInt(VALUE_LENGTHS.length)]);
  }

  public byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  /** Returns up to {@code size} changes, in which null deletes. */
  public NavigableMap<byte[], byte[]> block(int size, double deleteShare) {
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    for (int i = 0; i < size; i++) {
      block.put(key(), random.nextDouble() < deleteShare ? null : value());
    }
    return block;
  }
}
