package dev.nomt4j.cli.input.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.cli.input.Hex;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExternalSortTest {
  /** The budgets give many merge passes, one merge, and no file at all. */
  @ParameterizedTest
  @ValueSource(longs = {4_000, 500_000, 100_000_000})
  void agreesWithAStableSortInMemory(long budgetBytes, @TempDir Path temp) throws IOException {
    Random random = new Random(budgetBytes);
    List<StateEntry> entries = new ArrayList<>();
    List<String> sorted = new ArrayList<>();
    try (ExternalSort sort = new ExternalSort(temp, budgetBytes)) {
      for (int line = 1; line <= 5000; line++) {
        byte[] key = new byte[32];
        key[random.nextInt(4) * 10] = (byte) random.nextInt();
        byte[] value = new byte[line % 1000 == 0 ? 150_000 : random.nextInt(40)];
        random.nextBytes(value);
        entries.add(new StateEntry(key, value, line));
        sort.add(entries.get(line - 1));
      }
      sort.drain(entry -> sorted.add(show(entry)));
    }
    entries.sort((a, b) -> Arrays.compareUnsigned(a.key, b.key));
    assertThat(sorted).isEqualTo(entries.stream().map(ExternalSortTest::show).toList());
    assertThat(temp).isEmptyDirectory();
  }

  private static String show(StateEntry entry) {
    return entry.line + " " + Hex.format(entry.key) + " " + Hex.format(entry.value);
  }
}
