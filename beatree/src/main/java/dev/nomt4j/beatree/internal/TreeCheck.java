package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.Extent;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageTally;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a whole tree from the file, past the cache, and throws at the first thing that is wrong: a
 * checksum, a key out of order or out of its range, a key that a search misses, a wrong count, or a
 * page that is reached twice.
 */
public final class TreeCheck {
  private final PageStore pages;
  private final PageTally reached;

  /** Makes a check that adds each page it reaches to a tally, which trees may share. */
  public TreeCheck(PageStore pages, PageTally reached) {
    this.pages = pages;
    this.reached = reached;
  }

  public void check(TreeRoot root) {
    if (!root.isEmpty()) {
      visit(Child.of(root), null, root.levels());
    }
  }

  /** Returns the number of entries and messages in the subtree. */
  private long visit(Child subtree, byte @Nullable [] high, int level) {
    byte[] bytes = read(subtree.ref, level == 0 ? PageRef.PAGE_BYTES : subtree.length);
    if (level == 0) {
      int count = EntryBlock.count(bytes, 0);
      expect(count > 0, subtree, "a leaf is empty");
      checkEntries(subtree, bytes, 0, 0, count, subtree.low, high);
      return count;
    }
    List<Child> children = InnerNode.children(bytes, subtree.low);
    int buffer = InnerNode.buffer(bytes);
    long total = 0;
    int messages = 0;
    for (int i = 0; i < children.size(); i++) {
      Child child = children.get(i);
      byte[] next = i + 1 < children.size() ? children.get(i + 1).low : high;
      expect(isBelow(child.low, next), subtree, "children are out of order");
      expect(
          InnerNode.childFor(bytes, EntryBlock.NO_GUESS, child.low, 0, child.low.length) == i,
          subtree,
          "a search misses a child");
      expect(child.from == messages, subtree, "shares of the buffer do not follow each other");
      checkEntries(subtree, bytes, buffer, child.from, child.to, child.low, next);
      checkFilter(subtree, bytes, i, child);
      expect(visit(child, next, level - 1) == child.entries, subtree, "a child's count is wrong");
      messages = child.to;
      total += child.entries;
    }
    expect(messages == EntryBlock.count(bytes, buffer), subtree, "a message belongs to no child");
    return total + messages;
  }

  private void checkEntries(
      Child owner, byte[] bytes, int base, int from, int to, byte[] low, byte @Nullable [] high) {
    byte[] previous = low;
    for (int i = from; i < to; i++) {
      int entry = EntryBlock.entry(bytes, base, i);
      byte[] key = EntryFormat.key(bytes, entry);
      boolean ascends = i == from ? !isBelow(key, low) : isBelow(previous, key);
      expect(ascends && isBelow(key, high), owner, "a key is out of order");
      expect(
          EntryBlock.search(bytes, base, from, to, key, 0, key.length) == i,
          owner,
          "a search misses a key");
      if (EntryFormat.kind(bytes, entry) == EntryFormat.EXTENT) {
        Extent extent = EntryFormat.extent(bytes, entry);
        reached.add(extent);
        pages.extent(extent);
      }
      previous = key;
    }
  }

  private void checkFilter(Child owner, byte[] node, int index, Child child) {
    for (int i = child.from; i < child.to; i++) {
      byte[] key = EntryFormat.key(node, EntryBlock.entry(node, InnerNode.buffer(node), i));
      long bit = InnerNode.filterBit(key, 0, key.length);
      int found =
          InnerNode.findMessage(node, InnerNode.child(node, index), bit, key, 0, key.length);
      expect(found == i, owner, "a filter hides a message");
    }
  }

  private byte[] read(long ref, int length) {
    reached.add(ref, length);
    return pages.extent(ref, length);
  }

  private static boolean isBelow(byte[] key, byte @Nullable [] bound) {
    return bound == null || EntryFormat.compareKeys(key, 0, key.length, bound, 0, bound.length) < 0;
  }

  private void expect(boolean holds, Child owner, String problem) {
    if (!holds) {
      throw pages.damaged(owner.ref, problem);
    }
  }
}
