package dev.nomt4j.beatree.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TreeTest {
  private static final TreeShape TINY = new TreeShape(4, 300, 400, 3000);

  @Property(tries = 60, seed = "1")
  void agreesWithATreeMapThroughGrowthAndShrinkage(@ForAll long seed) {
    Random random = new Random(seed);
    TreeShape shape = random.nextInt(4) == 0 ? new TreeShape(12, 4000, 4056, 20_000) : TINY;
    ModelledTree tree = new ModelledTree(shape, random.nextBoolean() ? 64 << 10 : 8 << 20);
    int style = random.nextInt(4);
    for (int round = 0; round < 24; round++) {
      NavigableMap<byte[], byte[]> changes = new TreeMap<>(Arrays::compareUnsigned);
      int count = 1 + random.nextInt(random.nextBoolean() ? 10 : 400);
      for (int i = 0; i < count; i++) {
        byte[] key = key(random, style);
        boolean delete = random.nextInt(10) < (round < 12 ? 2 : 9);
        byte[] existing = tree.model.ceilingKey(key);
        changes.put(
            existing != null && (delete || random.nextInt(4) == 0) ? existing : key,
            delete ? null : value(random, style));
      }
      tree.apply(changes);
      List<byte[]> probes = new ArrayList<>(changes.keySet());
      for (int i = 0; i < 20; i++) {
        probes.add(key(random, style));
      }
      tree.verifyLookups(probes);
      tree.verifyRange(key(random, style), key(random, style));
      tree.verifyWhole();
    }
  }

  @Test
  void growsToManyLevelsAndGivesEveryPageBackWhenEmptied() {
    ModelledTree tree = new ModelledTree(TINY, 1 << 20);
    Random random = new Random(2);
    NavigableMap<byte[], byte[]> changes = new TreeMap<>(Arrays::compareUnsigned);
    for (int i = 0; i < 5000; i++) {
      changes.put(key(random, 0), value(random, 0));
    }
    tree.apply(changes);
    assertThat(tree.root.levels()).isGreaterThanOrEqualTo(5);

    changes.replaceAll((key, value) -> null);
    changes.pollFirstEntry();
    tree.apply(changes);
    assertThat(tree.root.levels()).isZero();
    tree.verifyWhole();
  }

  @Test
  void oneLeafWriteCarriesManyScatteredUpdates() {
    ModelledTree tree = new ModelledTree(TreeShape.DEFAULT, 8 << 20);
    Random random = new Random(3);
    NavigableMap<byte[], byte[]> changes = new TreeMap<>(Arrays::compareUnsigned);
    for (int i = 0; i < 8000; i++) {
      changes.put(bytes(random, 32), bytes(random, 8));
    }
    tree.apply(changes);
    List<byte[]> keys = new ArrayList<>(changes.keySet());
    long before = tree.bytesWritten();
    for (int round = 0; round < 40; round++) {
      changes.clear();
      for (int i = 0; i < 100; i++) {
        changes.put(keys.get(random.nextInt(keys.size())), bytes(random, 8));
      }
      tree.apply(changes);
    }
    // Without buffers, 100 updates would rewrite 63 of the 99 leaves: 2,600 bytes each.
    assertThat((tree.bytesWritten() - before) / 4000).isLessThan(1000);
    tree.verifyWhole();
  }

  @Test
  void refusesKeysOutOfOrder() {
    TreeWriter writer = new ModelledTree(TINY, 1 << 20).begin();
    writer.delete(new byte[] {2}, 0, 1);
    assertThatThrownBy(() -> writer.delete(new byte[] {2}, 0, 1)).hasMessage("keys must ascend");
  }

  /** Hashes; short keys of few letters; a deep cluster with outliers; or keys of any length. */
  private static byte[] key(Random random, int style) {
    byte[] key =
        bytes(random, style == 1 ? random.nextInt(7) : style == 3 ? random.nextInt(1025) : 32);
    for (int i = 0; i < key.length; i++) {
      if (style == 1) {
        key[i] = (byte) (Math.floorMod(key[i], 3) - 1);
      } else if (style > 1 && i < key.length - 2 && random.nextInt(300) > 0) {
        key[i] = (byte) 0xFF;
      }
    }
    return key;
  }

  private static byte[] value(Random random, int style) {
    boolean large = style % 2 == 1 && random.nextInt(40) == 0;
    return bytes(random, random.nextInt(large ? random.nextInt(20) == 0 ? 300_000 : 9000 : 40));
  }

  private static byte[] bytes(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  @Test
  void aSeparatorHasNoBitPastTheFirstThatTellsItsNeighboursApart() {
    EntryList entries = new EntryList();
    for (byte[] key : new byte[][] {{1}, {1, 0x7F}, {1, (byte) 0xC5, 9}, {1, (byte) 0xDF, 9}}) {
      entries.add(EntryFormat.VALUE, key, 0, key.length, 0);
    }
    assertThat(entries.separator(1)).containsExactly(1, 0);
    assertThat(entries.separator(2)).containsExactly(1, 0x80);
    assertThat(entries.separator(3)).containsExactly(1, 0xD0);
  }

  @Test
  void buffersShrinkUntilTheNodesFitButNeverVanish() {
    TreeShape usual = TreeShape.DEFAULT;
    assertThat(usual.withNodesIn(1 << 30, 85_000)).isEqualTo(usual);
    assertThat(usual.withNodesIn(10_000_000, 85_000).bufferBytes()).isBetween(6000, 6200);
    assertThat(usual.withNodesIn(0, 85_000).bufferBytes()).isEqualTo(3 << 10);
  }

  @Test
  void aLeafThatSplitsEndsWhereItsKeysShareTheFewestBits() {
    ModelledTree tree = new ModelledTree(TreeShape.DEFAULT, 1 << 20);
    NavigableMap<byte[], byte[]> changes = new TreeMap<>(Arrays::compareUnsigned);
    for (int i = 0; i < 100; i++) {
      byte[] key = new byte[32];
      key[0] = (byte) (0x80 - 46 + i);
      changes.put(key, new byte[8]);
    }
    tree.apply(changes);
    byte[] node = tree.pages.node(tree.root.ref(), tree.root.length());
    List<Child> leaves = InnerNode.children(node, new byte[0]);
    assertThat(leaves).extracting(leaf -> leaf.width).containsExactly(46, 54);
    assertThat(leaves.get(1).low).containsExactly(0x80);
  }
}
