package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static dev.nomt4j.SampleKeys.value;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Scheme;
import java.lang.management.ManagementFactory;
import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;

/** A step in an archive's long tail costs no more than one in a short tail, in bytes allocated. */
class ArchiveWorkTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

  /** Makes no checkpoint, so every commit stays in the tail. */
  private static final Tuning TUNING =
      new Tuning(TreeShape.DEFAULT, 128, 1 << 20, 1 << 26, 1 << 14, 1 << 20, 1 << 24, false);

  @Test
  void aPageOfAHotKeysHistoryPassesOverItsOtherWrites() {
    assertLinear(
        (db, height) ->
            assertThat(db.history(key(0), height, 1))
                .containsExactly(new KeyVersion(height, value("at " + height))));
  }

  @Test
  void aScanPassesOverAHotKeysOtherWrites() {
    assertLinear(
        (db, height) -> {
          try (Snapshot past = db.snapshotAt(height)) {
            assertThat(past.scan(KeyRange.all()).next().value()).isEqualTo(value("at " + height));
          }
        });
  }

  @Test
  void aRollbackDoesNotCopyTheTail() {
    assertLinear((db, height) -> assertThat(db.rollback(1).height()).isEqualTo(height - 1));
  }

  private static void assertLinear(ObjIntConsumer<Nomt> step) {
    allocatedBy(step, 10);
    assertThat(allocatedBy(step, 2000)).isLessThan(15 * allocatedBy(step, 200));
  }

  /** Takes a step for each height, from the top down. */
  private static long allocatedBy(ObjIntConsumer<Nomt> step, int heights) {
    Options options = Options.defaults().scheme(Scheme.SHA256).archive();
    try (Nomt db = Nomt.open(new MemoryVolume(), options, TUNING)) {
      for (int height = 1; height <= heights; height++) {
        Session session = db.beginSession();
        session.put(key(0), value("at " + height));
        session.commit();
      }
      long before = THREADS.getCurrentThreadAllocatedBytes();
      for (int height = heights; height > 0; height--) {
        step.accept(db, height);
      }
      assertThat(db.stats().checkpoints()).isZero();
      return THREADS.getCurrentThreadAllocatedBytes() - before;
    }
  }
}
