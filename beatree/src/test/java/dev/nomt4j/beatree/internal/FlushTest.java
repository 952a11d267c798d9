package dev.nomt4j.beatree.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.nomt4j.allocator.internal.page.PageRef;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Pushes into trees of tiny shapes, and after each push checks all that a flush promises. */
@PropertyDefaults(tries = 5, shrinking = ShrinkingMode.OFF)
class FlushTest {
  private static final int KEY_BYTES = 3;
  private static final int LONG_VALUE_BYTES = 200;

  private Random random;
  private TreeShape shape;
  private ModelledTree tree;

  /** The share of values that are too long for a leaf. */
  private double extentShare;

  @Property(seed = "1")
  void keepsItsShapeThroughGrowthAndShrinkage(@ForAll long seed) {
    start(seed, 0);
    churn(20, 0.1);
    assertThat(tree.root.levels()).isGreaterThan(1);
    churn(25, 0.9);
  }

  @Property(seed = "2")
  void anExtentIsFreedByThePushThatReplacesOrDeletesIt(@ForAll long seed) {
    start(seed, 0.05);
    churn(10, 0.1);
    churn(15, 0.6);
  }

  @Property(seed = "3")
  void deletingARangeMergesWhatIsLeftAtItsEdges(@ForAll long seed) {
    start(seed, 0);
    churn(12, 0);
    while (tree.model.size() > 1) {
      List<byte[]> keys = new ArrayList<>(tree.model.keySet());
      int count = keys.size() / 2;
      int first = random.nextInt(keys.size() - count + 1);
      delete(keys.subList(first, first + count));
    }
  }

