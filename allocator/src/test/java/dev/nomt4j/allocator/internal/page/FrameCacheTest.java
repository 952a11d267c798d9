package dev.nomt4j.allocator.internal.page;

import static dev.nomt4j.allocator.internal.page.PageRef.PAGE_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FrameCacheTest {
  private static final int FRAMES = 32;

  private final FrameCache cache = new FrameCache(FRAMES * PAGE_BYTES);

  @Test
  void waysThatWereGivenUpComeBackEmptyOnceNobodyReadsThem() {
    assertThat(fillAndCount()).isEqualTo(FRAMES);
    try (PageHandle reader = new PageHandle(cache, PageHandle.Use.LOOKUP)) {
      assertThat(cache.pin(FRAMES - 1, reader)).isTrue();
      cache.shrinkTo(0);
      assertThat(fillAndCount()).isEqualTo(4);
      cache.growTo(FRAMES * PAGE_BYTES);
      assertThat(fillAndCount()).isEqualTo(FRAMES - 2);
      assertThat(Bytes.getInt(reader.bytes(), reader.offset())).isEqualTo(FRAMES - 1);
    }
    cache.growTo(FRAMES * PAGE_BYTES);
    assertThat(fillAndCount()).isEqualTo(FRAMES);
  }

  @Test
  void aPageForgottenWhileItsWayWasGivenUpDoesNotComeBack() {
    fillAndCount();
    cache.shrinkTo(0);
    IntStream.rangeClosed(1, FRAMES).forEach(cache::forget);
    cache.growTo(FRAMES * PAGE_BYTES);
    // A page in each way, so that every slab is there again.
    IntStream.rangeClosed(1, FRAMES / 2).forEach(i -> load(FRAMES + 2 * i, false));
    assertThat(countCached(FRAMES)).isZero();
  }

  @Test
  void readersGetTheirOwnPagesWhileTheCacheShrinksAndGrows() {
    IntStream.range(0, 3)
        .parallel()
        .forEach(
            seed -> {
              Random random = new Random(seed);
              for (int i = 0; i < 100_000; i++) {
                load(1 + random.nextInt(2 * FRAMES), random.nextBoolean());
                if (random.nextInt(200) == 0) {
                  cache.shrinkTo(random.nextInt(FRAMES * PAGE_BYTES));
                  cache.growTo(FRAMES * PAGE_BYTES);
                }
              }
            });
  }

  @Test
  void pagesThatAreOnlyPassedThroughAreEvictedFirst() {
    IntStream.rangeClosed(1, FRAMES).forEach(page -> load(page, page > FRAMES / 2));
    IntStream.rangeClosed(FRAMES + 1, FRAMES + 8).forEach(page -> load(page, true));
    assertThat(countCached(FRAMES / 2)).isEqualTo(FRAMES / 2);
    assertThat(countCached(FRAMES)).isEqualTo(FRAMES - 8);
  }

  private long fillAndCount() {
    IntStream.rangeClosed(1, FRAMES).forEach(page -> load(page, false));
    return countCached(FRAMES);
  }

  private long countCached(int lastPage) {
    PageHandle unpinned = new PageHandle(cache, PageHandle.Use.LOOKUP);
    return IntStream.rangeClosed(1, lastPage).filter(page -> cache.peek(page, unpinned)).count();
  }

  private void load(int page, boolean passing) {
    try (PageHandle handle =
        new PageHandle(cache, passing ? PageHandle.Use.PASSING : PageHandle.Use.LOOKUP)) {
      if (!cache.pin(page, handle)) {
        cache.claim(page, handle);
        Bytes.putInt(handle.bytes(), handle.offset(), page);
        handle.publish(page);
      }
      assertThat(Bytes.getInt(handle.bytes(), handle.offset())).isEqualTo(page);
    }
  }
}
