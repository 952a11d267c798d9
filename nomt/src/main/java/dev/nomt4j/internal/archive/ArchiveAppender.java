package dev.nomt4j.internal.archive;

import dev.nomt4j.allocator.internal.page.PageRef;
import dev.nomt4j.beatree.internal.Tree;
import dev.nomt4j.overlay.internal.layer.Space;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Moves commits from the tail into the tree. Their writes become the priors of the next ones. */
public final class ArchiveAppender {
  private final ArchiveEditor editor;
  private final Space space;
  private final Tree before;
  private final long oldest;
  private final int maxListBytes;
  private final PriorListBuilder list;

  private ArchiveAppender(ArchiveEditor editor, Space space, Tree before, long oldest) {
    this.editor = editor;
    this.space = space;
    this.before = before;
    this.oldest = oldest;
    maxListBytes = editor.maxListBytes(space);
    list = new PriorListBuilder(space);
  }

  /**
   * Adds what is needed to read the heights from {@code oldest} on. A commit may come in parts, one
   * for each call.
   *
   * @param before the tree of each space, without the tail's commits
   */
  public static void append(
      ArchiveEditor editor, ArchiveTail tail, Function<Space, Tree> before, long oldest) {
    for (TailCommit commit : tail.commits()) {
      if (!commit.isAmendment() && commit.height() > oldest) {
        editor.write(ArchiveKeys.commit(commit.height()), commit.entry().encode());
      }
    }
    for (Space space : Space.ALL) {
      ArchiveAppender appender = new ArchiveAppender(editor, space, before.apply(space), oldest);
      for (TailBatch batch = new TailBatch(space, tail.writes(space)); batch.next(); ) {
        appender.append(batch);
      }
    }
    editor.flush();
  }

  private void append(TailBatch batch) {
    byte[][] lists = new byte[batch.size()][];
    byte[][] cells = new byte[batch.size()][];
    boolean[] isLong = new boolean[batch.size()];
    editor
        .tree()
        .getAll(
            batch.openListKeys(),
            (i, bytes, at, length) -> lists[i] = Arrays.copyOfRange(bytes, at, at + length));
    before.getAll(
        batch.keys(),
        (i, bytes, at, length) -> {
          isLong[i] = length > PageRef.PAGE_BYTES; // Those are held one at a time.
          cells[i] = isLong[i] ? null : Arrays.copyOfRange(bytes, at, at + length);
        });
    for (int i = 0; i < batch.size(); i++) {
      append(batch, i, lists[i], isLong[i] ? ArchiveTree.get(before, batch.key(i)) : cells[i]);
    }
  }

  private void append(
      TailBatch batch, int number, byte @Nullable [] open, byte @Nullable [] stored) {
    byte[] key = batch.key(number);
    if (open == null) {
      list.start(0);
    } else {
      list.resume(editor.tree().list(space, open));
    }
    long known = list.lastHeight();

    byte[] cell = stored;
    for (int write = batch.firstWrite(number); write < batch.firstWrite(number + 1); write++) {
      byte[] next = batch.cellAfter(write, cell);
      long height = batch.height(write);
      // Of several changes at one height, only the first has the cell of the height below.
      if (height > oldest && list.endsBy(height - 1) && !Arrays.equals(cell, next)) {
        add(key, height, cell);
      }
      cell = next;
    }
    if (list.lastHeight() > known) {
      editor.write(batch.openListKey(number), list.build());
    }
  }

  private void add(byte[] key, long height, byte @Nullable [] prior) {
    if (!list.add(height, prior, maxListBytes)) {
      close(key);
      list.add(height, prior, maxListBytes);
    }
    if (list.sizeBytes() > maxListBytes) {
      close(key); // A long cell is written once, and scans do not pass it.
    }
  }

  private void close(byte[] key) {
    long last = list.lastHeight();
    editor.write(ArchiveKeys.closed(space, key, last), list.build());
    list.start(last);
  }
}
