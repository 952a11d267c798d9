package dev.nomt4j.overlay.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.overlay.internal.layer.HexChanges;
import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.SortedRun;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Lookups and merges in a chain, against a map from each key to its newest layer. */
class ChainTest {
  private final KeyHash hash = new KeyHash(1, 2);
  private final OverlayTree<String> tree = new OverlayTree<>(hash, "base", 0, 0, Root.EMPTY);

  @ParameterizedTest(name = "keys that share {0} bytes")
  @ValueSource(ints = {0, 3, 8, 13})
  void lookupsAndMergesSeeTheNewestAncestorAndNoRival(int shared) {
    Random random = new Random(shared);
    NavigableMap<byte[], String> newest = new TreeMap<>(Arrays::compareUnsigned);
    FrozenOverlay top = tree.head().top();
    for (int depth = 0; depth < 150; depth++) {
      List<byte[]> keys = keys(random, shared, 1 << random.nextInt(depth < 12 ? 12 : 4));
      top = grow(top, keys, depth);
      grow(top.parent(), keys(random, shared, 30), -1);
      for (byte[] key : keys) {
        newest.put(key, hex(key) + "=" + (byte) depth);
      }
    }
    Chain chain = tree.branchTo(top).chain();

    for (byte[] key : keys(random, shared, 3000)) {
      long found = chain.find(Space.STATE, key, 0, key.length, hash.of(key, 0, key.length));
      assertThat(
              found == Chain.UNKNOWN
                  ? null
                  : describe(chain.run(Space.STATE, found).changes(), Chain.index(found)))
          .isEqualTo(newest.get(key));
    }
    assertThat(merged(chain, false)).isEqualTo(List.copyOf(newest.values()));
    assertThat(merged(chain, true)).isEqualTo(List.copyOf(newest.descendingMap().values()));
  }

  @Test
  void aDeepChainIsReadFromFewRunsAsItsBottomIsCommitted() {
    List<FrozenOverlay> line = new ArrayList<>(List.of(tree.head().top()));
    List<String> expected = new ArrayList<>();
    for (int depth = 1; depth <= 1500; depth++) {
      byte[] key = {(byte) (depth >> 8), (byte) depth};
      line.add(grow(line.get(depth - 1), List.of(key), 1));
      expected.add(hex(key) + "=1");
      if (depth > 700) {
        tree.commit(line.get(depth - 700), base -> base);
      }
      Chain chain = tree.branchTo(line.get(depth)).chain();
      assertThat(chain.runs(Space.STATE).size()).isLessThan(45);
      if (depth % 97 == 0) {
        assertThat(merged(chain, false)).isEqualTo(expected);
      }
    }
  }

  @ParameterizedTest(name = "{0} forks")
  @ValueSource(ints = {2, 12})
  void deepForksThatGrowInTurnEachHaveTheirOwnLayers(int forks) {
    List<List<FrozenOverlay>> lines = new ArrayList<>();
    for (int step = 0; step < 60 * forks; step++) {
      if (step < forks) {
        lines.add(new ArrayList<>());
      }
      List<FrozenOverlay> line = lines.get(step % forks);
      line.add(grow(line.isEmpty() ? tree.head().top() : line.get(line.size() - 1), List.of(), 0));
      Chain chain = tree.branchTo(line.get(line.size() - 1)).chain();
      assertThat(IntStream.range(0, chain.depth()).mapToObj(chain::layer).toList())
          .isEqualTo(line.stream().map(overlay -> overlay.content().layer()).toList());
    }
    tree.commit(lines.get(0).get(0), base -> base);
    assertThat(tree.branchTo(lines.get(0).get(59)).chain().depth()).isEqualTo(59);
    assertThat(tree.branchTo(lines.get(1).get(59))).isNull();
  }

  @Test
  void aKeyThatHundredsOfRivalsHaveIsStillFoundInEachChain() {
    byte[] key = {1};
    FrozenOverlay parent = grow(tree.head().top(), List.of(key), -1);
    List<FrozenOverlay> forks = new ArrayList<>(List.of(parent));
    for (int i = 0; i < 120; i++) {
      forks.add(grow(parent, List.of(key), i));
    }
    for (int i = 0; i < forks.size(); i++) {
      Chain chain = tree.branchTo(forks.get(i)).chain();
      long found = chain.find(Space.STATE, key, 0, 1, hash.of(key, 0, 1));
      assertThat(chain.run(Space.STATE, found).value(Chain.index(found))).containsExactly(i - 1);
    }
  }

  @Test
  void aChainPastTheDepthLimitIsRefusedAndCanBeDroppedWhole() {
    FrozenOverlay first = grow(tree.head().top(), List.of(), 0);
    FrozenOverlay top = first;
    while (top.height() < OverlayTree.MAX_DEPTH) {
      top = grow(top, List.of(), 0);
    }
    FrozenOverlay deepest = top;
    assertThatThrownBy(() -> grow(deepest, List.of(), 0)).hasMessageContaining("limited to 4096");
    tree.drop(first);
    assertThat(deepest.status()).isEqualTo(FrozenOverlay.Status.DROPPED_WITH_ANCESTOR);
    assertThat(tree.frozenCount()).isZero();
  }

  private static List<String> merged(Chain chain, boolean reverse) {
    List<String> found = new ArrayList<>();
    List<SortedRun> runs = chain.backlog().runs(Space.STATE);
    runs.addAll(chain.runs(Space.STATE));
    RunMerge merge = new RunMerge(runs, new byte[0], null, reverse);
    while (merge.next()) {
      found.add(describe(merge.run().changes(), merge.index()));
    }
    return found;
  }

  private FrozenOverlay grow(FrozenOverlay parent, List<byte[]> keys, int value) {
    LiveOverlay live = new LiveOverlay(null);
    LiveSpace state = live.space(Space.STATE);
    keys.forEach(
        key ->
            live.write(Space.STATE, key, hash.of(key, 0, key.length), new byte[] {(byte) value}));
    Layer layer =
        live.freeze(
            parent.childSequence(), state.sorted(), live.unchanged(Space.AUX), Changes.EMPTY);
    var content = new FrozenOverlay.Content(layer, new PriorCells(0, 0), List.of());
    FrozenOverlay overlay = new FrozenOverlay(parent, parent.height() + 1, 0, Root.EMPTY, content);
    assertThat(tree.add(overlay, true)).isTrue();
    return overlay;
  }

  private static List<byte[]> keys(Random random, int shared, int count) {
    return HexChanges.keys(random, shared, count).stream().map(HexChanges::bytes).toList();
  }

  private static String describe(Changes changes, int index) {
    return hex(changes.key(index)) + "=" + changes.bytes()[changes.cellOffset(index)];
  }

  private static String hex(byte[] key) {
    return ":" + HexFormat.of().formatHex(key);
  }
}
