package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.ColdPages;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageStore;
import org.jspecify.annotations.Nullable;

/**
 * Takes many keys down a tree one level at a time, so that their cache misses overlap and their
 * cold leaves are read side by side.
 */
final class BatchLookup {
  private final PageStore pages;
  private final TreeRoot root;
  private final Tree.Keys keys;

  /** Where each key of the batch goes next; nowhere, once it has been answered. */
  private final Descent[] lanes;

  private final byte[][] nodes;
  private final int[] children;
  private final long[] leaves;
  private final ColdPages cold;
  private final CacheLinePrefetch lines;

  BatchLookup(Tree tree, Tree.Keys keys) {
    this.pages = tree.pages;
    this.root = tree.root;
    this.keys = keys;
    lanes = new Descent[Math.min(keys.size(), Tree.BATCH_KEYS)];
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = new Descent();
    }
    nodes = new byte[lanes.length][];
    children = new int[lanes.length];
    leaves = new long[lanes.length];
    cold = new ColdPages(pages);
    lines = new CacheLinePrefetch(3 * lanes.length);
  }

  void prefetch() {
    for (int first = 0; first < keys.size() && !root.isEmpty(); first += lanes.length) {
      descend(first, Math.min(lanes.length, keys.size() - first), null);
    }
  }

  void getAll(Tree.ValueSink sink) {
    try (PageHandle leaf = pages.newHandle()) {
      for (int first = 0; first < keys.size() && !root.isEmpty(); first += lanes.length) {
        int count = Math.min(lanes.length, keys.size() - first);
        descend(first, count, sink);
        long loaded = PageRef.NONE;
        for (int i = 0; i < count; i++) {
          if (lanes[i].ref != PageRef.NONE) {
            if (lanes[i].ref != loaded) {
              loaded = lanes[i].ref;
              pages.load(loaded, leaf);
            }
            searchLeaf(first + i, leaf, lanes[i].guess(), sink);
          }
        }
      }
    }
  }

  /** Finds and prefetches a batch's leaves. With a sink, buffered messages answer on the way. */
  private void descend(int first, int count, Tree.@Nullable ValueSink sink) {
    for (int i = 0; i < count; i++) {
      lanes[i].start(root);
    }
    for (int level = root.levels(); level > 0; level--) {
      loadNodes(count, level == 1);
      pickChildren(first, count, level == 1 && sink != null);
      for (int i = 0; i < count && sink != null; i++) {
        if (lanes[i].ref != PageRef.NONE && searchBuffer(first + i, nodes[i], children[i], sink)) {
          lanes[i].ref = PageRef.NONE;
        }
      }
    }
    touchLeaves(count, sink != null);
  }

  /** Only the lowest nodes are too many to stay near the processor. */
  private void loadNodes(int count, boolean lowest) {
    for (int i = 0; i < count; i++) {
      if (lanes[i].ref != PageRef.NONE) {
        nodes[i] = lanes[i].node(pages);
        if (lowest) {
          lanes[i].touchNode(lines, nodes[i]);
        }
      }
    }
    lines.run();
  }

  private void pickChildren(int first, int count, boolean touchShares) {
    for (int i = 0; i < count; i++) {
      if (lanes[i].ref != PageRef.NONE) {
        byte[] node = nodes[i];
        int key = first + i;
        int child = lanes[i].step(node, keys.bytes(key), keys.offset(key), keys.length(key));
        children[i] = child;
        if (touchShares) {
          int from = InnerNode.shareFrom(node, child);
          EntryBlock.touchSlots(
              lines, node, InnerNode.buffer(node), from, InnerNode.shareTo(node, child));
        }
      }
    }
    lines.run();
  }

  private void touchLeaves(int count, boolean withEntries) {
    for (int i = 0; i < count; i++) {
      leaves[i] = lanes[i].ref;
    }
    pages.touchRecords(leaves, count);
    PageHandle unpinned = pages.newHandle();
    for (int i = 0; i < count; i++) {
      long ref = lanes[i].ref;
      if (ref != PageRef.NONE && !lanes[i].touchLeaf(lines, pages, unpinned, withEntries)) {
        cold.add(ref);
      }
    }
    cold.readAhead();
    lines.run();
  }

  private boolean searchBuffer(int index, byte[] node, int child, Tree.ValueSink sink) {
    byte[] key = keys.bytes(index);
    int offset = keys.offset(index);
    int length = keys.length(index);
    long bit = InnerNode.filterBit(key, offset, length);
    int message = InnerNode.findMessage(node, child, bit, key, offset, length);
    if (message >= 0) {
      answer(index, node, InnerNode.buffer(node), message, sink);
    }
    return message >= 0;
  }

  private void searchLeaf(int index, PageHandle leaf, int guess, Tree.ValueSink sink) {
    byte[] bytes = leaf.bytes();
    int base = leaf.offset();
    int count = EntryBlock.count(bytes, base);
    int found =
        EntryBlock.search(
            bytes,
            base,
            0,
            count,
            guess,
            keys.bytes(index),
            keys.offset(index),
            keys.length(index));
    if (found >= 0) {
      answer(index, bytes, base, found, sink);
    }
  }

  private void answer(int index, byte[] bytes, int base, int found, Tree.ValueSink sink) {
    int entry = EntryBlock.entry(bytes, base, found);
    int end = EntryBlock.entry(bytes, base, found + 1);
    int kind = EntryFormat.kind(bytes, entry);
    if (kind == EntryFormat.VALUE) {
      int payload = EntryFormat.payload(bytes, entry);
      sink.accept(index, bytes, payload, end - payload);
    } else if (kind == EntryFormat.EXTENT) {
      byte[] value = EntryFormat.value(pages, bytes, entry, end);
      sink.accept(index, value, 0, value.length);
    }
  }
}
