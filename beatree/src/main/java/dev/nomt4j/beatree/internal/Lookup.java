package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.Touches;
import org.jspecify.annotations.Nullable;

/**
 * The lookup of one key, in two halves. The first passes the upper nodes, which are few and near,
 * and asks for the lowest. A caller with a cache miss of its own can take that meanwhile, and need
 * not finish.
 */
public final class Lookup {
  private static final byte[] NO_NODE = {};

  private final PageStore pages;
  private final byte[] key;
  private final long filterBit;
  private final Descent descent = new Descent();

  /** The node where the first half stopped, and the index of the key's message if it met one. */
  private byte[] node = NO_NODE;

  private int message = -1;

  Lookup(Tree tree, byte[] key) {
    this.pages = tree.pages;
    this.key = key;
    filterBit = Node.filterBit(key, 0, key.length);
    descent.start(tree.root);
    for (int level = tree.root.levels(); level > 0 && message < 0; level--) {
      node = descent.node(pages);
      if (level > 1) {
        int child = descent.step(node, key, 0, key.length);
        message = Node.findMessage(node, child, filterBit, key, 0, key.length);
      } else {
        descent.touchNode(Touches.AT_ONCE, node);
      }
    }
  }

  /** Returns the value in a new array, or null. */
  public byte @Nullable [] finish() {
    try (PageHandle leaf = pages.newHandle()) {
      if (message < 0 && node.length > 0) {
        int child = descent.step(node, key, 0, key.length);
        descent.touchLeaf(Touches.AT_ONCE, pages, leaf, true);
        message = Node.findMessage(node, child, filterBit, key, 0, key.length);
      }
      if (message >= 0) {
        return value(node, Node.buffer(node), message);
      }
      pages.load(descent.ref, leaf);
      byte[] bytes = leaf.bytes();
      int base = leaf.offset();
      int count = Block.count(bytes, base);
      int index = Block.search(bytes, base, 0, count, descent.guess(), key, 0, key.length);
      return index < 0 ? null : value(bytes, base, index);
    }
  }

  private byte @Nullable [] value(byte[] bytes, int base, int index) {
    int entry = Block.entry(bytes, base, index);
    return Entry.kind(bytes, entry) == Entry.TOMBSTONE
        ? null
        : Entry.value(pages, bytes, entry, Block.entry(bytes, base, index + 1));
  }
}
