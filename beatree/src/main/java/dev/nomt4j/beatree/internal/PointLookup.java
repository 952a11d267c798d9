package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageStore;
import org.jspecify.annotations.Nullable;

/**
 * The lookup of one key, in two halves. The first passes the upper nodes, which are few and near,
 * and asks for the lowest. A caller with a cache miss of its own can take that meanwhile, and need
 * not finish.
 */
public final class PointLookup {
  private static final byte[] NO_NODE = {};

  private final PageStore pages;
  private final byte[] key;
  private final long filterBit;
  private final Descent descent = new Descent();

  /** The node where the first half stopped, and the index of the key's message if it met one. */
  private byte[] node = NO_NODE;

  private int message = -1;

  PointLookup(Tree tree, byte[] key) {
    this.pages = tree.pages;
    this.key = key;
    filterBit = InnerNode.filterBit(key, 0, key.length);
    descent.start(tree.root);
    for (int level = tree.root.levels(); level > 0 && message < 0; level--) {
      node = descent.node(pages);
      if (level > 1) {
        int child = descent.step(node, key, 0, key.length);
        message = InnerNode.findMessage(node, child, filterBit, key, 0, key.length);
      } else {
        descent.touchNode(CacheLinePrefetch.AT_ONCE, node);
      }
    }
  }

  /** Returns the value in a new array, or null. */
  public byte @Nullable [] finish() {
    try (PageHandle leaf = pages.newHandle()) {
      if (message < 0 && node.length > 0) {
        int child = descent.step(node, key, 0, key.length);
        descent.touchLeaf(CacheLinePrefetch.AT_ONCE, pages, leaf, true);
        message = InnerNode.findMessage(node, child, filterBit, key, 0, key.length);
      }
      if (message >= 0) {
        return value(node, InnerNode.buffer(node), message);
      }
      pages.load(descent.ref, leaf);
      byte[] bytes = leaf.bytes();
      int base = leaf.offset();
      int count = EntryBlock.count(bytes, base);
      int index = EntryBlock.search(bytes, base, 0, count, descent.guess(), key, 0, key.length);
      return index < 0 ? null : value(bytes, base, index);
    }
  }

  private byte @Nullable [] value(byte[] bytes, int base, int index) {
    int entry = EntryBlock.entry(bytes, base, index);
    return EntryFormat.kind(bytes, entry) == EntryFormat.TOMBSTONE
        ? null
        : EntryFormat.value(pages, bytes, entry, EntryBlock.entry(bytes, base, index + 1));
  }
}
