package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.io.Bytes;
import java.util.ArrayList;
import java.util.List;

/**
 * An inner node: a {@link EntryBlock} of children, then a block of the messages that wait to go
 * down to them. A child's key is the lowest that it may hold; the first child's is not consulted.
 *
 * <pre>
 * payload of a child:
 *  0  u64 pointer
 *  8  u64 filter: one bit set for each message in the child's share of the buffer
 * 16  u32 length in bytes; of a leaf, without its padding
 * 20  u16 index of the share's first message
 * 22  u16 index past its last
 * 24  u64 from the top: 8 bits of flags | 16 bits: how many entries or children the child has
 *         | 40 bits: how many entries and messages its subtree has
 * </pre>
 *
 * <p>Thanks to the filter, most lookups pass a node without touching its buffer.
 */
final class InnerNode {
  private static final int REF = 0;
  private static final int FILTER = REF + Long.BYTES;
  private static final int LENGTH = FILTER + Long.BYTES;
  private static final int SHARE_FROM = LENGTH + Integer.BYTES;
  private static final int SHARE_TO = SHARE_FROM + Short.BYTES;
  private static final int SUMMARY = SHARE_TO + Short.BYTES;
  private static final int CHILD_BYTES = SUMMARY + Long.BYTES;
  private static final int WIDTH_SHIFT = 40;
  private static final int FLAGS_SHIFT = WIDTH_SHIFT + Short.SIZE;

  private InnerNode() {}

  static int childCount(byte[] node) {
    return EntryBlock.count(node, 0);
  }

  /** Returns the base of the block of messages. */
  static int buffer(byte[] node) {
    return EntryBlock.length(node, 0);
  }

  /** Returns the index of the child whose range has the key. */
  static int childFor(byte[] node, int guess, byte[] key, int offset, int length) {
    int index = EntryBlock.search(node, 0, 1, childCount(node), guess, key, offset, length);
    return index < 0 ? ~index - 1 : index;
  }

  /** Returns the offset of a child's payload, which the accessors below take. */
  static int child(byte[] node, int index) {
    return EntryBlock.entry(node, 0, index + 1) - CHILD_BYTES;
  }

  static long ref(byte[] node, int child) {
    return Bytes.getLong(node, child + REF);
  }

  static int length(byte[] node, int child) {
    return Bytes.getInt(node, child + LENGTH);
  }

  static int width(byte[] node, int child) {
    return (char) (Bytes.getLong(node, child + SUMMARY) >>> WIDTH_SHIFT);
  }

  /** Returns about how long the block of so many children is, if their keys are hashes. */
  static int typicalLength(int childCount) {
    return EntryBlock.EMPTY_BYTES
        + childCount * (EntryBlock.SLOT_BYTES + EntryFormat.TAG_BYTES + 3 + CHILD_BYTES);
  }

  static int shareFrom(byte[] node, int child) {
    return Bytes.getU16(node, child + SHARE_FROM);
  }

  static int shareTo(byte[] node, int child) {
    return Bytes.getU16(node, child + SHARE_TO);
  }

  /** Returns a key's bit in the filters. */
  static long filterBit(byte[] key, int offset, int length) {
    int tail = Math.min(length, Long.BYTES);
    long first = EntryFormat.firstWord(key, offset, length);
    long last = EntryFormat.firstWord(key, offset + length - tail, tail);
    long folded = first ^ Long.rotateLeft(last, 29);
    return 1L << (((folded ^ folded >>> 32) * 0x9E3779B97F4A7C15L) >>> 58);
  }

  /** Returns the index of the message for a key in a child's share, or a negative number. */
  static int findMessage(byte[] node, int child, long bit, byte[] key, int offset, int length) {
    if ((Bytes.getLong(node, child + FILTER) & bit) == 0) {
      return -1;
    }
    return EntryBlock.search(
        node, buffer(node), shareFrom(node, child), shareTo(node, child), key, offset, length);
  }

  /** Decodes the children, with their shares as indexes into the node's own buffer. */
  static List<Child> children(byte[] node, byte[] low) {
    List<Child> children = new ArrayList<>(childCount(node));
    for (int i = 0; i < childCount(node); i++) {
      int at = child(node, i);
      long summary = Bytes.getLong(node, at + SUMMARY);
      Child child =
          new Child(
              i == 0 ? low : EntryFormat.key(node, EntryBlock.entry(node, 0, i)),
              ref(node, at),
              length(node, at),
              width(node, at),
              summary & ~(-1L << WIDTH_SHIFT),
              (int) (summary >>> FLAGS_SHIFT));
      child.share(shareFrom(node, at), shareTo(node, at));
      children.add(child);
    }
    return children;
  }

  /** Encodes children with their shares of some messages. The last two lists are scratch space. */
  static byte[] encode(
      List<Child> children, EntryList messages, EntryList pivots, EntryList buffer) {
    pivots.clear();
    buffer.clear();
    for (Child child : children) {
      int at = pivots.add(EntryFormat.VALUE, child.low, 0, child.low.length, CHILD_BYTES);
      byte[] out = pivots.bytes();
      Bytes.putLong(out, at + REF, child.ref);
      Bytes.putLong(out, at + FILTER, filter(messages, child.from, child.to));
      Bytes.putInt(out, at + LENGTH, child.length);
      Bytes.putU16(out, at + SHARE_FROM, buffer.size());
      buffer.addRange(messages, child.from, child.to);
      Bytes.putU16(out, at + SHARE_TO, buffer.size());
      long summary = (long) child.flags << FLAGS_SHIFT | (long) child.width << WIDTH_SHIFT;
      Bytes.putLong(out, at + SUMMARY, summary | child.entries);
    }
    int weight = pivots.weight(0, pivots.size()) + buffer.weight(0, buffer.size());
    byte[] node = new byte[2 * EntryBlock.EMPTY_BYTES + weight];
    int bufferBase = EntryBlock.write(pivots, 0, pivots.size(), node, 0);
    EntryBlock.write(buffer, 0, buffer.size(), node, bufferBase);
    return node;
  }

  private static long filter(EntryList messages, int from, int to) {
    byte[] bytes = messages.bytes();
    long filter = 0;
    for (int i = from; i < to; i++) {
      int entry = messages.start(i);
      filter |=
          filterBit(bytes, entry + EntryFormat.TAG_BYTES, EntryFormat.keyLength(bytes, entry));
    }
    return filter;
  }
}
