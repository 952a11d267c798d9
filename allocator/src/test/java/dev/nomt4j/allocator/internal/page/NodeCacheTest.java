package dev.nomt4j.allocator.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NodeCacheTest {
  @Test
  void theLatestNodeOfEachPageOutlastsTheTablesDoubling() {
    NodeCache cache = new NodeCache(1 << 30);
    byte[][] latest = new byte[3000][];
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      int page = 1 + random.nextInt(latest.length - 1);
      latest[page] = random.nextInt(4) == 0 ? null : new byte[1];
      if (latest[page] == null) {
        cache.forget(page);
      } else {
        cache.put(page, latest[page]);
      }
    }
    for (int page = 1; page < latest.length; page++) {
      assertThat(cache.get(page)).isSameAs(latest[page]);
      cache.forget(page);
    }
    assertThat(cache.sizeBytes()).isZero();
  }

  @Test
  void readersGetTheirOwnNodesWhileOthersEvictThem() {
    int capacity = 2000;
    NodeCache cache = new NodeCache(capacity);
    IntStream.range(0, 3)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(seed);
              for (int i = 0; i < 50_000; i++) {
                int page = 1 + random.nextInt(40);
                byte[] node = cache.get(page);
                if (node == null) {
                  cache.put(page, new byte[page]);
                } else {
                  assertThat(node.length).isEqualTo(page);
                }
              }
            });
    assertThat(cache.sizeBytes()).isBetween(capacity * 9L / 10, capacity * 11L / 10);
  }
}
