package dev.nomt4j;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.trie.Scheme;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeapLimitTest {
  private static final int[] VALUE_LENGTHS = {0, 200, 900, 100_000};

  @Test
  void aBlockIsRefusedBeforeItExhaustsTheHeapAndWhatItHasStillCommits(@TempDir Path directory)
      throws Exception {
    assertThat(Jvm.run(HeapLimitTest.class, "-Xmx48m", directory).lines())
        .hasSize(VALUE_LENGTHS.length)
        .allMatch(line -> line.startsWith("a block is limited to two thirds of the heap"));
  }

  public static void main(String[] arguments) {
    Options options = Options.defaults().scheme(Scheme.SHA256).memoryBudget(2 << 20);
    try (Nomt db = Nomt.open(Path.of(arguments[0]), options)) {
      for (int length : VALUE_LENGTHS) {
        Session session = db.beginSession();
        try {
          for (int i = 0; ; i++) {
            session.put(SampleKeys.key(Integer.reverse(i)), new byte[length]);
          }
        } catch (IllegalStateException e) {
          System.out.println(e.getMessage());
        }
        session.commit();
      }
    }
  }
}
