package dev.nomt4j.beatree.internal;

import dev.nomt4j.allocator.internal.page.Extent;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;

/**
 * Makes the next version of a tree from a stream of puts and deletes in key order, in bounded
 * memory. On an empty tree that is a bulk load, and leaves come out full.
 */
public final class TreeWriter {
  /** A caller's key of 1 KiB, and room to file it under a kind and a height. */
  public static final int MAX_KEY_BYTES = 1024 + 16;

  private final PageWriter writer;
  private final TreeShape shape;
  private final Flush flush;
  private final EntryList slice = new EntryList();
  private TreeRoot root;

  /** Starts from a tree whose replaced pages it will free. Leaves go where the placement says. */
  public TreeWriter(PageWriter writer, TreeRoot root, TreeShape shape, Placement leaves) {
    this(writer, root, shape, leaves, () -> {});
  }

  /** As the other, for a caller that may want to pause between the steps of a flush. */
  public TreeWriter(
      PageWriter writer, TreeRoot root, TreeShape shape, Placement leaves, Runnable pause) {
    this.writer = writer;
    this.root = root;
    this.shape = shape;
    this.flush = new Flush(writer, shape, leaves, pause);
  }

  public void put(
      byte[] key, int keyOffset, int keyLength, byte[] value, int valueOffset, int valueLength) {
    prepare(key, keyOffset, keyLength);
    if (shape.isInline(keyLength, valueLength)) {
      int payload = slice.add(EntryFormat.VALUE, key, keyOffset, keyLength, valueLength);
      System.arraycopy(value, valueOffset, slice.bytes(), payload, valueLength);
    } else if (valueLength > EntryFormat.MAX_VALUE_BYTES) {
      throw new IllegalArgumentException("a value of " + valueLength + " bytes is too long");
    } else {
      Extent extent = writer.writeExtent(value, valueOffset, valueLength);
      int payload =
          slice.add(EntryFormat.EXTENT, key, keyOffset, keyLength, EntryFormat.EXTENT_BYTES);
      System.arraycopy(value, valueOffset, slice.bytes(), payload, EntryFormat.LEAD_BYTES);
      EntryFormat.putExtent(slice.bytes(), payload, extent);
    }
  }

  public void delete(byte[] key, int keyOffset, int keyLength) {
    prepare(key, keyOffset, keyLength);
    slice.add(EntryFormat.TOMBSTONE, key, keyOffset, keyLength, 0);
  }

  /** Returns the new version, which is readable but not yet durable. Keys may then start over. */
  public TreeRoot finish() {
    pushSlice();
    writer.flush();
    return root;
  }

  private void prepare(byte[] key, int offset, int length) {
    if (length > MAX_KEY_BYTES) {
      throw new IllegalArgumentException("a key of " + length + " bytes is too long for a tree");
    }
    if (slice.size() > 0 && slice.compare(slice.size() - 1, key, offset, length) >= 0) {
      throw new IllegalArgumentException("keys must ascend");
    }
    if (slice.weight(0, slice.size()) >= shape.sliceBytes()) {
      pushSlice();
    }
  }

  private void pushSlice() {
    if (slice.size() > 0) {
      root = flush.push(root, slice);
      slice.clear();
    }
  }
}
