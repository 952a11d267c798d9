package dev.nomt4j.trie;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The writes of a stateless session, as an immutable AVL tree, so that scans and copies share it.
 * Each subtree counts its puts, and the witness's entries that it hides. So a scan finds its next
 * key without passing the deletes before it.
 */
final class WriteTree {
  static final WriteTree EMPTY = new WriteTree();

  /**
   * A write and its place in the witness.
   *
   * @param rank how many of the witness's entries lie below it
   * @param hides whether the next one has its key
   */
  private record Placed(KeyValue write, int rank, boolean hides) {}

  private final Placed own;
  private final WriteTree left;
  private final WriteTree right;
  private final int height;
  private final int puts;
  private final int hidden;

  private WriteTree() {
    own = new Placed(new KeyValue(new byte[0], null), 0, false);
    left = this;
    right = this;
    height = 0;
    puts = 0;
    hidden = 0;
  }

  private WriteTree(WriteTree left, Placed own, WriteTree right) {
    this.own = own;
    this.left = left;
    this.right = right;
    height = 1 + Math.max(left.height, right.height);
    puts = left.puts + (own.write().value() == null ? 0 : 1) + right.puts;
    hidden = left.hidden + (own.hides() ? 1 : 0) + right.hidden;
  }

  @Nullable KeyValue get(byte[] key) {
    for (WriteTree node = this; node.height > 0; ) {
      int order = node.compareFrom(key);
      if (order == 0) {
        return node.own.write();
      }
      node = order < 0 ? node.left : node.right;
    }
    return null;
  }

  /** Adds a write, given the result of a binary search for its key among the witness's entries. */
  WriteTree with(KeyValue write, int index) {
    return with(new Placed(write, index < 0 ? ~index : index, index >= 0));
  }

  /** Returns the first put from a key on, in either direction. */
  @Nullable KeyValue firstPut(byte[] key, boolean reversed) {
    if (puts == 0) {
      return null;
    }
    int order = compareFrom(key);
    if (reversed ? order >= 0 : order <= 0) {
      KeyValue nearer = (reversed ? right : left).firstPut(key, reversed);
      if (nearer != null || own.write().value() != null) {
        return nearer != null ? nearer : own.write();
      }
    }
    return (reversed ? left : right).firstPut(key, reversed);
  }

  /**
   * Returns the index of the first entry from one on that is not hidden, in either direction. If
   * there is none, the result is not an entry's index.
   */
  int firstVisible(int index, boolean reversed) {
    int visibleBefore = reversed ? index - hiddenBelow(index + 1) : index - hiddenBelow(index);
    int hiddenBefore = 0;
    for (WriteTree node = this; node.height > 0; ) {
      if (node.own.rank() - hiddenBefore - node.left.hidden > visibleBefore) {
        node = node.left;
      } else {
        hiddenBefore += node.hidden - node.right.hidden;
        node = node.right;
      }
    }
    return visibleBefore + hiddenBefore;
  }

  /** Appends the writes in key order. */
  void addTo(List<KeyValue> writes) {
    if (height > 0) {
      left.addTo(writes);
      writes.add(own.write());
      right.addTo(writes);
    }
  }

  private int hiddenBelow(int index) {
    if (hidden == 0) {
      return 0;
    }
    return own.rank() < index
        ? hidden - right.hidden + right.hiddenBelow(index)
        : left.hiddenBelow(index);
  }

  private WriteTree with(Placed placed) {
    int order = height == 0 ? 0 : compareFrom(placed.write().key());
    if (order == 0) {
      return new WriteTree(left, placed, right);
    }
    return order < 0
        ? balance(left.with(placed), own, right)
        : balance(left, own, right.with(placed));
  }

  private static WriteTree balance(WriteTree left, Placed own, WriteTree right) {
    if (left.height > right.height + 1) {
      WriteTree heavy = left.right.height > left.left.height ? left.rotatedLeft() : left;
      return new WriteTree(heavy, own, right).rotatedRight();
    }
    if (right.height > left.height + 1) {
      WriteTree heavy = right.left.height > right.right.height ? right.rotatedRight() : right;
      return new WriteTree(left, own, heavy).rotatedLeft();
    }
    return new WriteTree(left, own, right);
  }

  private WriteTree rotatedLeft() {
    return new WriteTree(new WriteTree(left, own, right.left), right.own, right.right);
  }

  private WriteTree rotatedRight() {
    return new WriteTree(left.left, left.own, new WriteTree(left.right, own, right));
  }

  private int compareFrom(byte[] key) {
    return Arrays.compareUnsigned(key, own.write().key());
  }
}
