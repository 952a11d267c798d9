package dev.nomt4j.internal.sync;

import dev.nomt4j.CommitOutcomeUnknownException;
import dev.nomt4j.Head;
import dev.nomt4j.internal.block.OverlayStore;
import dev.nomt4j.internal.commit.Checkpointer;
import dev.nomt4j.internal.commit.Committer;
import dev.nomt4j.internal.commit.PageLock;
import dev.nomt4j.internal.commit.StreamedTrees;
import dev.nomt4j.internal.files.CommitPoint;
import dev.nomt4j.internal.files.Settings;
import dev.nomt4j.internal.files.StoreFiles;
import dev.nomt4j.internal.log.RecordHeader;
import dev.nomt4j.internal.read.KeyValueChecks;
import dev.nomt4j.internal.read.StateView;
import dev.nomt4j.overlay.internal.layer.Space;
import dev.nomt4j.trie.Root;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes a complete journal the store's head, in bounded memory. The new trees go to free pages, and
 * take effect with their checkpoint. The caller has the writer lock, and the store has no layers.
 */
public final class SyncInstaller {
  /** The memory that pays for the merge to hold one header, which takes a third of it. */
  private static final int BYTES_PER_HEADER = 1 << 10;

  private final StoreFiles files;
  private final OverlayStore overlays;
  private final PageLock pageLock;
  private final Checkpointer checkpointer;
  private final Committer committer;
  private final long memoryBytes;

  public SyncInstaller(
      StoreFiles files,
      OverlayStore overlays,
      PageLock pageLock,
      Checkpointer checkpointer,
      Committer committer,
      long memoryBytes) {
    this.files = files;
    this.overlays = overlays;
    this.pageLock = pageLock;
    this.checkpointer = checkpointer;
    this.committer = committer;
    this.memoryBytes = memoryBytes;
  }

  /** Refuses a store that was asked to keep heights which a sync would make it forget. */
  void ensureMaySkipHeights() {
    CommitPoint point = overlays.point();
    long height = point.head().height();
    if (files.history() == Settings.UNLIMITED_HISTORY && point.oldest(files.history()) < height) {
      throw new IllegalStateException(
          ("this store keeps every height, and a sync would lose all of its past: commit the"
                  + " missing blocks, or give that past up with prune(%d)")
              .formatted(height));
    }
  }

  /** Returns the journal's damage, if it has any. Then the store is as it was, and still sound. */
  Optional<JournalDamage> install(SyncJournal journal, Head target) {
    return pageLock.call(
        () -> {
          try (StateView base = overlays.viewOfHead()) {
            checkpoint(write(journal, base, target.root()), target);
            return Optional.empty();
          } catch (JournalDamage damage) {
            files.writer().trim();
            return Optional.of(damage);
          }
        });
  }

  void announce(Head head) {
    committer.announce(head);
  }

  private StreamedTrees write(SyncJournal journal, StateView base, Root expected) {
    StreamedTrees trees = new StreamedTrees(overlays, checkpointer, base, memoryBytes);
    if (base.head().root().equals(Root.EMPTY)) {
      files.writer().packExtents(); // As an import does.
    }
    new JournalMerge(journal, base, (int) Math.max(1, memoryBytes / BYTES_PER_HEADER))
        .forEach((key, value) -> trees.load(key, cell(value)));
    Root root = trees.finishLoad();
    if (!root.equals(expected)) {
      throw new JournalDamage(
          journal.start(), "the records give the root " + root + ", not " + expected);
    }
    return trees;
  }

  private byte @Nullable [] cell(byte @Nullable [] value) {
    return value == null ? null : KeyValueChecks.cellOf(files.scheme(), Space.STATE, value, false);
  }

  private void checkpoint(StreamedTrees trees, Head head) {
    try {
      // Nothing is known of the heights in between, so history starts again.
      trees.install(new CommitPoint(head, 0, head.height(), RecordHeader.NONE, committer.logEnd()));
    } catch (RuntimeException e) {
      throw new CommitOutcomeUnknownException(head.height(), e);
    }
  }
}
