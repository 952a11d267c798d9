package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.allocator.StoreDamagedException;
import dev.nomt4j.allocator.internal.io.Directory;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.allocator.internal.io.StoreFile;
import dev.nomt4j.allocator.internal.io.Volume;
import java.util.Arrays;
import java.util.Random;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PagesTest {
  private static final UUID ID = new UUID(1, 2);

  private final StoreFile file = new Directory(new MemoryVolume()).open("p", Volume.Mode.CREATE);
  private final PageStore pages;
  private final PageWriter writer;

  PagesTest() {
    PageStore.create(file, ID);
    pages = new PageStore(file, ID, 256 << 10);
    writer = new PageWriter(pages, PageRef.NONE, 0);
  }

  @Test
  void theFileStopsGrowingWhenOldVersionsAreReleased() {
    long[] refs = replaceAll(new long[0], 0);
    for (int round = 1; round < 30; round++) {
      refs = replaceAll(refs, round);
    }
    assertThat(file.size()).isLessThan(3L * refs.length * PAGE_BYTES);
  }

  @Test
  void aRetainedVersionKeepsItsPagesAndNoOthers() {
    long[] kept = replaceAll(new long[0], 0);
    assertThat(writer.latest().tryRetain()).isTrue();
    long[] refs = kept;
    for (int round = 1; round < 30; round++) {
      refs = replaceAll(refs, round);
    }
    for (int i = 0; i < kept.length; i++) {
      assertThat(load(kept[i])).isEqualTo(content(i));
    }
    assertThat(file.size()).isLessThan(4L * refs.length * PAGE_BYTES);
  }

  @Test
  void aReopenedWriterKnowsWhichPagesAreTaken() {
    long[] refs = replaceAll(new long[0], 0);
    PageVersion version = writer.latest();
    PageStore reopened = new PageStore(file, ID, 256 << 10);
    PageWriter next = new PageWriter(reopened, version.mapRef(), version.mapLength());
    next.begin();
    for (int i = 0; i < 1000; i++) {
      next.writePage(content(-1), Placement.HOLES);
    }
    next.commit();
    for (int i = 0; i < refs.length; i++) {
      assertThat(reopened.extent(refs[i], PAGE_BYTES)).isEqualTo(content(i));
    }
  }

  @Test
  void aNodeOfAnyLengthCanBeReadBeforeTheCommit() {
    writer.begin();
    for (int length : new int[] {1, 4096, 4097, 64 * 4096, 64 * 4096 + 1, 600_000}) {
      byte[] node = new byte[length];
      new Random(length).nextBytes(node);
      long ref = writer.writeNode(node);
      writer.makeReadable(ref);
      assertThat(pages.extent(ref, length)).isEqualTo(node);
    }
  }

  @Test
  void aMisplacedPageIsReportedWithFileAndPlace() {
    long[] refs = replaceAll(new long[0], 0);
    file.write(PageRef.position(refs[0]), content(1), 0, PAGE_BYTES);
    assertThatThrownBy(() -> pages.extent(refs[0], PAGE_BYTES))
        .isInstanceOf(StoreDamagedException.class)
        .hasMessageContaining("(memory)/p is damaged at byte " + PageRef.position(refs[0]));
  }

  @Test
  void nodesThatFitTheirShareOfTheCacheAreNeverReread() {
    PageStore roomy = new PageStore(file, ID, 4 << 20);
    PageWriter nodes = new PageWriter(roomy, PageRef.NONE, 0);
    nodes.begin();
    long[] refs = new long[3000];
    Arrays.setAll(refs, i -> nodes.writeNode(new byte[100]));
    Arrays.stream(refs).forEach(ref -> roomy.node(ref, 100));
    assertThat(roomy.reads()).isZero();
  }

  @Test
  void aOneOffHandleUsesWhatIsCachedAndAddsNothing() {
    long[] refs = replaceAll(new long[0], 0);
    PageStore cold = new PageStore(file, ID, 256 << 10);
    try (PageHandle lookup = cold.newHandle();
        PageHandle oneOff = cold.newOneOffHandle()) {
      cold.load(refs[0], lookup);
      for (int i : new int[] {0, 1, 1, 0}) {
        cold.load(refs[i], oneOff);
        assertThat(
                Arrays.copyOfRange(oneOff.bytes(), oneOff.offset(), oneOff.offset() + PAGE_BYTES))
            .isEqualTo(content(i));
      }
    }
    assertThat(cold.cacheHits()).isEqualTo(2);
    assertThat(cold.reads()).isEqualTo(3);
  }

  @Test
  void aDoubleFreeIsCaught() {
    long ref = replaceAll(new long[0], 0)[0];
    writer.begin();
    writer.free(ref, PAGE_BYTES);
    assertThatThrownBy(() -> writer.free(ref, PAGE_BYTES)).hasMessageContaining("not in use");
  }

  @Test
  void threadsThatEvictEachOthersPagesStillReadTheRightBytes() {
    long[] refs = replaceAll(new long[0], 0);
    byte[][] expected =
        IntStream.range(0, refs.length).mapToObj(i -> content(i)).toArray(byte[][]::new);
    long wrong =
        new Random(1)
            .ints(100_000, 0, refs.length)
            .parallel()
            .filter(i -> !Arrays.equals(load(refs[i]), expected[i]))
            .count();
    assertThat(wrong).isZero();
    assertThat(pages.cacheHits()).isPositive();
    assertThat(pages.reads()).isPositive();
  }

  /** Commits a version with 500 new pages in place of the old ones. */
  private long[] replaceAll(long[] old, int round) {
    PageVersion previous = writer.latest();
    writer.begin();
    Arrays.stream(old).forEach(ref -> writer.free(ref, PAGE_BYTES));
    long[] refs = new long[500];
    Arrays.setAll(refs, i -> writer.writePage(content(1000 * round + i), Placement.HOLES));
    writer.commit();
    previous.release();
    return refs;
  }

  private byte[] load(long ref) {
    try (PageHandle handle = pages.newHandle()) {
      pages.load(ref, handle);
      return Arrays.copyOfRange(handle.bytes(), handle.offset(), handle.offset() + PAGE_BYTES);
    }
  }

  private static byte[] content(int seed) {
    byte[] page = new byte[PAGE_BYTES];
    new Random(seed).nextBytes(page);
    return page;
  }
}
