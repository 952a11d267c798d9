package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ExtentWriterTest {
  private static final UUID ID = new UUID(1, 2);

  private record Written(Extent extent, long seed) {}

  private final StoreFile file = new Directory(new MemoryVolume()).open("p", Volume.Mode.CREATE);
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<Written> live = new ArrayList<>();
  private final PageStore pages;
  private PageWriter writer;

  ExtentWriterTest() {
    PageStore.create(file, ID);
    pages = new PageStore(file, ID, 256 << 10);
    writer = new PageWriter(pages, PageRef.NONE, 0);
    writer.begin();
  }

  @Test
  void extentsOfAnyLengthLieSideBySideWhateverTheZones() {
    long count = 1;
    for (int length : new int[] {1, 4095, 4096, 4097, 131_104, 131_104, 262_145, 3_000_001}) {
      write(length);
      count += PageRef.pagesFor(length);
    }
    assertThat(live.get(live.size() - 1).extent().endPage()).isEqualTo(count);
    assertThat(commitAndVerify().formatVersion()).isEqualTo(FileHeader.FIRST_VERSION);
  }

  @Test
  void aPageIsFreedWithItsLastExtentAndNotBefore() {
    long mostBytes = 0;
    for (int round = 0; round < 60; round++) {
      if (round % 3 > 0) {
        writer.packExtents();
      }
      for (int i = 0; i < 80; i++) {
        write(1 + random.nextInt(1 << random.nextInt(8, i == 0 ? 20 : 15)));
        if (i % 7 == 0) {
          writer.flush();
        }
        if (live.size() > 200 || i % 9 == 0) {
          int victim = i % 9 == 0 ? live.size() - 1 : random.nextInt(live.size());
          writer.free(live.remove(victim).extent());
        }
      }
      PageVersion version = commitAndVerify();
      mostBytes = Math.max(mostBytes, version.pageCount() * PAGE_BYTES);
      if (round % 5 == 0) {
        writer = new PageWriter(pages, version.mapRef(), version.mapLength());
      }
      writer.begin();
    }
    assertThat(file.size()).isLessThan(3 * mostBytes);
    assertThat(writer.latest().formatVersion()).isEqualTo(FileHeader.SHARED_PAGES_VERSION);
    live.forEach(written -> writer.free(written.extent()));
    live.clear();
    assertThat(commitAndVerify().formatVersion()).isEqualTo(FileHeader.FIRST_VERSION);
  }

  @Test
  void damageInASharedPageCostsOnlyTheExtentThatItHits() {
    writer.packExtents();
    write(2100);
    write(2100);
    commitAndVerify();
    Extent second = live.get(1).extent();
    file.write(PageRef.position(second.ref()) + second.offset(), new byte[8], 0, 8);
    assertThatThrownBy(() -> pages.extent(second)).isInstanceOf(StoreDamagedException.class);
    assertThat(pages.extent(live.get(0).extent())).hasSize(2100);
  }

  private void write(int length) {
    long seed = random.nextLong();
    live.add(new Written(writer.writeExtent(content(seed, length), 0, length), seed));
  }

  private PageVersion commitAndVerify() {
    PageVersion old = writer.latest();
    PageVersion version = writer.commit();
    old.release();
    PageTally tally = new PageTally(pages);
    for (Written written : live) {
      Extent extent = written.extent();
      tally.add(extent);
      assertArrayEquals(content(written.seed(), extent.length()), pages.extent(extent));
    }
    tally.compareWith(version);
    return version;
  }

  private static byte[] content(long seed, int length) {
    byte[] bytes = new byte[length];
    new SplittableRandom(seed).nextBytes(bytes);
    return bytes;
  }
}
