package dev.nomt4j.trie.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RowCacheTest {
  @Property(tries = 12, seed = "1")
  void forksThatShareACacheAtOnceEachGetTheirOwnRootAndProofs(
      @ForAll Scheme scheme, @ForAll long seed) {
    MemoryTrie parent = trie(scheme, 32, new RowCache(32, 60_000, bytes -> {}));
    RandomBlocks random = new RandomBlocks(scheme, seed);
    parent.apply(random.block(250, 0));
    List<byte[]> keys = random.keys(30);
    List<NavigableMap<byte[], byte[]>> blocks = new ArrayList<>();
    IntStream.range(0, 12).forEach(i -> blocks.add(random.block(20, 0.3)));

    IntStream.range(0, 3)
        .parallel()
        .forEach(
            first -> {
              MemoryTrie fork = new MemoryTrie(parent);
              for (int i = first; i < blocks.size(); i += 3) {
                assertThat(fork.apply(blocks.get(i))).isEqualTo(PlainTrie.root(scheme, fork.state));
              }
              MemoryTrie uncached = trie(scheme, 32, RowCache.NONE);
              uncached.apply(fork.state);
              assertThat(fork.prove(keys).toBytes()).isEqualTo(uncached.prove(keys).toBytes());
            });
  }

  @Test
  void aCachedRowSparesReadingSevenEighthsOfTheNeighbours() {
    RowCache cache = new RowCache(128, 1 << 20, bytes -> {});
    assertThat(leavesReadToChangeOneOf512(RowCache.NONE)).isEqualTo(64);
    assertThat(leavesReadToChangeOneOf512(cache)).isEqualTo(8);
  }

  @Test
  void growsWithWhatItHoldsAndNeverPastItsCapacity() {
    int capacity = 100_000;
    AtomicLong size = new AtomicLong();
    MemoryTrie trie = trie(Scheme.BLAKE3, 32, new RowCache(32, capacity, size::addAndGet));
    assertThat(size).hasValue(0);
    trie.apply(evenKeys(64));
    assertThat(size.get()).isBetween(1L, capacity / 4L);
    trie.apply(evenKeys(8192));
    assertThat(size.get()).isBetween(capacity * 7L / 8, (long) capacity);
  }

  private static int leavesReadToChangeOneOf512(RowCache cache) {
    MemoryTrie trie = trie(Scheme.BLAKE3, 128, cache);
    trie.apply(evenKeys(512));
    int before = trie.leavesRead.get();
    trie.apply(evenKeys(1));
    return trie.leavesRead.get() - before;
  }

  private static NavigableMap<byte[], byte[]> evenKeys(int count) {
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    for (int i = 0; i < count; i++) {
      int lead = i * (0x10000 / count);
      byte[] key = new byte[32];
      key[0] = (byte) (lead >> 8);
      key[1] = (byte) lead;
      block.put(key, new byte[] {(byte) count});
    }
    return block;
  }

  private static MemoryTrie trie(Scheme scheme, int threshold, RowCache cache) {
    return new MemoryTrie(scheme, threshold, cache, ForkJoinPool.commonPool(), 16);
  }
}
