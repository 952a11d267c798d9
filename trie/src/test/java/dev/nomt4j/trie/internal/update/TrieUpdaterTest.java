package dev.nomt4j.trie.internal.update;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.keys.Cell;
import dev.nomt4j.trie.internal.page.ParallelTasks;
import dev.nomt4j.trie.internal.page.RowCache;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class TrieUpdaterTest {
  private static final Executor POOL = ForkJoinPool.commonPool();

  @ParameterizedTest
  @CsvSource({
    "BLAKE3, c6e25744545ddabdaf0a95201f8285e670ee9b3e0c1ced4a3006baafd1ac2fdf,"
        + "49e9ac1476b7d46f2876543de36c97a28e0ff443cec6f30fe8cda03ce8ea02d3",
    "SHA256, d0dee9c2d714d54ee0c9b01959020e6b13e905c0cf869bd8e852a19b958efcd5,"
        + "14df014add2d7e176c27e126d859f18c7ce732bcf14b1d65f290207ce69ca118",
    "JAM, d3c269a99d5035bb6a93f023923b406d88858e2d52c24be252ba4fee2a3d95ec,"
        + "33b71c26d03f9785e014cb859c5e599b5987052f0455f87700816d86a4212420"
  })
  void reproducesKnownRoots(Scheme scheme, String ofOne, String ofBoth) {
    MemoryTrie trie = new MemoryTrie(scheme);
    NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
    assertThat(trie.apply(block)).isEqualTo(Root.EMPTY);
    byte[] a = new byte[scheme.keyLength()];
    a[a.length - 1] = 1;
    block.put(a, new byte[] {1});
    assertThat(trie.apply(block)).isEqualTo(Root.parse(ofOne));
    byte[] b = new byte[scheme.keyLength()];
    b[0] = 0x40;
    block.put(b, new byte[0]);
    assertThat(trie.apply(block)).isEqualTo(Root.parse(ofBoth));
    assertThat(trie.apply(MemoryTrie.newMap())).isEqualTo(Root.parse(ofBoth));
  }

  @Property(tries = 80, seed = "1")
  void rootsPriorsAndPagesDependOnlyOnTheState(
      @ForAll Scheme scheme,
      @ForAll long seed,
      @ForAll @IntRange(min = 4, max = 48) int threshold,
      @ForAll @IntRange(max = 200_000) int cacheBytes,
      @ForAll @IntRange(min = 4, max = 100) int taskKeys) {
    RowCache cache = new RowCache(threshold, cacheBytes, bytes -> {});
    MemoryTrie trie = new MemoryTrie(scheme, threshold, cache, POOL, taskKeys);
    RandomBlocks random = new RandomBlocks(scheme, seed);
    for (double deleteShare : new double[] {0, 0.1, 0.2, 0.9, 0.5, 1}) {
      applyAndCheck(trie, random.block(1 << random.random.nextInt(8), deleteShare));
    }
    MemoryTrie rebuilt = new MemoryTrie(scheme, threshold, RowCache.NONE, POOL, 512);
    rebuilt.apply(trie.state);
    assertThat(trie.pages.keySet()).containsExactlyElementsOf(rebuilt.pages.keySet());
    assertThat(trie.pages.values()).containsExactlyElementsOf(rebuilt.pages.values());

    NavigableMap<byte[], byte[]> deleteAll = MemoryTrie.newMap();
    trie.state.keySet().forEach(key -> deleteAll.put(key, null));
    assertThat(trie.apply(deleteAll)).isEqualTo(Root.EMPTY);
    assertThat(trie.pages).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"BLAKE3, 4", "JAM, 4", "SHA256, 40", "JAM, 40"})
  void denseKeysFillTheLastLevels(Scheme scheme, int threshold) {
    MemoryTrie trie =
        new MemoryTrie(scheme, threshold, new RowCache(threshold, 1 << 20, bytes -> {}), POOL, 4);
    for (int step : new int[] {64, 1, 3}) {
      NavigableMap<byte[], byte[]> block = MemoryTrie.newMap();
      for (int i = 0; i < 256; i += step) {
        byte[] key = new byte[scheme.keyLength()];
        key[key.length - 1] = (byte) i;
        block.put(key, step == 3 ? null : key);
      }
      applyAndCheck(trie, block);
    }
  }

  @ParameterizedTest
  @EnumSource
  void largeBlocksUseLanesAndTasks(Scheme scheme) {
    MemoryTrie trie =
        new MemoryTrie(scheme, 128, new RowCache(128, 1 << 20, bytes -> {}), POOL, 512);
    RandomBlocks random = new RandomBlocks(scheme, 3);
    applyAndCheck(trie, random.block(3000, 0));
    applyAndCheck(trie, random.block(2000, 0.5));
  }

  @Property(tries = 40, seed = "2")
  void subtreesHashAsTheKeysUnderTheirPrefix(@ForAll Scheme scheme, @ForAll long seed) {
    MemoryTrie trie = new MemoryTrie(scheme);
    RandomBlocks random = new RandomBlocks(scheme, seed);
    trie.apply(random.block(random.random.nextInt(60), 0));
    int keyBits = 8 * scheme.keyLength();
    for (int bits : new int[] {0, 1, 2, 3, 4, 6, 8, 13, 64, keyBits - 2, keyBits - 1, keyBits}) {
      byte[] prefix = Arrays.copyOf(random.key(), (bits + 7) / 8);
      List<Map.Entry<byte[], byte[]>> below = new ArrayList<>(trie.state.entrySet());
      below.removeIf(
          entry ->
              IntStream.range(0, bits)
                  .anyMatch(i -> PlainTrie.bit(entry.getKey(), i) != PlainTrie.bit(prefix, i)));
      assertThat(SubtreeHash.of(scheme, trie, prefix, bits))
          .isEqualTo(Root.of(PlainTrie.node(scheme, below, bits)));
    }
  }

  @Test
  void pagesThatDisagreeWithTheStateAreReported() {
    MemoryTrie trie = new MemoryTrie(Scheme.BLAKE3, 4, RowCache.NONE, POOL, 512);
    NavigableMap<byte[], byte[]> block = new RandomBlocks(Scheme.BLAKE3, 4).block(100, 0);
    trie.apply(block);
    trie.state.pollFirstEntry();
    assertThatThrownBy(() -> trie.apply(block))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("but the state has");
    trie.pages.pollLastEntry();
    assertThatThrownBy(() -> trie.apply(block))
        .isInstanceOf(IllegalStateException.class)
        .hasMessageContaining("is missing");
  }

  @Test
  void helpersThatNeverStartOrRefuseAreNotWaitedFor() {
    Executor refusing =
        task -> {
          throw new RejectedExecutionException();
        };
    for (Executor helpers : List.of(task -> {}, refusing)) {

      applyAndCheck(
          new MemoryTrie(Scheme.JAM, 4, RowCache.NONE, helpers, 4),
          new RandomBlocks(Scheme.JAM, 5).block(50, 0));
    }
  }

  @Test
  void aHelpersFailureReachesTheCallerAfterAllHaveLeft() {
    Thread caller = Thread.currentThread();
    CountDownLatch allInside = new CountDownLatch(3);
    AtomicInteger left = new AtomicInteger();
    RuntimeException failure = new ArithmeticException();
    assertThatThrownBy(
            () ->
                ParallelTasks.run(
                    3,
                    index -> {
                      allInside.countDown();
                      while (allInside.getCount() > 0) {
                        Thread.yield();
                      }
                      left.incrementAndGet();
                      if (Thread.currentThread() != caller) {
                        throw failure;
                      }
                    },
                    task -> new Thread(task).start(),
                    3))
        .isSameAs(failure);
    assertThat(left).hasValue(3);
  }

  private static void applyAndCheck(MemoryTrie trie, NavigableMap<byte[], byte[]> block) {
    List<byte[]> olds = block.keySet().stream().map(trie.state::get).toList();
    Map<Integer, byte[]> priors = new ConcurrentHashMap<>();
    Root root =
        trie.apply(
            block,
            (index, bytes, offset, length) ->
                priors.put(index, Arrays.copyOfRange(bytes, offset, offset + lead(length))));
    assertThat(root).isEqualTo(PlainTrie.root(trie.scheme, trie.state));
    for (int i = 0; i < olds.size(); i++) {
      byte[] cell = olds.get(i) == null ? null : trie.cell(olds.get(i));
      assertThat(priors.get(i))
          .isEqualTo(cell == null ? null : Arrays.copyOf(cell, lead(cell.length)));
    }
  }

  private static int lead(int cellLength) {
    return cellLength > Cell.MAX_BARE_BYTES ? Cell.HASH_BYTES : cellLength;
  }
}
