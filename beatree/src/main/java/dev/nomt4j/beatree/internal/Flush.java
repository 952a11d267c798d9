package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.CacheLinePrefetch;
import dev.nomt4j.allocator.internal.page.ColdPages;
import dev.nomt4j.allocator.internal.page.PageHandle;
import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Moves messages down a tree, by copy on write.
 *
 * <p>There is one operation: <em>rewrite</em> a run of siblings, with their shares of the messages,
 * into as many even pieces as the result needs. One sibling and two pieces is a split, two and one
 * a merge. A node that is rewritten takes the messages into its buffer, and rewrites the children
 * with the heaviest shares until the rest fits.
 */
final class Flush {
  private static final byte[] LOWEST_KEY = {};

  /** A split point may move by up to 1/8 of a leaf, to fall on a trie boundary. */
  private static final int CLEAN_END_DIVISOR = 8;

  private final PageWriter writer;
  private final TreeShape shape;
  private final Placement leafPlacement;
  private final Runnable pause;

  /** The merged messages of the node that is open at each level; at level 0, leaf entries. */
  private final List<EntryList> merged = new ArrayList<>();

  private final EntryList stored = new EntryList();
  private final EntryList pivots = new EntryList();
  private final EntryList buffer = new EntryList();
  private final byte[] page = new byte[PageRef.PAGE_BYTES];
  private final PageHandle handle;

  Flush(PageWriter writer, TreeShape shape, Placement leafPlacement, Runnable pause) {
    this.pause = pause;
    this.writer = writer;
    this.shape = shape;
    this.leafPlacement = leafPlacement;
    handle = writer.pages().newPassingHandle();
  }

  /** Returns the tree that results from giving messages to a root. */
  TreeRoot push(TreeRoot root, EntryList messages) {
    Child top = Child.of(root);
    top.share(0, messages.size());
    int level = root.levels();
    List<Child> pieces = rewrite(level, List.of(top), messages);
    for (; pieces.size() > 1; level++) {
      pieces = writeNodes(LOWEST_KEY, pieces, messages);
    }
    if (pieces.isEmpty()) {
      return TreeRoot.EMPTY;
    }
    for (top = pieces.get(0); level > 0; level--) {
      byte[] node = readNode(top);
      if (InnerNode.childCount(node) > 1 || EntryBlock.count(node, InnerNode.buffer(node)) > 0) {
        break;
      }
      writer.free(top.ref, top.length);
      top = InnerNode.children(node, LOWEST_KEY).get(0);
    }
    return new TreeRoot(top.ref, top.length, level);
  }

  private List<Child> rewrite(int level, List<Child> siblings, EntryList messages) {
    while (merged.size() <= level) {
      merged.add(new EntryList());
    }
    pause.run();
    merged.get(level).clear();
    return level == 0 ? rewriteLeaves(siblings, messages) : rewriteNodes(level, siblings, messages);
  }

  private List<Child> rewriteLeaves(List<Child> leaves, EntryList messages) {
    EntryList entries = merged.get(0);
    for (Child leaf : leaves) {
      if (leaf.ref == PageRef.NONE) {
        add(messages, leaf.from, leaf.to, entries, true);
        continue;
      }
      writer.makeReadable(leaf.ref);
      try (handle) {
        writer.pages().load(leaf.ref, handle);
        int base = handle.offset();
        CacheLinePrefetch.AT_ONCE.add(handle.bytes(), base, base + leaf.length);
        merge(messages, leaf, stored.view(handle.bytes(), base), entries, true);
      }
      writer.free(leaf.ref, leaf.length);
    }
    return writeLeaves(leaves.get(0).low, entries);
  }

  private List<Child> rewriteNodes(int level, List<Child> nodes, EntryList newer) {
    EntryList messages = merged.get(level);
    List<Child> children = new ArrayList<>();
    for (Child sibling : nodes) {
      byte[] node = readNode(sibling);
      children.addAll(InnerNode.children(node, sibling.low));
      merge(newer, sibling, stored.view(node, InnerNode.buffer(node)), messages, false);
      writer.free(sibling.ref, sibling.length);
    }
    assignShares(children, messages);
    children = flushHeavy(level - 1, children, messages);
    mergeUnderfull(level - 1, children, messages);
    return writeNodes(nodes.get(0).low, children, messages);
  }

