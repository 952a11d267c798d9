package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.page.PageStore;
import dev.nomt4j.allocator.internal.page.PageWriter;
import dev.nomt4j.allocator.internal.page.Placement;
import dev.nomt4j.beatree.internal.TreeRoot;
import dev.nomt4j.beatree.internal.TreeShape;
import dev.nomt4j.beatree.internal.TreeWriter;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the next version of the archive's tree from edits in any order, in bounded memory.
 *
 * <p>Edits wait in a batch, where {@link #tree} does not show them. So a key may be edited only
 * once until {@link #flush}. Writing a batch frees pages that no checkpoint has yet, so a cursor
 * may stay open across edits only on a durable version.
 */
public final class ArchiveEditor {
  /** What an edit takes beyond its bytes. */
  private static final int EDIT_BYTES = 32;

  @SuppressWarnings("ArrayRecordComponent")
  private record Edit(byte[] key, byte @Nullable [] value) implements Comparable<Edit> {
    @Override
    public int compareTo(Edit other) {
      return Arrays.compareUnsigned(key, other.key);
    }
  }

  private final PageStore pages;
  private final TreeShape shape;
  private final TreeWriter writer;
  private final List<Edit> batch = new ArrayList<>();
  private long batchBytes;
  private ArchiveTree tree;

  /** Starts from a tree whose replaced pages it will free. It calls {@code pause} often. */
  public ArchiveEditor(PageWriter pages, TreeRoot root, TreeShape shape, Runnable pause) {
    this.pages = pages.pages();
    this.shape = shape;
    writer = new TreeWriter(pages, root, shape, Placement.HOLES, pause);
    tree = new ArchiveTree(this.pages, root);
  }

  /** Writes the edits that wait, and returns a version that is readable but not yet durable. */
  public TreeRoot flush() {
    Collections.sort(batch);
    for (Edit edit : batch) {
      byte[] key = edit.key();
      byte[] value = edit.value();
      if (value == null) {
        writer.delete(key, 0, key.length);
      } else {
        writer.put(key, 0, key.length, value, 0, value.length);
      }
    }
    batch.clear();
    batchBytes = 0;
    tree = new ArchiveTree(pages, writer.finish());
    return tree.root();
  }

  /** Returns the tree as of the last batch, until the next edit. */
  ArchiveTree tree() {
    return tree;
  }

  /**
   * Returns the size at which a list is closed. A scan passes every open list of the state and aux,
   * so those are short. A trie page's starts with the whole page, so it is as long as a leaf.
   */
  int maxListBytes(Space space) {
    return space == Space.TRIE ? shape.leafBytes() : shape.leafBytes() / 16;
  }

  /** Puts a value, or deletes if it is null. It takes over both arrays. */
  void write(byte[] key, byte @Nullable [] value) {
    batch.add(new Edit(key, value));
    batchBytes += EDIT_BYTES + key.length + (value == null ? 0 : value.length);
    if (batchBytes >= shape.sliceBytes()) {
      flush();
    }
  }
}
