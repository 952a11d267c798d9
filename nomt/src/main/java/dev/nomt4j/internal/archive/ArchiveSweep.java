package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.beatree.internal.Cursor;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Drops the entries that only pruned heights need. Nothing reads those, so it can take its time: it
 * walks the tree in steps, and the tree itself has the key from which the next step goes on.
 *
 * <p>A sweep reads the whole tree, so one is due only when an eighth of that has been pruned, going
 * by the log. A node that prunes after every block then pays a constant for each change.
 */
public final class ArchiveSweep {
  private static final int DUE_DIVISOR = 8;

  private final ArchiveTree tree;
  private final long oldest;
  private final List<PriorListBuilder> builders =
      Space.ALL.stream().map(PriorListBuilder::new).toList();

  /** Reads a durable version of the tree. */
  public ArchiveSweep(ArchiveTree tree, long oldest) {
    this.tree = tree;
    this.oldest = oldest;
  }

  /** Tells whether there is a step to take, given where in the log the tree's commits end. */
  public boolean isDue(long logEnd) {
    if (tree.get(ArchiveKeys.sweep()) != null) {
      return true;
    }
    long first = positionOfCommitFrom(0, logEnd);
    long prunedBytes = positionOfCommitFrom(oldest + 1, logEnd) - first;
    return prunedBytes > 0 && prunedBytes >= (logEnd - first) / DUE_DIVISOR;
  }

  /** Sweeps about so many bytes of entries, and notes where it has stopped. */
  public void step(ArchiveEditor editor, long maxBytes) {
    byte[] from = Objects.requireNonNullElse(tree.get(ArchiveKeys.sweep()), ArchiveKeys.commit(0));
    long bytes = 0;
    for (Cursor cursor = tree.cursor(from, null, false); cursor.next(); ) {
      byte[] key = ArchiveKeys.of(cursor, 0);
      if (bytes > maxBytes) {
        editor.write(ArchiveKeys.sweep(), key);
        return;
      }
      bytes += key.length + Math.min(cursor.valueLength(), PageRef.PAGE_BYTES);
      if (isPruned(key)) {
        editor.write(key, null);
      } else if (ArchiveKeys.isOpen(key)) {
        byte[] list = cursor.value();
        byte[] kept = kept(key, list);
        if (!Arrays.equals(kept, list)) {
          editor.write(key, kept);
        }
      }
    }
    editor.write(ArchiveKeys.sweep(), null);
  }

  /** Writes all that a whole sweep would keep to another, empty tree. */
  public void copyTo(ArchiveEditor editor) {
    for (Cursor cursor = tree.cursor(ArchiveKeys.commit(0), null, false); cursor.next(); ) {
      byte[] key = ArchiveKeys.of(cursor, 0);
      if (isPruned(key)) {
        continue;
      }
      byte[] kept = ArchiveKeys.isOpen(key) ? kept(key, cursor.value()) : cursor.value();
      if (kept != null) {
        editor.write(key, kept);
      }
    }
    editor.flush();
  }

  /** A closed list stays whole for as long as its last entry is needed. */
  private boolean isPruned(byte[] key) {
    return !ArchiveKeys.isOpen(key) && ArchiveKeys.height(key) <= oldest;
  }

  /** Returns what is still needed of an open list, or null. */
  private byte @Nullable [] kept(byte[] key, byte[] bytes) {
    Space space = ArchiveKeys.spaceOfList(key);
    PriorListBuilder kept = builders.get(space.index());
    kept.resumeBetween(tree.list(space, bytes), oldest, Long.MAX_VALUE);
    return kept.endsBy(oldest) ? null : kept.build();
  }

  private long positionOfCommitFrom(long height, long logEnd) {
    Cursor cursor = tree.cursor(ArchiveKeys.commit(height), ArchiveKeys.firstList(), false);
    return cursor.next() ? CommitEntry.decode(cursor.value()).position() : logEnd;
  }
}
