package dev.nomt4j.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.bench.job.Scale;
import dev.nomt4j.bench.job.Variant;
import dev.nomt4j.trie.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ComparisonTest {
  private static final Scale SCALE = new Scale(1000, 30, 100, 10, 16, false);

  @Test
  void enginesAlternateAndEachFigureIsItsMedian() throws Exception {
    Comparison comparison = compare(SCALE, Map.of(), "nomt4j", "rocksdb");
    List<String> order = new ArrayList<>();
    for (double rate : new double[] {400, 100, 200}) {
      comparison.round(
          (variant, scale) -> {
            order.add(variant.name());
            return Map.of("rate", rate);
          });
    }

    assertThat(order)
        .containsExactly("nomt4j", "rocksdb", "nomt4j", "rocksdb", "nomt4j", "rocksdb");
    assertThat(comparison.rows().get(0))
        .containsEntry("rate", 200L)
        .containsEntry("spreadPercent", 150L);
  }

  @Test
  void aFailingPeerIsSkippedButOurOwnFailureEndsTheRun() throws Exception {
    Comparison.Trial failing =
        (variant, scale) -> {
          throw new RunFailedException("no cargo");
        };
    Comparison peers = compare(SCALE, Map.of(), "nomt-rs");
    peers.round(failing);

    assertThat(peers.rows()).containsExactly(Map.of("engine", "nomt-rs", "skipped", "no cargo"));
    assertThatThrownBy(() -> compare(SCALE, Map.of(), "nomt4j").round(failing))
        .hasMessage("nomt4j: no cargo");
  }

  @Test
  void rootsAreComparedAtEveryBlockThatTwoLikeEnginesRan() throws Exception {
    Map<String, List<String>> roots =
        Map.of(
            "nomt-rs", List.of("a"),
            "nomt4j", List.of("a", "b", "c"),
            "nomt4j-jam", List.of("j", "k", "l"),
            "nomt4j-batched", List.of("a", "x", "c"));
    Comparison comparison =
        compare(SCALE, Map.of(), "nomt-rs", "nomt4j", "nomt4j-jam", "nomt4j-batched");
    comparison.round((variant, scale) -> Map.of("root", roots.get(variant.name())));

    assertThat(comparison.disagreements())
        .containsExactly("root mismatch after block 2: nomt4j has b, and nomt4j-batched has x");
    assertThat(comparison.rows().get(1)).containsEntry("root", "c");
  }

  @Test
  void allEnginesMustReadTheSameBalances() throws Exception {
    Comparison comparison = compare(SCALE, Map.of(), "nomt4j-jam", "rocksdb");
    comparison.round((variant, scale) -> Map.of("checksum", List.of(variant.name())));

    assertThat(comparison.disagreements()).singleElement().asString().startsWith("checksum");
  }

  @Test
  void slowEnginesRunFewerBlocksAndTheRowsSaySo() throws Exception {
    Comparison comparison = compare(SCALE, Map.of("nomt-rs", 7), "nomt4j", "nomt-rs", "tuweni");
    comparison.round((variant, scale) -> Map.of("ran", scale.warmUpBlocks() + scale.blocks()));

    assertThat(comparison.rows())
        .extracting(row -> row.get("ran") + "=" + row.get("warmUpBlocks") + "+" + row.get("blocks"))
        .containsExactly("130=30+100", "37=30+7", "13=3+10");
  }

  @Test
  void tuweniRunsOnALargeStoreOnlyWhenAsked() throws Exception {
    Comparison unasked = compare(SCALE.times(2000), Map.of(), "tuweni");
    Comparison asked = compare(SCALE.times(2000), Map.of("tuweni", 1), "tuweni");
    unasked.round((variant, scale) -> Map.of("rate", 1));
    asked.round((variant, scale) -> Map.of("rate", 1));

    assertThat(unasked.rows().get(0)).containsKey("skipped");
    assertThat(asked.rows().get(0)).containsKey("rate");
  }

  @Test
  void aRunOfUnderThreeCheckpointsGetsAWarning() throws Exception {
    Comparison comparison = compare(SCALE, Map.of(), "nomt4j", "nomt4j-jam");
    comparison.round(
        (variant, scale) -> Map.of("checkpoints", variant.scheme() == Scheme.JAM ? 2 : 3));

    assertThat(comparison.warnings()).singleElement().asString().startsWith("nomt4j-jam spanned 2");
  }

  private static Comparison compare(Scale scale, Map<String, Integer> blocksOf, String... names) {
    return new Comparison(
        Stream.of(names).map(name -> Variant.parse(name, Scheme.BLAKE3)).toList(), scale, blocksOf);
  }
}
