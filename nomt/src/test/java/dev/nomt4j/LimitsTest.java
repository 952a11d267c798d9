package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LimitsTest {
  private static final int MIB = 1 << 20;

  @Test
  void inputPastALimitIsRefusedInAHeapThatCouldNotCopyIt(@TempDir Path directory) throws Exception {
    assertThat(Jvm.run(SmallHeap.class, "-Xmx110m", directory).lines())
        .satisfiesExactly(
            line -> assertThat(line).endsWith("at most 64 MiB (67108864 bytes), not 67108865"),
            line -> assertThat(line).endsWith("at most 64 MiB (67108864 bytes), not 67108865"),
            line -> assertThat(line).endsWith("at most 64 MiB (67108864 bytes), not 67108865"),
            line -> assertThat(line).endsWith("key is 32 bytes, not 67108865"),
            line -> assertThat(line).endsWith("at most 1024 bytes, not 67108865"),
            line -> assertThat(line).contains("limited to 4096 uncommitted overlays"),
            line -> assertThat(line).contains("JVM's heap limit"),
            line -> assertThat(line).contains("the proof would pass the limit"),
            line -> assertThat(line).isEqualTo("sound at height 4097"));
  }

  @Test
  void aBlockOfTooManyChangesIsRefusedAndItsSessionGoesOn() {
    try (Nomt db = Nomt.inMemory(Options.defaults());
        Session session = db.beginSession()) {
      int writes = 0;
      IllegalStateException refusal = null;
      while (refusal == null) {
        try {
          if (writes % 4096 == 0) {
            session.savepoint(); // The writes that it keeps count too, and few keys are quicker.
          }
          session.aux().delete(new byte[] {(byte) (writes >> 8 & 15), (byte) writes});
          writes++;
        } catch (IllegalStateException e) {
          refusal = e;
        }
      }
      assertThat(writes).isEqualTo(1 << 23);
      assertThat(refusal).hasMessageContaining("a block is limited to 8388608 changes");
      session.put(key(1), new byte[0]);
      assertThat(session.get(key(1))).isEmpty();
    }
  }

  @Test
  void theLongestKeyAndValueComeBackFromTheTreeAndFromTheLog(@TempDir Path directory) {
    byte[] longestKey = new byte[Nomt.MAX_AUX_KEY_BYTES];
    byte[] longestValue = new byte[Nomt.MAX_VALUE_BYTES];
    for (int i = 0; i < longestValue.length; i += 1000) {
      longestValue[i] = (byte) (i / 1000);
    }
    try (Nomt db = Nomt.open(directory, Options.defaults().scheme(Scheme.SHA256));
        Session session = db.beginSession()) {
      session.put(key(1), longestValue);
      session.aux().put(longestKey, longestKey);
      session.commit();
    }
    try (Nomt db = Nomt.open(directory);
        Snapshot snapshot = db.snapshot()) {
      assertThat(Arrays.equals(snapshot.get(key(1)), longestValue)).isTrue();
      assertThat(Arrays.equals(db.changes(1).get(0).after(), longestValue)).isTrue();
      assertThat(snapshot.aux().get(longestKey)).isEqualTo(longestKey);
    }
  }

  @Test
  void invalidOptionsAreRefusedAndCreateNothing(@TempDir Path parent) {
    Path directory = parent.resolve("store");
    Options options = Options.defaults();
    List<Runnable> invalid =
        List.of(
            () -> options.history(-1),
            () -> options.memoryBudget(MIB - 1),
            () -> options.memoryBudget(Long.MAX_VALUE),
            () -> Nomt.open(directory, options.readOnly(true).spill(true)),
            () -> Nomt.inMemory(options.directIo(true)));
    invalid.forEach(use -> assertThatIllegalArgumentException().isThrownBy(use::run));
    assertThat(directory).doesNotExist();
  }

  /** Prints each refusal. */
  static final class SmallHeap {
    public static void main(String[] arguments) {
      Options options = Options.defaults().scheme(Scheme.SHA256).memoryBudget(4 * MIB);
      try (Nomt db = Nomt.open(Path.of(arguments[0]), options)) {
        offerTooLongAnArray(db);
        Overlay[] tip = {db.beginSession().freeze()};
        attempt(
            () -> {
              for (int i = 0; i < 5000; i++) {
                try (Session session = db.beginSession(tip[0])) {
                  tip[0] = SampleKeys.block(session, Integer.reverse(i), "v");
                }
              }
            });
        attempt(() -> options.memoryBudget(256 * MIB));
        db.commit(tip[0]);
        proveTooMuch(db);
        String verdict = db.check().isSound() ? "sound" : "damaged";
        System.out.println(verdict + " at height " + db.head().height());
      }
    }

    private static void offerTooLongAnArray(Nomt db) {
      byte[] huge = new byte[Nomt.MAX_VALUE_BYTES + 1];
      try (StateImport load = db.beginImport()) {
        attempt(() -> load.put(key(1), huge));
      }
      try (Session session = db.beginSession()) {
        attempt(() -> session.put(key(1), huge));
        attempt(() -> session.aux().put(key(1), huge));
        attempt(() -> session.put(huge, key(1)));
        attempt(() -> session.aux().getAll(List.of(huge)));
      }
    }

    private static void proveTooMuch(Nomt db) {
      try (Session session = db.beginSession()) {
        for (int i = 0; i < 25; i++) {
          session.put(key(i), new byte[MIB]);
        }
        session.commit();
      }
      try (Snapshot snapshot = db.snapshot()) {
        attempt(() -> snapshot.prove(KeyRange.all()));
      }
    }

    private static void attempt(Runnable action) {
      try {
        action.run();
        System.out.println("accepted");
      } catch (IllegalArgumentException | IllegalStateException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
