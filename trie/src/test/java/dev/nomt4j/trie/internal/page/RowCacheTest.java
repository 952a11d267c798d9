package dev.nomt4j.trie.internal.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.update.MemoryTrie;
import dev.nomt4j.trie.internal.update.PlainTrie;
import dev.nomt4j.trie.internal.update.RandomBlocks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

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

  /** Until a branch is hashed, its slot holds its first key, and callers choose their keys. */
  @Test
  void aKeyThatSpellsACachedHashDoesNotFetchThatRow() {
    Scheme scheme = Scheme.BLAKE3;
    NavigableMap<byte[], byte[]> cluster = MemoryTrie.newMap();
    byte[] hash = {-1};
    for (byte value = 0; hash[0] < 0 || hash[0] > 2; value++) {
      for (int i = 0; i < 20; i++) {
        cluster.put(Arrays.copyOf(new byte[] {3, (byte) (12 * i)}, 32), new byte[] {value});
      }
      hash = PlainTrie.node(scheme, List.copyOf(cluster.entrySet()), 2 * TriePage.BITS);
    }
    MemoryTrie rival = trie(scheme, 32, new RowCache(32, 1 << 20, bytes -> {}));
    MemoryTrie fork = new MemoryTrie(rival);
    NavigableMap<byte[], byte[]> withHash = new TreeMap<>(cluster);
    withHash.put(hash, new byte[0]);
    fork.apply(withHash);
    rival.apply(cluster);

    assertThat(fork.apply(cluster)).isEqualTo(PlainTrie.root(scheme, fork.state));
  }

  @Property(tries = 12, seed = "2")
  void anUpdateThatFailsMidwayLeavesNothingWrongBehind(@ForAll Scheme scheme, @ForAll long seed) {
    MemoryTrie trie = trie(scheme, 32, new RowCache(32, 60_000, bytes -> {}));
    RandomBlocks random = new RandomBlocks(scheme, seed);
    trie.apply(random.block(250, 0));
    for (int round = 0; round < 4; round++) {
      NavigableMap<byte[], byte[]> block = random.block(40, 0.3);
      block.put(trie.state.lastKey(), new byte[] {(byte) round});
      int last = block.headMap(trie.state.lastKey()).size();
      TrieSource.CellSink failing =
          (index, bytes, offset, length) -> {
            if (index == last) {
              throw new ArithmeticException();
            }
          };
      assertThatThrownBy(() -> trie.apply(block, failing)).isInstanceOf(ArithmeticException.class);
      assertThat(trie.apply(round % 2 == 0 ? block : random.block(40, 0.3)))
          .isEqualTo(PlainTrie.root(scheme, trie.state));
    }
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

  /** G1 rounds an array of half a region or more up to whole regions, which start at 1 MiB. */
  @ParameterizedTest(name = "of {0} MiB")
  @ValueSource(longs = {160, 310, 4096})
  void aFullShardIsTooSmallToBeGivenHeapRegionsOfItsOwn(long capacityMib) {
    AtomicLong size = new AtomicLong();
    RowCache cache = new RowCache(128, capacityMib << 20, size::addAndGet);
    HashPlan plan = new HashPlan(Scheme.BLAKE3, 128);
    for (long sameShard = 1; sameShard < 4000; sameShard++) {
      cache.write(sameShard << 36, PackedNode.EMPTY, plan, new int[TriePage.CHILDREN], 0);
    }
    assertThat(size.get()).isBetween(128L << 10, 512L << 10);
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
