package dev.nomt4j.internal.resident;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.overlay.internal.frozen.Chain;
import dev.nomt4j.overlay.internal.frozen.OverlayTree;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.trie.Root;
import java.nio.ByteBuffer;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ResidentMemoryTest {
  private static final int CACHE_BYTES = 2 << 20;
  private static final int BUCKET_BITS = 12;
  private static final int BUCKETS = 1 << BUCKET_BITS;
  private static final int VALUE_BYTES = 500;

  @Test
  void theOldestBucketsGiveWayToACacheThatGrowsAfterTheyHaveFilledTheMemory() {
    UUID id = new UUID(1, 2);
    StoreFile file = new Directory(new MemoryVolume()).open("p", Volume.Mode.CREATE);
    PageStore.create(file, id);
    PageStore pages = new PageStore(file, id, CACHE_BYTES);
    Chain chain = new OverlayTree<>(new KeyHash(1, 2), "", 0, 0, Root.EMPTY).head().chain();
    ResidentHead head = new ResidentHead(32, 8 * BUCKETS, pages, CACHE_BYTES, Runnable::run, 1);
    BucketFill fill = head.beginFill(chain);
    for (int bucket = 0; bucket < BUCKETS; bucket++) {
      Bucket.Builder entries = fill.newBuilder();
      entries.add(entry(bucket), 0, VALUE_BYTES, true);
      fill.accept(entry(bucket), 0, BUCKET_BITS, entries, true);
    }
    assertThat(head.get(entry(BUCKETS / 2), 0, chain, true)).hasSize(VALUE_BYTES);

    pages.lend(CACHE_BYTES / 2);

    assertThat(pages.spareBytes()).isNotNegative();
    assertThat(head.get(entry(BUCKETS / 2), 0, chain, true)).isSameAs(ResidentHead.MISSING);
    assertThat(head.get(entry(BUCKETS - 1), 0, chain, true)).hasSize(VALUE_BYTES);
  }

  private static byte[] entry(int bucket) {
    return ByteBuffer.allocate(32 + VALUE_BYTES)
        .putInt(bucket << (Integer.SIZE - BUCKET_BITS))
        .array();
  }
}
