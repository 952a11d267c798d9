package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.PageRef;

/**
 * The sizes that a writer aims at. They are not part of the format: any reader takes any shape.
 *
 * @param fanout the most children of a node
 * @param bufferBytes the most that a node keeps of waiting messages
 * @param leafBytes the most that a leaf holds, unless it has a single entry
 * @param sliceBytes how much a writer gathers before it passes it to the root
 */
public record TreeShape(int fanout, int bufferBytes, int leafBytes, int sliceBytes) {
  private static final int MAX_LEAF_BYTES = PageRef.PAGE_BYTES - EntryBlock.EMPTY_BYTES;

  /** Message indexes are 16 bits, and the smallest message takes 10 bytes. */
  private static final int MAX_BUFFER_BYTES = 512 << 10;

  private static final int MAX_SHRINKING = 8;

  public static final TreeShape DEFAULT = new TreeShape(128, 24 << 10, MAX_LEAF_BYTES, 1 << 20);

  public TreeShape {
    if (fanout < 4
        || fanout > 4096
        || bufferBytes > MAX_BUFFER_BYTES
        || leafBytes > MAX_LEAF_BYTES) {
      throw new IllegalArgumentException("no tree has this shape");
    }
  }

  /**
   * Returns this shape with buffers so small that the nodes over some leaves take about so many
   * bytes. A smaller buffer costs more leaf writes, but a node that is not cached costs every read.
   */
  public TreeShape withNodesIn(long nodeBytes, long leafCount) {
    int children = fanout * 2 / 3;
    long spare = nodeBytes / (leafCount / children + 1) - InnerNode.typicalLength(children);
    int buffer = (int) Math.max(bufferBytes / MAX_SHRINKING, Math.min(bufferBytes, spare));
    return new TreeShape(fanout, buffer, leafBytes, sliceBytes);
  }

  /** Tells whether a value stays in its entry: any two such entries fit a leaf. */
  boolean isInline(int keyLength, int valueLength) {
    return valueLength <= 2 * EntryFormat.LEAD_BYTES
        || valueLength <= leafBytes / 2 - EntryBlock.SLOT_BYTES - EntryFormat.TAG_BYTES - keyLength;
  }
}
