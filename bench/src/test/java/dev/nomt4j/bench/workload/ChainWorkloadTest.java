package dev.nomt4j.bench.workload;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nomt4j.bench.job.Job;
import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Task;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.trie.Scheme;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChainWorkloadTest {
  private static final int KEYS = 1 << 14;
  private static final int CALLS = 4000;

  @Test
  void theStateHasContractsUnderSharedPrefixesAndAFewLongValues() {
    Map<String, String> state = loaded().state;
    Map<String, Long> byPrefix =
        state.keySet().stream().collect(groupingBy(key -> key.substring(0, 16), counting()));
    List<Integer> lengths = state.values().stream().map(hex -> hex.length() / 2).toList();

    assertThat(state).hasSize(KEYS);
    assertThat(byPrefix.values().stream().filter(keys -> keys > 1))
        .hasSize(32)
        .contains(768L, 384L, 24L);
    assertThat(lengths).contains(8, 300).allMatch(n -> (n >= 8 && n <= 300) || n == 24 << 10);
    assertThat(lengths.stream().filter(n -> n > 300)).hasSizeBetween(1, 12);
  }

  @Test
  void fourKeysAreReadForEachWrittenAndATenthOfThemAreAbsent() {
    MapEngine engine = loaded();
    engine.writes = 0;
    engine.creations = 0;
    new ChainWorkload(job("nomt4j"), engine).execute();

    assertThat(engine.reads).isEqualTo(4 * engine.writes).isEqualTo(10 * engine.absentReads);
    assertThat(engine.creations + engine.deletions).isEqualTo(CALLS);
    assertThat(engine.deletions).isCloseTo(CALLS * 4 / 9, withinPercentage(10));
    assertThat(engine.reverted).isCloseTo(CALLS / 20, withinPercentage(20));
  }

  @Test
  void aRankIsDrawnInInverseProportionToIt() {
    SplitMix random = new SplitMix(7);
    int[] drawn = new int[12];
    for (int i = 0; i < 200_000; i++) {
      drawn[(int) random.zipf(11)]++;
    }

    assertThat(drawn[0]).isZero();
    for (int rank = 2; rank < drawn.length; rank++) {
      assertThat(rank * drawn[rank]).isCloseTo(drawn[1], withinPercentage(5));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSortedLoadGivesEveryKeyInOrderAndLeavesNoFile(boolean chain, @TempDir Path scratch)
      throws IOException {
    InitialState state =
        chain ? new ChainState(job("nomt4j")) : new AccountKeys(job("nomt4j-prefix"));
    List<String> keys = new ArrayList<>();
    SortedLoad.run(state, scratch, (key, value) -> keys.add(HexFormat.of().formatHex(key)));

    assertThat(keys)
        .isEqualTo(
            state.ids().mapToObj(state::key).map(HexFormat.of()::formatHex).sorted().toList());
    assertThat(scratch).isEmptyDirectory();
  }

  private static MapEngine loaded() {
    MapEngine engine = new MapEngine();
    ChainState state = new ChainState(job("nomt4j"));
    state.ids().forEach(id -> engine.put(state.key(id), state.initialValue(id)));
    return engine;
  }

  private static Job job(String engine) {
    Scale scale = new Scale(KEYS, 0, 1, CALLS, 16, false);
    return new Job(Task.CHAIN, Variant.parse(engine, Scheme.BLAKE3), "", scale);
  }
}