  private static void assignShares(List<Child> children, EntryList messages) {
    int from = 0;
    for (int i = 0; i < children.size(); i++) {
      int to = messages.size();
      if (i + 1 < children.size()) {
        byte[] next = children.get(i + 1).low;
        to = messages.lowerBound(from, to, next, 0, next.length);
      }
      children.get(i).share(from, to);
      from = to;
    }
  }

  private List<Child> flushHeavy(int level, List<Child> children, EntryList messages) {
    boolean[] chosen = choose(children, messages);
    if (level == 0) {
      prefetch(children, chosen);
    }
    List<Child> result = new ArrayList<>(children.size() + 1);
    for (int from = 0; from < chosen.length; ) {
      int to = from + 1;
      // Neighbouring leaves are repacked together, which keeps them fuller than splits in two.
      while (level == 0 && to < chosen.length && chosen[from] && chosen[to]) {
        to++;
      }
      List<Child> run = children.subList(from, to);
      result.addAll(chosen[from] ? rewrite(level, run, messages) : run);
      from = to;
    }
    return result;
  }

  /** Picks the children whose shares go down now. */
  private boolean[] choose(List<Child> children, EntryList messages) {
    boolean[] chosen = new boolean[children.size()];
    long[] byWeight = new long[chosen.length];
    long waitingBytes = 0;
    for (int i = 0; i < chosen.length; i++) {
      Child child = children.get(i);
      int count = child.to - child.from;
      // A share that rivals its subtree may well empty it, and waiting would hold the space.
      boolean urgent = 2L * count >= child.entries || child.has(Child.HAS_EXTENTS);
      chosen[i] = count > 0 && (urgent || chosen.length == 1);
      int weight = chosen[i] ? 0 : messages.weight(child.from, child.to);
      byWeight[i] = (long) weight << 32 | i;
      waitingBytes += weight;
    }
    Arrays.sort(byWeight);
    for (int i = chosen.length - 1; waitingBytes > shape.bufferBytes(); i--) {
      chosen[(int) byWeight[i]] = true;
      waitingBytes -= byWeight[i] >>> 32;
    }
    return chosen;
  }

  private void prefetch(List<Child> leaves, boolean[] chosen) {
    ColdPages cold = new ColdPages(writer.pages());
    for (int i = 0; i < chosen.length; i++) {
      long ref = leaves.get(i).ref;
      if (chosen[i] && !writer.pages().peek(ref, handle)) {
        writer.makeReadable(ref);
        cold.add(ref);
      }
    }
    cold.readAhead();
  }

  private void mergeUnderfull(int level, List<Child> children, EntryList messages) {
    for (int i = 0; i < children.size() && children.size() > 1; i++) {
      if (children.get(i).has(Child.UNDERFULL)) {
        int first = Math.min(i, children.size() - 2);
        List<Child> pair = children.subList(first, first + 2);
        List<Child> pieces = rewrite(level, pair, messages);
        pair.clear();
        pair.addAll(pieces);
        i = first - 1;
      }
    }
  }

  /** Appends a child's share merged over its stored entries. */
  private void merge(EntryList newer, Child share, EntryList older, EntryList out, boolean leaf) {
    int next = share.from;
    int old = 0;
    while (next < share.to && old < older.size()) {
      int oldEnd = lowerBound(older, old, older.size(), newer, next);
      out.addRange(older, old, oldEnd);
      old = oldEnd;
      if (old < older.size()) {
        int end = lowerBound(newer, next, share.to, older, old);
        if (end < share.to && haveSameKey(newer, end, older, old)) {
          release(older, old++);
          end++;
        }
        add(newer, next, end, out, leaf);
        next = end;
      }
    }
    out.addRange(older, old, older.size());
    add(newer, next, share.to, out, leaf);
  }

  private static int lowerBound(EntryList list, int from, int to, EntryList other, int index) {
    int entry = other.start(index);
    byte[] bytes = other.bytes();
    return list.lowerBound(
        from, to, bytes, entry + EntryFormat.TAG_BYTES, EntryFormat.keyLength(bytes, entry));
  }

  private static boolean haveSameKey(EntryList list, int index, EntryList other, int otherIndex) {
    int entry = other.start(otherIndex);
    byte[] bytes = other.bytes();
    return list.compare(
            index, bytes, entry + EntryFormat.TAG_BYTES, EntryFormat.keyLength(bytes, entry))
        == 0;
  }

