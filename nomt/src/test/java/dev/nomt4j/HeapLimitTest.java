package dev.nomt4j;

import static dev.nomt4j.SampleKeys.key;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.nomt4j.trie.Scheme;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeapLimitTest {
  private static final Options OPTIONS =
      Options.defaults().scheme(Scheme.SHA256).syncCommits(false);

  @TempDir Path directory;

  /** The lengths are just past those at which a collector fits one array fewer in a region. */
  @ParameterizedTest
  @CsvSource({
    "G1, 2, 0 200 100000 350000 1048576 9000000",
    "G1, 32, 900 900 524288",
    "Serial, 16, 900 524288 12000000",
    "Parallel, 16, 900 900 2000 12000000",
    "Z, 16, 900 262144 2097152",
    "Shenandoah, 16, 900 131072 262144"
  })
  void aBlockIsRefusedBeforeItExhaustsTheHeapAndWhatItHasStillCommits(
      String collector, int budgetMib, String lengths) throws Exception {
    Process child =
        Jvm.start(
            Filler.class, "-Xmx64m -XX:+Use" + collector + "GC", directory, budgetMib, lengths);
    List<String> lines = child.inputReader().lines().toList();
    assumeTrue(
        !lines.contains("Error: Could not create the Java Virtual Machine.")
            && !lines.contains("Error occurred during initialization of VM"));
    assertThat(lines)
        .hasSize(lengths.split(" ").length)
        .allMatch(line -> line.startsWith("a block is limited to two thirds of the heap"));
    assertThat(child.waitFor()).isZero();
  }

  @Test
  void rewritingTakesNoMemory() throws Exception {
    assertThat(Jvm.run(Rewriter.class, "-Xmx16m", directory)).isEmpty();
  }

  /** Fills a block with values of each length in turn, and prints the refusals. */
  static final class Filler {
    public static void main(String[] arguments) {
      Options options = OPTIONS.memoryBudget(Long.parseLong(arguments[1]) << 20);
      try (Nomt db = Nomt.open(Path.of(arguments[0]), options)) {
        for (String length : arguments[2].split(" ", -1)) {
          byte[] value = new byte[Integer.parseInt(length)];
          Session session = db.beginSession();
          try {
            for (int i = 0; ; i++) {
              session.put(key(Integer.reverse(i)), value);
            }
          } catch (IllegalStateException e) {
            System.out.println(e.getMessage());
          }
          session.commit();
        }
      }
    }
  }

  /** Writes more than the heap holds to a few keys, in each way that could keep the old values. */
  static final class Rewriter {
    private static final List<BiConsumer<Session, Runnable>> TRANSACTIONS =
        List.of(
            (session, write) -> {
              write.run();
              session.scan(KeyRange.all()).hasNext();
            },
            (session, write) -> {
              Savepoint savepoint = session.savepoint();
              write.run();
              session.release(savepoint);
            },
            (session, write) -> {
              Savepoint savepoint = session.savepoint();
              write.run();
              session.scan(KeyRange.all().reversed()).hasNext();
              session.rollbackTo(savepoint);
              session.release(savepoint);
            },
            (session, write) -> {
              write.run();
              session.previewRoot();
            });

    public static void main(String[] arguments) {
      try (Nomt db = Nomt.open(Path.of(arguments[0]), OPTIONS)) {
        for (BiConsumer<Session, Runnable> transaction : TRANSACTIONS) {
          rewrite(db.beginSession(), transaction, 900, false);
          rewrite(db.beginRecordingSession(), transaction, 900, true);
          rewrite(db.beginSession(), transaction, 32 << 10, true);
          rewrite(db.beginRecordingSession(), transaction, 32 << 10, false);
        }
      }
    }

    private static void rewrite(
        Session session, BiConsumer<Session, Runnable> transaction, int length, boolean nested) {
      for (int i = 0; i < 8; i++) {
        session.put(key(i), new byte[length]);
      }
      Scan held = session.scan(KeyRange.all());
      if (nested) {
        session.savepoint();
      }
      for (int i = 1; i < (12 << 20) / length; i++) {
        byte[] key = key(i % 3);
        byte[] value = ByteBuffer.allocate(length).putInt(i).array();
        transaction.accept(session, () -> session.put(key, value));
      }
      if (held.stream().anyMatch(entry -> ByteBuffer.wrap(entry.value()).getInt() != 0)) {
        System.out.println("a held scan has changed");
      }
      session.commit();
    }
  }
}
