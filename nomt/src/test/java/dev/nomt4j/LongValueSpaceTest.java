package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.allocator.internal.io.MemoryVolume;
import dev.nomt4j.internal.files.Tuning;
import dev.nomt4j.trie.Scheme;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The size of the page file, beside that of values which are too long for a leaf. */
class LongValueSpaceTest {
  private static final int TOTAL_BYTES = Integer.getInteger("nomt4j.valueMib", 4) << 20;

  /** Zones that leaves and nodes have begun. */
  private static final int SLACK_BYTES = 768 << 10;

  private static final Options OPTIONS = Options.defaults().scheme(Scheme.SHA256).history(0);
  private static final Tuning TUNING = Tuning.of(256 << 20);

  /** Each case is a cycle of lengths: just past an edge of a leaf, a page or a zone. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "1955",
        "2017",
        "2100",
        "3830",
        "4065",
        "4200",
        "19300",
        "65505",
        "131072",
        "262144",
        "2100 4000",
        "4065 65505",
        "2017 262113",
        "4000 300000 40000"
      })
  void compactionGivesWhatWasFreeAndLeavesAtMostFifteenPercentOver(String cycle) {
    int[] lengths = Arrays.stream(cycle.split(" ")).mapToInt(Integer::parseInt).toArray();
    try (Nomt db = Nomt.open(new MemoryVolume(), OPTIONS, TUNING)) {
      write(db, lengths);
      long bytes = write(db, lengths);
      Stats before = db.stats();
      db.compact();
      Stats after = db.stats();

      assertThat(after.freeBytes()).isLessThan(SLACK_BYTES);
      assertThat(after.pageFileBytes() - after.freeBytes()).isLessThan(bytes * 115 / 100);
      assertThat(before.pageFileBytes() - after.pageFileBytes())
          .isGreaterThan(before.freeBytes() - SLACK_BYTES);
      assertThat(db.check().problems()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {128 << 10, 256 << 10})
  void aCheckpointLeavesNoGapsBetweenValues(int length) {
    try (Nomt db = Nomt.open(new MemoryVolume(), OPTIONS, TUNING)) {
      long bytes = write(db, length);
      assertThat(db.stats().pageFileBytes()).isLessThan(bytes * 115 / 100 + SLACK_BYTES);
    }
  }

  @Test
  void aBackupIsPackedTooAndDeletingFreesEveryPage() {
    int length = 2100;
    MemoryVolume copy = new MemoryVolume();
    long bytes;
    try (Nomt db = Nomt.open(new MemoryVolume(), OPTIONS, TUNING)) {
      bytes = write(db, length);
      db.backup(copy);
    }
    try (Nomt db = Nomt.open(copy, OPTIONS, TUNING)) {
      assertThat(db.stats().pageFileBytes()).isLessThan(bytes * 115 / 100 + SLACK_BYTES);
      for (int first = 0; first < 2; first++) {
        try (Session session = db.beginSession()) {
          for (int i = first; i < bytes / length; i += 2) {
            session.delete(key(i));
          }
          session.commit();
        }
        db.checkpoint();
        assertThat(db.check().problems()).isEmpty();
      }
      assertThat(db.stats().pageFileBytes() - db.stats().freeBytes()).isLessThan(32 << 10);
    }
  }

  /** Stores values of some lengths in turn, and returns their total. */
  private static long write(Nomt db, int... lengths) {
    long bytes = 0;
    try (Session session = db.beginSession()) {
      for (int i = 0; bytes < TOTAL_BYTES; i++) {
        byte[] value = new byte[lengths[i % lengths.length]];
        Arrays.fill(value, (byte) (i + db.head().height()));
        session.put(key(i), value);
        bytes += value.length;
      }
      session.commit();
    }
    db.checkpoint();
    return bytes;
  }

  /** Keys ascend, so that the trees see the lengths in turn. */
  private static byte[] key(int number) {
    return SampleKeys.key(number << 12);
  }
}