  /** Appends messages. Tombstones have done their work when they reach a leaf. */
  private static void add(EntryList messages, int from, int to, EntryList out, boolean leaf) {
    int start = from;
    for (int i = from; leaf && i < to; i++) {
      if (messages.kind(i) == EntryFormat.TOMBSTONE) {
        out.addRange(messages, start, i);
        start = i + 1;
      }
    }
    out.addRange(messages, start, to);
  }

  private void release(EntryList entries, int index) {
    if (entries.kind(index) == EntryFormat.EXTENT) {
      writer.free(EntryFormat.extent(entries.bytes(), entries.start(index)));
    }
  }

  private List<Child> writeLeaves(byte[] low, EntryList entries) {
    List<Child> leaves = new ArrayList<>();
    int capacity = shape.leafBytes();
    int size = entries.size();
    for (int from = 0; from < size; ) {
      int rest = entries.weight(from, size);
      int target = rest / ((rest + capacity - 1) / capacity);
      int to = from + 1;
      while (to < size
          && entries.weight(from, to) < target
          && entries.weight(from, to + 1) <= capacity) {
        to++;
      }
      while (to < size && to > from + 1 && isUnderfull(entries, to, size)) {
        to--;
      }
      to = to == size ? to : cleanestEnd(entries, from, to);
      int length = EntryBlock.write(entries, from, to, page, 0);
      Arrays.fill(page, length, page.length, (byte) 0);
      int flags = entries.hasExtents(from, to) ? Child.HAS_EXTENTS : 0;
      // The pieces of a split are never flagged: merging them would only split them again.
      flags |= isUnderfull(entries, 0, size) ? Child.UNDERFULL : 0;
      long ref = writer.writePage(page, leafPlacement);
      leaves.add(
          new Child(
              from == 0 ? low : entries.separator(from), ref, length, to - from, to - from, flags));
      from = to;
    }
    return leaves;
  }

  /**
   * Moves a leaf's end a little, to between the neighbours that share the fewest bits. The keys
   * under a short prefix, which the trie reads together, then seldom straddle two leaves.
   */
  private int cleanestEnd(EntryList entries, int from, int evenEnd) {
    int capacity = shape.leafBytes();
    int size = entries.size();
    int laterLeaves = (entries.weight(evenEnd, size) + capacity - 1) / capacity;
    int reach = (evenEnd - from) / CLEAN_END_DIVISOR;
    int best = evenEnd;
    int fewest = entries.sharedBits(evenEnd);
    for (int end = evenEnd - reach; end <= evenEnd + reach && end < size; end++) {
      boolean fits =
          entries.weight(from, end) <= capacity
              && entries.weight(end, size) <= (long) laterLeaves * capacity
              && !isUnderfull(entries, from, end)
              && !isUnderfull(entries, end, size);
      if (fits && entries.sharedBits(end) < fewest) {
        best = end;
        fewest = entries.sharedBits(end);
      }
    }
    return best;
  }

  private boolean isUnderfull(EntryList entries, int from, int to) {
    return entries.weight(from, to) < shape.leafBytes() / 4;
  }

  private List<Child> writeNodes(byte[] low, List<Child> children, EntryList messages) {
    int count = (children.size() + shape.fanout() - 1) / shape.fanout();
    List<Child> nodes = new ArrayList<>(count);
    for (long i = 0; i < count; i++) {
      List<Child> piece =
          children.subList(
              (int) (children.size() * i / count), (int) (children.size() * (i + 1) / count));
      long entries = 0;
      int flags = count == 1 && piece.size() <= shape.fanout() / 4 ? Child.UNDERFULL : 0;
      for (Child child : piece) {
        entries += child.entries + child.to - child.from;
        if (child.has(Child.HAS_EXTENTS) || messages.hasExtents(child.from, child.to)) {
          flags |= Child.HAS_EXTENTS;
        }
      }
      byte[] node = InnerNode.encode(piece, messages, pivots, buffer);
      long ref = writer.writeNode(node);
      nodes.add(
          new Child(
              i == 0 ? low : piece.get(0).low, ref, node.length, piece.size(), entries, flags));
    }
    return nodes;
  }

  private byte[] readNode(Child node) {
    writer.makeReadable(node.ref);
    return writer.pages().node(node.ref, node.length);
  }
}