  @Property(seed = "4", tries = 3)
  void retainedVersionsNeverChange(@ForAll long seed) {
    start(seed, 0.05);
    List<Runnable> versions = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      churn(3, i < 3 ? 0.1 : 0.8);
      versions.add(tree.retain());
    }
    churn(3, 0.1);
    versions.forEach(Runnable::run);
  }

  @Property(seed = "5")
  void deletingEverythingGivesEveryPageBack(@ForAll long seed) {
    start(seed, 0.02);
    push(changes());
    long emptyPages = tree.pagesInUse();
    churn(10, 0.1);
    delete(new ArrayList<>(tree.model.keySet()));
    assertThat(tree.root).isEqualTo(TreeRoot.EMPTY);
    assertThat(tree.pagesInUse()).isEqualTo(emptyPages);
  }

  @Property(seed = "6", tries = 3)
  void deletingEverythingBitByBitGivesMostPagesBack(@ForAll long seed) {
    start(seed, 0.02);
    churn(20, 0.1);
    long fullPages = tree.pagesInUse();
    List<byte[]> keys = new ArrayList<>(tree.model.keySet());
    Collections.shuffle(keys, random);
    for (int from = 0; from < keys.size(); from += 20) {
      delete(keys.subList(from, Math.min(keys.size(), from + 20)));
    }
    // A subtree's count includes dead entries and waiting deletes, so the last deletes may wait
    // too.
    assertThat(tree.pagesInUse()).isLessThan(fullPages / 3);
  }

  @Property(seed = "7", tries = 100)
  void aSplitBetweenLongAndShortEntriesLeavesNoLeafUnderfull(@ForAll long seed) {
    start(seed, 0);
    shape = TreeShape.DEFAULT;
    int[] mixed =
        random.ints(40, 0, 10).map(i -> i < 2 ? 1000 + random.nextInt(1000) : i).toArray();
    for (int[] lengths : List.of(new int[] {2000, 2000, 50}, mixed)) {
      tree = new ModelledTree(shape, 256 << 10);
      NavigableMap<byte[], byte[]> changes = changes();
      for (int i = 0; i < lengths.length; i++) {
        changes.put(new byte[] {(byte) i}, bytes(lengths[i]));
      }
      tree.apply(changes);
      verify(Child.of(tree.root), tree.root.levels(), true);
    }
  }

  private void start(long seed, double shareOfExtents) {
    random = new Random(seed);
    extentShare = shareOfExtents;
    // No slice is ever full, so that each batch of changes is one push.
    shape =
        new TreeShape(
            4 + random.nextInt(6), random.nextInt(500), 260 + random.nextInt(60), 1 << 20);
    tree = new ModelledTree(shape, 256 << 10);
  }

  private void churn(int pushes, double deleteShare) {
    for (int i = 0; i < pushes; i++) {
      NavigableMap<byte[], byte[]> changes = changes();
      for (int left = random.nextInt(i % 3 == 0 ? 150 : 20); left >= 0; left--) {
        byte[] key = bytes(KEY_BYTES);
        byte[] existing = tree.model.ceilingKey(key);
        boolean delete = random.nextDouble() < deleteShare;
        boolean hit = existing != null && random.nextInt(10) < (delete ? 9 : 2);
        changes.put(hit ? existing : key, delete ? null : value());
      }
      push(changes);
    }
  }

  private void delete(List<byte[]> keys) {
    NavigableMap<byte[], byte[]> changes = changes();
    keys.forEach(key -> changes.put(key, null));
    push(changes);
  }

  private void push(NavigableMap<byte[], byte[]> changes) {
    tree.packs = random.nextBoolean();
    tree.apply(changes);
    tree.verifyWhole();
    int extents = tree.root.isEmpty() ? 0 : verify(Child.of(tree.root), tree.root.levels(), true);
    long longValues =
        tree.model.values().stream().filter(value -> value.length >= LONG_VALUE_BYTES).count();
    assertEquals(longValues, extents, "only live values have extents");
  }

  /**
   * Checks a subtree, and returns the number of its extents. Only one that has no neighbour at its
   * level, and so nothing to merge with, may be underfull.
   */
  private int verify(Child subtree, int level, boolean alone) {
    assertFalse(!alone && subtree.has(Child.UNDERFULL), "an underfull child was not merged");
    return level == 0 ? verifyLeaf(subtree, alone) : verifyNode(subtree, level, alone);
  }

  private int verifyLeaf(Child leaf, boolean alone) {
    byte[] page = tree.pages.extent(leaf.ref, PageRef.PAGE_BYTES);
    assertEquals(leaf.length, EntryBlock.length(page, 0), "the lowest level has only leaves");
    EntryList entries = new EntryList().view(page, 0);
    int weight = entries.weight(0, entries.size());
    assertTrue(weight <= shape.leafBytes(), "a leaf is overfull");
    assertTrue(alone || weight >= shape.leafBytes() / 4, "a leaf is underfull");
    assertEquals(0, count(entries, EntryFormat.TOMBSTONE), "tombstones in a leaf");
    return count(entries, EntryFormat.EXTENT);
  }

  private int verifyNode(Child subtree, int level, boolean alone) {
    byte[] node = tree.pages.node(subtree.ref, subtree.length);
    assertTrue(InnerNode.buffer(node) < subtree.length, "a leaf is above the lowest level");
    List<Child> children = InnerNode.children(node, subtree.low);
    EntryList buffer = new EntryList().view(node, InnerNode.buffer(node));
    assertTrue(children.size() <= shape.fanout(), "a node has too many children");
    assertTrue(alone || children.size() > shape.fanout() / 4, "a node is underfull");
    assertTrue(buffer.weight(0, buffer.size()) <= shape.bufferBytes(), "a buffer is overfull");
    if (level == tree.root.levels()) {
      assertTrue(children.size() > 1 || buffer.size() > 0, "the root is needless");
    }
    int extents = count(buffer, EntryFormat.EXTENT);
    for (Child child : children) {
      int below = verify(child, level - 1, alone && children.size() == 1);
      int waiting = child.to - child.from;
      assertEquals(below > 0, child.has(Child.HAS_EXTENTS), "the flag for extents");
      assertTrue(below == 0 || waiting == 0, "messages wait above extents");
      assertTrue(2L * waiting < child.entries, "a share that rivals its subtree waits");
      extents += below;
    }
    return extents;
  }

  private static int count(EntryList entries, int kind) {
    int count = 0;
    for (int i = 0; i < entries.size(); i++) {
      count += entries.kind(i) == kind ? 1 : 0;
    }
    return count;
  }

  private byte[] value() {
    boolean isLong = random.nextDouble() < extentShare;
    return bytes(isLong ? LONG_VALUE_BYTES + random.nextInt(6000) : random.nextInt(20));
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private static NavigableMap<byte[], byte[]> changes() {
    return new TreeMap<>(Arrays::compareUnsigned);
  }
}
