package dev.nomt4j.internal.maintenance;

import dev.nomt4j.Head;
import dev.nomt4j.internal.archive.Archive;
import dev.nomt4j.internal.archive.CommitEntry;
import dev.nomt4j.internal.log.LogReader;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.trie.Scheme;
import dev.nomt4j.trie.internal.page.SubtreeHash;
import java.util.Arrays;
import java.util.HexFormat;

/** Compares an archive with the log that it was made from, and throws at the first difference. */
final class ArchiveCheck {
  private final Scheme scheme;
  private final StateView head;
  private final Archive archive;

  ArchiveCheck(Scheme scheme, StateView head, Archive archive) {
    this.scheme = scheme;
    this.head = head;
    this.archive = archive;
  }

  /**
   * Checks each commit above a height: its place, the root before it, and the cells it replaced.
   */
  void compareWithLog(LogReader log, long oldest) {
    long position = head.trees().point().lastRecord();
    for (long height = head.head().height(); height > oldest; ) {
      RecordHeader record = log.header(position);
      if (record.isCommitOf(height) && archive.covers(--height)) {
        compare(log, record);
      }
      position = record.previous();
    }
  }

  /** Opens a view of a height below the head's. */
  StateView viewAt(long height) {
    Head past = new Head(height, archive.commitOf(height + 1).parentRoot());
    return head.again().archived(past);
  }

  private void compare(LogReader log, RecordHeader commit) {
    long below = commit.height() - 1;
    if (!archive
        .commitOf(commit.height())
        .equals(new CommitEntry(commit.position(), commit.parentRoot()))) {
      throw archive.tree().damaged("the commit of height " + commit.height() + " is not the log's");
    }
    try (StateView past = viewAt(below)) {
      if (!SubtreeHash.of(scheme, past, new byte[0], 0).equals(commit.parentRoot())) {
        throw archive.tree().damaged("the top trie page does not give the root of height " + below);
      }
    }
    log.body(
        commit,
        LogReader.Cells.BEFORE,
        (space, key, cell, prior) -> {
          if (!Arrays.equals(prior, archive.cellAt(space, key, below, head.trees().tree(space)))) {
            throw archive
                .tree()
                .damaged(
                    "the value of key 0x%s at height %d is not the log's"
                        .formatted(HexFormat.of().formatHex(key), below));
          }
        });
  }
}
