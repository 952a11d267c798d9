package dev.nomt4j.overlay.internal.frozen;

import static dev.nomt4j.overlay.internal.layer.HexChanges.bytes;
import static dev.nomt4j.overlay.internal.layer.HexChanges.hex;
import static dev.nomt4j.overlay.internal.layer.HexChanges.keys;
import static org.assertj.core.api.Assertions.assertThat;

import dev.nomt4j.overlay.internal.layer.Layer;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.internal.keys.Changes;
import dev.nomt4j.trie.internal.keys.KeyList;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/**
 * A join against the submaps of a model. A layer is searched if it has more than 32 changes for
 * each range between the first range and the last, and else scanned, so sizes here choose the way.
 */
@PropertyDefaults(tries = 4, shrinking = ShrinkingMode.OFF)
class RangeJoinTest {
  /** On both sides of the length past which a filter skips a prefix, and of a sort word's. */
  private static final int[] SHARED_BYTES = {0, 4, 5, 8, 13};

  private record Range(String low, String high) {}

  private record Hit(int range, String key, String cell) {}

  @Property(seed = "1", tries = 2)
  void findsTheNewestPutOrDeleteAmongLayersOfAnySize(@ForAll long seed) {
    Random random = new Random(seed);
    for (int shared : SHARED_BYTES) {
      ModelledChain chain = ModelledChain.EMPTY;
      for (int depth = 0; depth < 10; depth++) {
        chain = chain.with(random, keys(random, shared, 1 << random.nextInt(11)));
      }
      for (int rangeCount : new int[] {1, 5, 400}) {
        verify(chain, ranges(random, keys(random, shared, 2 * rangeCount)));
      }
    }
  }

  @Property(seed = "2", tries = 20)
  void scanningTakesBothEndsOfARangeAndNoKeyBeside(@ForAll long seed) {
    Random random = new Random(seed);
    for (int shared : SHARED_BYTES) {
      List<Range> ranges = ranges(random, keys(random, shared, 1 + random.nextInt(20)));
      ModelledChain older = ModelledChain.EMPTY.with(random, edges(ranges));
      verify(older.with(random, keys(random, shared, 30)), ranges);
    }
  }

  @Property(seed = "3")
  void searchingTakesBothEndsOfARangeAndNoKeyBeside(@ForAll long seed) {
    Random random = new Random(seed);
    for (int shared : SHARED_BYTES) {
      String prefix = "80".repeat(shared);
      List<String> ends = keys(random, shared, 6);
      ends.addAll(List.of(prefix + "0001", prefix + "ff80"));
      List<Range> ranges = ranges(random, ends);
      List<String> crowd = keys(random, shared, 800);
      crowd.addAll(edges(ranges));
      verify(ModelledChain.EMPTY.with(random, crowd).with(random, crowd.subList(0, 600)), ranges);
    }
  }

  @Property(seed = "4", tries = 30)
  void keysOutsideThePrefixThatAllRangesShareAreLeftOut(@ForAll long seed) {
    Random random = new Random(seed);
    List<String> keys = new ArrayList<>();
    for (int shared : SHARED_BYTES) {
      keys.addAll(keys(random, shared, 20));
    }
    ModelledChain chain = ModelledChain.EMPTY.with(random, keys);
    for (int shared : SHARED_BYTES) {
      verify(chain, ranges(random, keys(random, shared, 1 + random.nextInt(8))));
    }
  }

  @Property(seed = "5", tries = 1)
  void takesMoreRangesThanABinCanNameAndLayersWithNoChanges(@ForAll long seed) {
    Random random = new Random(seed);
    for (String prefix : List.of("", "80".repeat(5))) {
      List<Range> ranges = new ArrayList<>();
      for (int i = 0; i < 70_000; i++) {
        // After a gap, the first range that a bin cannot name is the first in its bin.
        int low = 4 * i + (i < Character.MAX_VALUE ? 0 : 1000);
        ranges.add(new Range(numbered(prefix, low), numbered(prefix, low + 2)));
      }
      List<String> keys = edges(ranges.subList(Character.MAX_VALUE - 2, Character.MAX_VALUE + 2));
      random.ints(3000, 0, 290_000).forEach(number -> keys.add(numbered(prefix, number)));
      ModelledChain empty = ModelledChain.EMPTY.with(random, List.of());
      verify(empty.with(random, keys).with(random, List.of()), ranges);
    }
  }

  @Property(seed = "6")
  void aChainWithNoLayersHasNoHits(@ForAll long seed) {
    Random random = new Random(seed);
    verify(ModelledChain.EMPTY, ranges(random, keys(random, random.nextInt(10), 4)));
  }

  private static void verify(ModelledChain chain, List<Range> ranges) {
    KeyList lows = new KeyList();
    KeyList highs = new KeyList();
    List<Hit> expected = new ArrayList<>();
    for (Range range : ranges) {
      chain
          .newest
          .subMap(range.low(), true, range.high(), true)
          .forEach((key, cell) -> expected.add(new Hit(lows.size(), key, cell)));
      lows.add(bytes(range.low()), 0, range.low().length() / 2);
      highs.add(bytes(range.high()), 0, range.high().length() / 2);
    }
    RangeJoin join = new RangeJoin(Layer.runs(List.of(chain.layers), Space.STATE), lows, highs);
    List<Hit> found = new ArrayList<>();
    for (int i = 0; join.range(i) >= 0; i++) {
      Changes changes = join.changes(i);
      int index = join.index(i);
      found.add(
          new Hit(join.range(i), hex(changes.key(index)), ModelledChain.cell(changes, index)));
    }
    assertThat(found).isEqualTo(expected);
  }

  /** Pairs keys up in their order. Now and then a range is a single key. */
  private static List<Range> ranges(Random random, List<String> ends) {
    List<Range> ranges = new ArrayList<>();
    for (TreeSet<String> left = new TreeSet<>(ends); !left.isEmpty(); ) {
      String low = left.pollFirst();
      ranges.add(new Range(low, left.isEmpty() || random.nextInt(5) == 0 ? low : left.pollFirst()));
    }
    return ranges;
  }

  /** Returns the ends of the ranges, each with the next key above it and a prefix below. */
  private static List<String> edges(List<Range> ranges) {
    List<String> keys = new ArrayList<>();
    for (Range range : ranges) {
      for (String end : List.of(range.low(), range.high())) {
        keys.addAll(List.of(end.substring(0, Math.max(0, end.length() - 2)), end, end + "00"));
      }
    }
    return keys;
  }

  private static String numbered(String prefix, int number) {
    return prefix + HexFormat.of().toHexDigits(number << Byte.SIZE);
  }
}
