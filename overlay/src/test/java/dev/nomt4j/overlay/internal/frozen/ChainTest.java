package dev.nomt4j.overlay.internal.frozen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.nomt4j.overlay.internal.layer.KeyHash;
import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.PriorCells;
import dev.nomt4j.overlay.internal.layer.RunMerge;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.overlay.internal.live.LiveOverlay;
import dev.nomt4j.overlay.internal.live.LiveSpace;
import dev.nomt4j.trie.Root;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The three ways to read a chain, against a map from each key to its newest layer. */
class ChainTest {
  private final KeyHash hash = new KeyHash(1, 2);
  private final OverlayTree<String> forest = new OverlayTree<>(hash, "base", 0, 0, Root.EMPTY);

  @ParameterizedTest(name = "keys that share {0} bytes")
  @ValueSource(ints = {0, 3, 8, 13})
  void lookupsMergesAndRangeJoinsSeeTheNewestAncestorAndNoRival(int shared) {
    Random random = new Random(shared);
    NavigableMap<byte[], String> newest = new TreeMap<>(Arrays::compareUnsigned);
    FrozenOverlay top = forest.head().top();
    for (int depth = 0; depth < 12; depth++) {
      List<byte[]> keys = keys(random, shared, 1 << random.nextInt(12));
      top = grow(top, keys, depth);
      grow(top.parent(), keys(random, shared, 300), 99);
      for (byte[] key : keys) {
        newest.put(key, hex(key) + "=" + depth);
      }
    }
    Chain chain = forest.branchTo(top).chain();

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
    for (int rangeCount : new int[] {1, 5, 400}) {
      verifyJoin(chain, newest, keys(random, shared, 2 * rangeCount));
    }
  }

  @ParameterizedTest(name = "keys that share {0} bytes")
  @ValueSource(ints = {0, 5, 8})
  void aJoinTakesMoreRangesThanACellCanNameAndLayersWithNoChanges(int shared) {
    Random random = new Random(shared);
    List<byte[]> ends = new ArrayList<>();
    List<byte[]> keys = new ArrayList<>();
    NavigableMap<byte[], String> newest = new TreeMap<>(Arrays::compareUnsigned);
    for (int i = 0; i < 140_000; i++) {
      ends.add(numbered(shared, 100 * i));
    }
    for (int i = 0; i < 3000; i++) {
      byte[] key = numbered(shared, 50 * random.nextInt(290_000));
      keys.add(key);
      newest.put(key, hex(key) + "=1");
    }
    FrozenOverlay top = grow(grow(grow(forest.head().top(), List.of(), 0), keys, 1), List.of(), 2);
    verifyJoin(forest.branchTo(top).chain(), newest, ends);
  }

  @Test
  void aChainPastTheDepthLimitIsRefusedAndCanBeDroppedWhole() {
    FrozenOverlay first = grow(forest.head().top(), List.of(), 0);
    FrozenOverlay top = first;
    while (top.height() < OverlayTree.MAX_DEPTH) {
      top = grow(top, List.of(), 0);
    }
    FrozenOverlay deepest = top;
    assertThatThrownBy(() -> grow(deepest, List.of(), 0)).hasMessageContaining("limited to 4096");
    forest.drop(first);
    assertThat(deepest.status()).isEqualTo(FrozenOverlay.Status.DROPPED_WITH_ANCESTOR);
    assertThat(forest.frozen()).isEmpty();
  }

  private static void verifyJoin(
      Chain chain, NavigableMap<byte[], String> newest, List<byte[]> ends) {
    TreeSet<byte[]> bounds = new TreeSet<>(Arrays::compareUnsigned);
    bounds.addAll(ends);
    KeyList lows = new KeyList();
    KeyList highs = new KeyList();
    List<String> expected = new ArrayList<>();
    while (bounds.size() > 1) {
      byte[] low = bounds.pollFirst();
      byte[] high = bounds.pollFirst();
      newest.subMap(low, true, high, true).values().forEach(c -> expected.add(lows.size() + c));
      lows.add(low, 0, low.length);
      highs.add(high, 0, high.length);
    }
    RangeJoin join = new RangeJoin(chain, lows, highs);
    List<String> found = new ArrayList<>();
    for (int i = 0; join.range(i) >= 0; i++) {
      found.add(join.range(i) + describe(join.changes(i), join.index(i)));
    }
    assertThat(found).isEqualTo(expected);
  }

  private static List<String> merged(Chain chain, boolean reverse) {
    List<String> found = new ArrayList<>();
    RunMerge merge = new RunMerge(chain.runs(Space.STATE), new byte[0], null, reverse);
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
    Layer layer = live.freeze(parent.childSequence(), state.sorted(), Changes.EMPTY);
    var content = new FrozenOverlay.Content(layer, new PriorCells(0, 0), List.of());
    FrozenOverlay overlay = new FrozenOverlay(parent, parent.height() + 1, 0, Root.EMPTY, content);
    assertThat(forest.add(overlay)).isTrue();
    return overlay;
  }

  /** Short tails of few and extreme bytes, so that keys repeat and are prefixes of each other. */
  private static List<byte[]> keys(Random random, int shared, int count) {
    byte[] letters = {0, 1, 127, -128, -1};
    List<byte[]> keys = new ArrayList<>();
    while (keys.size() < count) {
      byte[] key = new byte[shared + random.nextInt(10)];
      for (int i = shared; i < key.length; i++) {
        key[i] = letters[random.nextInt(letters.length)];
      }
      keys.add(key);
    }
    return keys;
  }

  private static byte[] numbered(int shared, int number) {
    return ByteBuffer.allocate(shared + Integer.BYTES).putInt(shared, number << Byte.SIZE).array();
  }

  private static String describe(Changes changes, int index) {
    return hex(changes.key(index)) + "=" + changes.bytes()[changes.cellOffset(index)];
  }

  private static String hex(byte[] key) {
    return ":" + HexFormat.of().formatHex(key);
  }
}
